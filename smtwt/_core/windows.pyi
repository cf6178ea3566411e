from .improver import Improver
from .iterated import Rounds
from .prices import Prices

class WindowedSearch(Rounds):
    def __init__(self, descent: Improver, prices: Prices) -> None: ...
