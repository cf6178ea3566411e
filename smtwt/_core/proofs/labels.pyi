from typing import final

from ..evaluators.evaluator import Evaluator

MOST_JOBS: int

@final
class LabelProof:
    def __init__(self, evaluator: Evaluator, trims: bool = ...) -> None: ...
    def prove(self, memory: float, work: float = ...) -> str | None: ...
