from ..descents.improver import Improver
from .iterated import Rounds

class Breeder: ...

class MemeticSearch(Rounds):
    def __init__(self, improver: Improver, breeder: Breeder | None = ...) -> None: ...
