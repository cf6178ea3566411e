from typing import final

from ..evaluators.evaluator import Evaluator

@final
class Selection:
    def __init__(self, evaluator: Evaluator) -> None: ...
