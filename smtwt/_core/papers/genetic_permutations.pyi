from ..base.types import Order
from ..evaluators.evaluator import Evaluator
from ..search.population import Evolution

class PermutationEvolution(Evolution):
    def __init__(
        self, evaluator: Evaluator, seeds: Order, size: int, generations: int, mutants: int
    ) -> None: ...
