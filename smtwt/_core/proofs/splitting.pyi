from ..bounds.multipliers import Multipliers
from .graphs import ArcGraph
from .recall import Recall

def split(
    old: ArcGraph, recall: Recall, multipliers: Multipliers, memory: float
) -> ArcGraph | None: ...
