from .grid import Grid
from .relaxation import Relaxation

class Walks(Relaxation):
    grid: Grid
    lean: bool
    @staticmethod
    def bytes_for(grid: Grid, lean: bool) -> float: ...
    def __init__(self, grid: Grid, lean: bool = ...) -> None: ...
