from .types import Floats, Order

class Instance:
    n: int
    columns: int
    has_setups: bool
    has_releases: bool
    has_earliness: bool
    has_families: bool
    has_deadlines: bool
    plain: bool
    common_due_date: bool
    mean_setup: float
    total_duration: float
    horizon: float
    span: float
    total_weight: float
    worst_cost: float
    wall: float
    tardiness_factor: float
    def __init__(
        self,
        p: Floats,
        w: Floats,
        d: Floats,
        release: Floats | None = ...,
        earliness_weight: Floats | None = ...,
        setup: Floats | None = ...,
        initial_setup: Floats | None = ...,
        family: Order | None = ...,
        delay: float = ...,
    ) -> None: ...
    def windows(self) -> Floats: ...
    def durations(self) -> Floats: ...
    def due_dates(self) -> Floats: ...
