from typing import final

from ..evaluators.evaluator import Evaluator
from .improver import Improver

@final
class BlockDescent(Improver):
    def __init__(self, evaluator: Evaluator, chains: bool = True) -> None: ...
