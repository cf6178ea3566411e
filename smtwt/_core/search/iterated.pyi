from ..descents.improver import Improver

class Rounds:
    def advance(self, rounds: float = ..., work: float = ...) -> None: ...

class IteratedSearch(Rounds):
    def __init__(self, improver: Improver) -> None: ...
