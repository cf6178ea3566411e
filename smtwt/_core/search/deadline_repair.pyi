from ..base.instance import Instance
from ..base.types import Order

def repair_deadlines(jobs: Instance, order: Order, guide: Order) -> Order: ...
