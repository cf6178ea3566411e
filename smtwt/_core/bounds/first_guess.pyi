from ..base.shop import Shop
from ..base.types import Floats, Order

def worths(shop: Shop, order: Order, ends: Floats) -> Floats: ...
