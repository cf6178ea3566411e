from ..base.control import Control
from ..base.instance import Instance
from ..base.types import Order

class Scan:
    def __init__(self, jobs: Instance, control: Control) -> None: ...
    def improve(self, order: Order, start: float, reach: int) -> float: ...
