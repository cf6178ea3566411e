"""How a workbook marks what has changed since the previous plan."""

from typing import Any

from .._data.revision import MARKS
from .differences import CHANGES

_LOOKS: dict[str, dict[str, Any]] = {  # by field, the most pressing first
    "newly_late": {"bg_color": "#f6c4bf", "font_color": "#8c1d18"},
    "added": {"bg_color": "#d5efd9"},
    "moved": {"bg_color": "#ffe9a8"},
    "frozen": {"bg_color": "#dcebf7", "italic": True},
}


def change_look(text: object) -> dict[str, Any]:
    """What a cell of the column "change" adds to the format of its row."""
    words = str(text).split(", ")
    for field, look in _LOOKS.items():
        if MARKS[field] in words:
            return look | {"bold": field in CHANGES}
    return {}
