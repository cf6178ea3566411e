from ..evaluators.evaluator import Evaluator

class Evolution:
    def __init__(
        self, evaluator: Evaluator, size: int, children: int, generations: int
    ) -> None: ...
    def run(self, starts: int) -> None: ...
