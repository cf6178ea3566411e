from typing import final

from .._core.base.control import Control
from .._core.base.types import Order
from .._core.bounds.relaxation import Relaxation
from .._core.evaluators.evaluator import Evaluator

@final
class Path:
    def __init__(
        self, relaxation: Relaxation, job_of: Order, scale: float, copies: int
    ) -> None: ...

@final
class Paths(Relaxation):
    def __init__(self, control: Control, n: int, paths: list[Path]) -> None: ...

@final
class NoPlans(Evaluator): ...
