from typing import final

from ..base.types import Order
from ..descents.improver import Improver
from ..evaluators.evaluator import Evaluator
from .neighbourhood import Neighbourhood

@final
class Swaps(Neighbourhood):
    def __init__(
        self,
        evaluator: Evaluator,
        first_start: Order,
        improver: Improver | None,
        tabu_length: int = ...,
        by_distance: bool = ...,
    ) -> None: ...
