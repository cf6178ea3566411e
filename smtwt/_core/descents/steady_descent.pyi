from typing import final

from ..base.types import Order
from ..evaluators.evaluator import Evaluator
from .improver import Improver

@final
class SteadyDescent(Improver):
    price: float
    record_moved: int
    record_cost: float
    least_cost: float
    ceiling: float
    settled: bool
    def __init__(
        self,
        evaluator: Evaluator,
        rank: Order,
        share: float = 0,
        tolerated: float = 0,
        most: float = ...,
        offset: float = 0,
    ) -> None: ...
    def anneal(self, order: Order, work: float) -> None: ...
    def settle_strays(self, order: Order) -> None: ...
    def consider(self, order: Order) -> tuple[float, int]: ...
    def steadiest(self) -> Order: ...
