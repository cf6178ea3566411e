from ..bounds.multipliers import Multipliers
from ..bounds.walks import Walks
from .graphs import ArcGraph

def unfold(walks: Walks, multipliers: Multipliers, memory: float) -> ArcGraph | None: ...
