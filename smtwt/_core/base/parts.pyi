from .instance import Instance
from .shop import Shop
from .types import Order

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
