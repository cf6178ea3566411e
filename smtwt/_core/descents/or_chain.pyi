from typing import final

from ..evaluators.evaluator import Evaluator

@final
class OrChain:
    def __init__(self, evaluator: Evaluator, by_costs: bool, mean_setup: float) -> None: ...
