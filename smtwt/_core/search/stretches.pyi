from typing import final

from ..base.control import Control
from ..base.instance import Instance

@final
class StretchCrossover:
    def __init__(self, jobs: Instance, control: Control) -> None: ...
