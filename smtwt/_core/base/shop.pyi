from .instance import Instance
from .types import Floats, Order

class Shop(Instance):
    arcs: int
    has_links: bool
    grouped: bool
    timeless: bool
    stretch: float
    overrun_rate: float
    def set_tasks(
        self, due: Floats, on_time: Floats, deadline: Floats, penalty: Floats, whole: Order
    ) -> None: ...
    def set_calendar(self, edges: Floats, offs: Floats, by_clock: bool) -> None: ...
    def set_precedences(self, arcs: Order, ranking: Order) -> None: ...
    def set_costs(
        self,
        setup_rate: float,
        changes: Floats | None,
        makespan_weight: float,
        grouped: bool,
        tail_rate: float = ...,
    ) -> None: ...
