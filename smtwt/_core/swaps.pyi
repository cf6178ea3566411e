from .improver import Improver
from .model import Model
from .neighbourhood import Neighbourhood
from .types import Order

class Swaps(Neighbourhood):
    def __init__(
        self,
        model: Model,
        first_start: Order,
        improver: Improver | None,
        tabu_length: int = ...,
        by_distance: bool = ...,
    ) -> None: ...
