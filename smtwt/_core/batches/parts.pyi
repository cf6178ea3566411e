from ..base.instance import Instance
from ..base.shop import Shop
from ..base.types import Order

def as_shop(jobs: Instance) -> Shop: ...
def part_of(
    shop: Shop,
    jobs: Order,
    before: int,
    start: float,
    latest: float,
    tail_rate: float,
    closes: bool,
) -> Shop: ...
