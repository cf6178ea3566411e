from typing import final

from ..bounds.prices import Prices
from ..descents.improver import Improver
from .iterated import Rounds

@final
class WindowedSearch(Rounds):
    def __init__(self, descent: Improver, prices: Prices) -> None: ...
