from typing import final

from ..evaluators.evaluator import Evaluator
from .improver import Improver

@final
class VShapeDescent(Improver):
    def __init__(self, evaluator: Evaluator, finish: Improver | None) -> None: ...
