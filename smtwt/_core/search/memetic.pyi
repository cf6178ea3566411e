from typing import final

from ..base.types import Order
from ..descents.improver import Improver
from .iterated import Rounds

class Breeder:
    def __init__(self, share: float, kicks: float, founds: bool = ...) -> None: ...
    def child_of(self, one: Order, other: Order) -> list[int]: ...

@final
class MemeticSearch(Rounds):
    def __init__(
        self, improver: Improver, breeder: Breeder | None = ..., restarts: bool = ...
    ) -> None: ...
