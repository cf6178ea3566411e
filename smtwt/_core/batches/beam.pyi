from ..base.control import Control
from ..base.instance import Instance

class Beam:
    def __init__(self, jobs: Instance, control: Control, columns: int) -> None: ...
