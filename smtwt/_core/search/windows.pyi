from ..bounds.prices import Prices
from ..descents.improver import Improver
from .iterated import Rounds

class WindowedSearch(Rounds):
    def __init__(self, descent: Improver, prices: Prices) -> None: ...
