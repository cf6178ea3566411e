from ..base.control import Control
from ..bounds.reduction import Reduction

class Dominance:
    n: int
    steps: float
    def __init__(self, reduction: Reduction, control: Control) -> None: ...
    def find_windows(self) -> None: ...
