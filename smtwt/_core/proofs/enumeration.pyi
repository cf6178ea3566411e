from typing import final

from ..base.instance import Instance
from ..base.types import Flags
from ..bounds.multipliers import Multipliers
from .graphs import ArcGraph

@final
class Enumeration:
    count: int
    capacity: int
    def __init__(
        self,
        graph: ArcGraph,
        multipliers: Multipliers,
        before: Flags,
        memory: float,
        timed: Instance | None = ...,
    ) -> None: ...
    def run(self, slack: float = ...) -> bool: ...
