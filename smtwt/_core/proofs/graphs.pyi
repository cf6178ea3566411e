from ..bounds.relaxation import Relaxation
from .dominance import Dominance

class Graph(Relaxation):
    nodes: int
    arcs: int
    bytes: float
    @property
    def work(self) -> float: ...

class TimeGraph(Graph):
    @staticmethod
    def size_for(rules: Dominance, step: float) -> float: ...
    def __init__(self, rules: Dominance, step: float, max_cost: float) -> None: ...

class ArcGraph(Graph):
    def __init__(self, like: Relaxation, nodes: int, arcs: int, fees: bool = ...) -> None: ...
