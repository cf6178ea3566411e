from .memory import Owner
from .types import Floats, Order

class Instance(Owner):
    n: int
    size: int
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
    has_optional: bool
    has_setup_releases: bool
    has_delays: bool
    has_forbidden: bool
    coupled: bool
    late_by_clock: bool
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
    all_rejections: float
    max_tardiness_rate: float
    big_m: float
    overrun_rate: float
    def __init__(
        self,
        p: Floats,
        w: Floats,
        d: Floats,  # NaN for none
        release: Floats | None = ...,
        earliness_weight: Floats | None = ...,
        setup: Floats | None = ...,  # infinite where a change is forbidden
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
        rejection: Floats | None = ...,  # NaN or infinite for those that must run, and all before
        setup_release: Floats | None = ...,
        delays: Floats | None = ...,  # one for each of the precedences
        stairs: Floats | None = ...,  # a row for each job, within which a piece lies or does not
        max_tardiness: tuple[float, Floats] | None = ...,  # its rate, and due dates up to infinity
        late_by_clock: bool = ...,
    ) -> None: ...
    def windows(self) -> Floats: ...
    def first_falling(self) -> int: ...
    def durations(self) -> Floats: ...
    def due_dates(self) -> Floats: ...
