from ..base.control import Control
from ..base.instance import Instance

class StretchCrossover:
    def __init__(self, jobs: Instance, control: Control) -> None: ...
