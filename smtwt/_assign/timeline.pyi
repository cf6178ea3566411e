from typing import final

from .._core.base.types import Floats
from .plant import Plant

@final
class Timeline:
    def __init__(self, plant: Plant, due: Floats, kind: Floats) -> None: ...
