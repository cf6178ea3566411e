from ..base.instance import Instance
from ..base.types import Floats, Order

def worths(jobs: Instance, order: Order, ends: Floats) -> Floats: ...
