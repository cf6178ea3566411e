from typing import final

from ..base.control import Control
from ..base.instance import Instance

@final
class Chains:
    def __init__(self, jobs: Instance, control: Control, length: float, reach: int = 1) -> None: ...
