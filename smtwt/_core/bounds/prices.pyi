from ..base.instance import Instance
from ..evaluators.evaluator import Evaluator
from .reduction import Reduction

class Prices:
    bound: float
    jobs: Instance
    def __init__(self, evaluator: Evaluator, reduction: Reduction) -> None: ...
    def solve(self, most_work: float) -> None: ...
    def sharpen(self, most_work: float) -> None: ...
