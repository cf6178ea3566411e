from .evolution import Evolution
from .improver import Improver
from .types import Order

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
