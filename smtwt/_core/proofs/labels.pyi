from typing import final

from ..bounds.time_indexed import TimeIndexed
from ..evaluators.evaluator import Evaluator

MOST_JOBS: int

@final
class LabelProof:
    def __init__(
        self, evaluator: Evaluator, trims: bool = ..., paths: TimeIndexed | None = ...
    ) -> None: ...
    def prove(self, memory: float, work: float = ...) -> str | None: ...
