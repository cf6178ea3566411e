from ..descents.improver import Improver
from .iterated import Rounds

class AnnealedSearch(Rounds):
    def __init__(self, improver: Improver) -> None: ...
