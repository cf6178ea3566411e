"""What the caller says about a file, and what the reader says back."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from datetime import datetime
from typing import Any

from .._base.checks import choice, real, shown, unknown, whole
from .._base.clock import moment, time_unit


@dataclass
class Settings:
    """The keywords of `read`. The last two of them are filled in from the file if it shows them."""

    columns: Mapping[str, str | None] = field(default_factory=dict)
    sheet: str | None = None
    setups: Any = None
    start: datetime | None = None
    unit: str | None = None
    charset: str | None = None
    jobs: int | None = None
    h: float | None = None
    decimal: str | None = None
    date_order: str | None = None

    def __post_init__(self) -> None:
        self.notes: list[str] = []
        if not isinstance(self.columns, Mapping):
            raise TypeError(f"columns must be like {{'w': 'Cost'}}, got {shown(self.columns)}")
        self.start = None if self.start is None else moment("start", self.start)
        self.unit = None if self.unit is None else time_unit(self.unit)
        self.jobs = None if self.jobs is None else whole("jobs", self.jobs, 1)
        self.h = None if self.h is None else real("h", self.h, 0, 1e6)
        if self.decimal is not None:
            choice("decimal", self.decimal, (".", ","))
        if self.date_order is not None:
            choice("date_order", self.date_order, ("dmy", "mdy", "ymd"))

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Settings":
        valid = [item.name for item in fields(cls)]
        for name in options.keys() - set(valid):
            raise TypeError(unknown("argument", name, valid))
        return cls(**{name: value for name, value in options.items() if value is not None})


def flag_for(name: str, example: str) -> str:
    """How to settle something, for both the command and a call."""
    return f"--{name.replace('_', '-')} {example} (in Python, {name}=...)"
