from typing import final

from ..base.memory import Owner
from ..base.types import Order
from ..evaluators.evaluator import Evaluator

@final
class Anchors(Owner):
    def __init__(self, evaluator: Evaluator, rank: Order) -> None: ...
