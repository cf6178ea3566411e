from typing import final

from .._core.base.types import Order
from .plant import Plant

@final
class Homes:
    def __init__(self, plant: Plant, home: Order, rank: Order) -> None: ...
    def moves(self) -> int: ...
