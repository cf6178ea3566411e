from typing import final

from .._core.base.control import Control
from .._core.base.instance import Instance
from .._core.base.types import Order
from .._core.evaluators.evaluator import Evaluator

@final
class Machine:
    def __init__(
        self,
        line: Evaluator,
        job_of: Order,
        number_of: Order,
        scale: float,
        origin: float,
        tick: float,
        held: int,
    ) -> None: ...

@final
class Plant:
    n: int
    count: int
    cost: float
    def __init__(self, links: Instance, machines: list[Machine], control: Control) -> None: ...
    def adopt(self, plan: Order) -> float: ...
    def present(self) -> Order: ...
