from typing import final

from ..base.control import Control
from ..base.instance import Instance
from ..base.types import Flags, Floats, Order
from .relaxation import Relaxation

@final
class TimeGrid(Relaxation):
    cell: float
    cells: int
    kinds: int
    pausing: bool
    before: Flags
    def __init__(
        self,
        jobs: Instance,
        control: Control,
        cell: float,
        rough_end: float = ...,
        memory: float = ...,
        pausing: bool = ...,
    ) -> None: ...
    def order(self) -> Order: ...
    def lengths(self) -> Floats: ...
