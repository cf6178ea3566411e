from .evolution import Evolution
from .model import Model
from .types import Order

class PermutationEvolution(Evolution):
    def __init__(
        self, model: Model, seeds: Order, size: int, generations: int, mutants: int
    ) -> None: ...
