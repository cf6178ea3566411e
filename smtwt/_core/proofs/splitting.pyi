from ..bounds.multipliers import Multipliers
from .graphs import ArcGraph
from .ng_memory import NgMemory

def split(
    old: ArcGraph, ng_memory: NgMemory, multipliers: Multipliers, memory: float
) -> ArcGraph | None: ...
