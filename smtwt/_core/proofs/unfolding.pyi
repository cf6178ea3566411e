from ..bounds.multipliers import Multipliers
from ..bounds.time_indexed import TimeIndexed
from .graphs import ArcGraph

def unfold(relaxation: TimeIndexed, multipliers: Multipliers, memory: float) -> ArcGraph | None: ...
