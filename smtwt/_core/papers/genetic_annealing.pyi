from ..descents.improver import Improver
from ..models.model import Model
from ..search.population import Evolution

class Gasa(Evolution):
    def __init__(
        self,
        model: Model,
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
