from .._core.base.types import Order
from .plant import Plant

MOST_JOBS: int

def best_split(plant: Plant, twins: list[int], work: float) -> Order | None: ...
