from .._core.base.control import Control
from .._core.base.types import Order
from .._core.bounds.relaxation import Relaxation
from .._core.evaluators.evaluator import Evaluator

class Path:
    def __init__(
        self, relaxation: Relaxation, job_of: Order, scale: float, copies: int
    ) -> None: ...

class Paths(Relaxation):
    def __init__(self, control: Control, n: int, paths: list[Path]) -> None: ...

class NoPlans(Evaluator): ...
