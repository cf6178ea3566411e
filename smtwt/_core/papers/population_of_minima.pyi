from typing import final

from ..base.types import Order
from ..descents.improver import Improver
from ..search.population import Evolution

@final
class LocalMinima(Evolution):
    table: Order
    def __init__(
        self,
        improver: Improver,
        members: int,
        rounds: int,
        threshold: float,
        margin: float,
        lifetime: int,
    ) -> None: ...
