from typing import final

from .relaxation import Relaxation
from .time_grid import TimeGrid

@final
class TimeIndexed(Relaxation):
    grid: TimeGrid
    lean: bool
    @staticmethod
    def bytes_for(grid: TimeGrid, lean: bool = ..., sifted: int = ...) -> float: ...
    def __init__(self, grid: TimeGrid, lean: bool = ..., sifted: int = ...) -> None: ...
