from typing import final

from ..bounds.prices import Prices
from .dominance import Dominance

MOST_JOBS: int

@final
class Branching:
    def __init__(self, rules: Dominance, prices: Prices) -> None: ...
    def prove(self, work: float) -> None: ...
