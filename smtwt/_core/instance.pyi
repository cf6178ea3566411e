from .types import Floats

class Instance:
    n: int
    total_duration: float
    horizon: float
    span: float
    total_weight: float
    worst_cost: float
    tardiness_factor: float
    def __init__(self, p: Floats, w: Floats, d: Floats) -> None: ...
    def durations(self) -> Floats: ...
    def due_dates(self) -> Floats: ...
