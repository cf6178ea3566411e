from collections.abc import Callable
from typing import Any

__pyx_capi__: dict[str, object]

def use_beyond_few(solver: Callable[..., Any]) -> None: ...
def address_of(capsule: object) -> int: ...
