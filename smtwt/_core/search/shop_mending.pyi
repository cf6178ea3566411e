from ..base.instance import Instance
from ..base.types import Order

def mended(shop: Instance, order: Order, guide: Order) -> Order: ...
