import numpy as np
from numpy.typing import NDArray

from ..base.types import Floats, Order

MOST_JOBS: int

def solve_whole(given: dict[str, Floats]) -> tuple[Order, int] | None: ...
def solve_rows(
    p: Floats,
    w: Floats,
    d: Floats,
    costs: Floats,
    sequences: NDArray[np.int64],
    first: int,
    end: int,
) -> None: ...
def cost_rows(
    sequences: NDArray[np.int64],
    p: Floats,
    w: Floats,
    d: Floats,
    release: Floats | None,
    setups: Floats | None,
    costs: Floats,
) -> None: ...
