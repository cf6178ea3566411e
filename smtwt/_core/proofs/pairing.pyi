from ..bounds.multipliers import Multipliers
from .dominance import Dominance
from .graphs import ArcGraph, TimeGraph

def with_arcs(
    old: TimeGraph, rules: Dominance, multipliers: Multipliers, memory: float
) -> ArcGraph | None: ...
