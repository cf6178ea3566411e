from typing import final

from ..search.population import Evolution
from .decoder import Decoder

@final
class BinaryEvolution(Evolution):
    def __init__(
        self,
        decoder: Decoder,
        size: int,
        generations: int,
        aging: int,
        sections: int,
        mutation_rate: float,
        best_copies: float,
    ) -> None: ...
