from ..base.control import Control
from ..base.instance import Instance

def solve_few(jobs: Instance, control: Control) -> bool: ...
