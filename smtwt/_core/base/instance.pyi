from typing import Any

from .memory import Owner
from .types import Floats, Order

class Instance(Owner):
    n: int
    columns: int
    arcs: int
    breaks: int
    has_setups: bool
    has_families: bool
    has_releases: bool
    has_deadlines: bool
    has_pieces: bool
    has_changeover_costs: bool
    has_makespan_cost: bool
    has_non_preemptive: bool
    regular: bool
    convex: bool
    plain: bool
    common_due_date: bool
    changeover_rate: float
    idle: float
    mean_setup: float
    total_duration: float
    horizon: float
    span: float
    total_weight: float
    clock_pace: float
    tardiness_factor: float
    worst_cost: float
    big_m: float
    overrun_rate: float
    def __init__(
        self,
        p: Floats,
        w: Floats,
        d: Floats,  # NaN for none
        release: Floats | None = ...,
        earliness_weight: Floats | None = ...,
        setup: Floats | None = ...,
        initial_setup: Floats | None = ...,
        family: Order | None = ...,
        *,
        pieces: Floats | None = ...,  # job after job, a row for each `Piece`
        makespan: tuple[float, float] | None = ...,  # its slope and its break slope
        changeover_cost: Floats | None = ...,  # for a tick of setup, or a matrix like `setup`
        deadline: Floats | None = ...,  # NaN or infinite for none
        precedences: Order | None = ...,  # rows of before and after, without a cycle
        breaks: Floats | None = ...,  # rows of a working time and a length
        non_preemptive: Order | None = ...,
        idle: float = ...,
    ) -> None: ...
    def arguments(self) -> dict[str, Any]: ...
    def windows(self) -> Floats: ...
    def durations(self) -> Floats: ...
    def due_dates(self) -> Floats: ...
