from typing import final

from ..evaluators.evaluator import Evaluator
from ..search.population import Evolution

@final
class KeyEvolution(Evolution):
    def __init__(
        self,
        evaluator: Evaluator,
        size: int,
        generations: int,
        pairs: int,
        mutants: int,
        best_timing: bool,
    ) -> None: ...
