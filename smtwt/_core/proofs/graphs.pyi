from .dominance import Dominance

class Graph:
    nodes: int
    arcs: int
    bytes: float

class TimeGraph(Graph):
    @staticmethod
    def size_for(rules: Dominance) -> float: ...
    def __init__(self, rules: Dominance, dearest: float) -> None: ...

class ArcGraph(Graph):
    def __init__(self, rules: Dominance, nodes: int, arcs: int) -> None: ...
