from typing import final

from ..base.types import Order
from ..evaluators.evaluator import Evaluator
from ..search.population import Evolution

@final
class PermutationEvolution(Evolution):
    def __init__(
        self, evaluator: Evaluator, seeds: Order, size: int, generations: int, mutants: int
    ) -> None: ...
