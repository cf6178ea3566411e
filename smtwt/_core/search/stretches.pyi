from typing import final

from ..base.control import Control
from ..base.instance import Instance
from ..base.types import Order
from ..descents.improver import Improver

@final
class StretchCrossover:
    def __init__(self, jobs: Instance, control: Control) -> None: ...
    def blend(self, descent: Improver, one: Order, other: Order, work: float) -> None: ...
