from typing import Any, final

from numpy.typing import NDArray

from ..base.types import Floats, Order

PARTS: tuple[str, ...]
FAULTS: tuple[str, ...]

@final
class Audit:
    total: float
    faults: list[tuple[int, int, int]]
    def __init__(
        self,
        given: dict[str, Floats],
        rules: Any,
        time: Any,
        order: Order,
        timing: tuple[Floats, Floats, Floats],
        slack: float,
        drift: float,
    ) -> None: ...
    @property
    def costs(self) -> NDArray[Any]: ...
