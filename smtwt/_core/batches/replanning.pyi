from typing import final

from ..base.types import Order
from ..descents.improver import Improver
from ..evaluators.evaluator import Evaluator
from ..search.memetic import Breeder

@final
class Replanner(Breeder):
    def __init__(
        self, evaluator: Evaluator, effort: float | None = ..., rank: Order | None = ...
    ) -> None: ...
    def set_move_price(self, price: float) -> None: ...

@final
class Replanning(Improver):
    def __init__(self, descent: Improver, replanner: Replanner) -> None: ...
