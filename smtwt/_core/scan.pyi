from .control import Control
from .instance import Instance
from .types import Order

class Scan:
    def __init__(self, jobs: Instance, control: Control) -> None: ...
    def improve(self, order: Order, start: float, reach: int) -> float: ...
