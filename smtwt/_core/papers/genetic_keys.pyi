from ..models.model import Model
from ..search.population import Evolution

class KeyEvolution(Evolution):
    def __init__(
        self, model: Model, size: int, generations: int, pairs: int, mutants: int, best_timing: bool
    ) -> None: ...
