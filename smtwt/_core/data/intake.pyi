from typing import Any

from ..base.types import Floats

def changed(arguments: dict[str, Any], defaults: dict[str, Any]) -> dict[str, Any]: ...
def plain_columns(
    arguments: dict[str, Any], ranges: dict[str, tuple[bool, float, float | None]]
) -> dict[str, Floats] | None: ...
