from ..base.types import Order
from ..descents.improver import Improver
from ..models.model import Model
from .neighbourhood import Neighbourhood

class Swaps(Neighbourhood):
    def __init__(
        self,
        model: Model,
        first_start: Order,
        improver: Improver | None,
        tabu_length: int = ...,
        by_distance: bool = ...,
    ) -> None: ...
