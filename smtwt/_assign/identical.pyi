from typing import final

from .._core.base.control import Control
from .._core.base.instance import Instance
from .._core.base.types import Floats, Order
from .._core.bounds.relaxation import Relaxation

@final
class SharedPath(Relaxation):
    def __init__(self, jobs: Instance, machines: int, control: Control) -> None: ...

@final
class ListBeam:
    overflowed: bool
    def __init__(self, path: SharedPath, multipliers: Floats, width: int, bias: float) -> None: ...
    def run(self, most: float) -> Order | None: ...
