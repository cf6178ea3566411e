from typing import final

from ..descents.improver import Improver
from ..evaluators.evaluator import Evaluator
from ..search.population import Evolution

@final
class Gasa(Evolution):
    def __init__(
        self,
        evaluator: Evaluator,
        mixed_rule: Improver,
        size: int,
        annealed: int,
        generations: int,
        crossover_rate: float,
        mutation_rate: float,
        first_heat: float,
        last_heat: float,
        chain: int,
    ) -> None: ...
