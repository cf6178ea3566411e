from ..base.types import Order
from ..models.model import Model
from ..search.population import Evolution

class PermutationEvolution(Evolution):
    def __init__(
        self, model: Model, seeds: Order, size: int, generations: int, mutants: int
    ) -> None: ...
