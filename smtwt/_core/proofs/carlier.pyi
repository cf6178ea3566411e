from typing import final

from ..base.control import Control
from ..base.instance import Instance

def applies(jobs: Instance) -> bool: ...

@final
class CarlierProof:
    def __init__(self, jobs: Instance, control: Control) -> None: ...
    def advance(self, work: float) -> bool: ...
