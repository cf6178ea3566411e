from typing import Any

from numpy.typing import NDArray

from ..base.types import Flags, Floats

def cost_pieces(
    given: dict[str, Floats],
    first_points: NDArray[Any] | None,
    time: Any,
    instant: Flags,
    by_clock: bool,
) -> dict[str, Floats]: ...
def working_times(time: object, clocks: Floats) -> Floats: ...
