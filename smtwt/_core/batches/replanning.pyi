from typing import final

from ..descents.improver import Improver
from ..evaluators.evaluator import Evaluator
from ..search.memetic import Breeder

@final
class Replanner(Breeder):
    def __init__(self, evaluator: Evaluator, effort: float = ...) -> None: ...

@final
class Replanning(Improver):
    def __init__(self, descent: Improver, replanner: Replanner) -> None: ...
