"""What the caller says about a file, and what the reader says back."""

import shlex
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime, timedelta
from typing import Any

from .._base.checks import choice, flag, real, shown, unknown, whole
from .._base.clock import moment, time_unit
from .._data.fields import FIELDS, FLAG, LENGTH, OTHER

_ALWAYS_MATTER = "columns", "start", "unit"


@dataclass
class Settings:
    """The keywords of `read`. The reader fills in those that the file itself settles."""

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
    machine: str | None = None
    after: Sequence[str] = ()
    priorities: Mapping[str, float] = field(default_factory=dict)
    done: Sequence[str] = ()
    carry: Sequence[str] = ()
    unit_of: Mapping[str, str] = field(default_factory=dict)
    headings: Sequence[str] = ()
    skip_rows: Sequence[int] = ()
    keep_rows: Sequence[int] = ()
    hidden: str | None = None
    shifts: Sequence[Any] = ()
    closed: Sequence[Any] = ()
    lateness: str | None = None
    late_penalty: float | None = None
    setup_cost: float | None = None
    makespan_weight: float | None = None
    pausable: bool | None = None
    rejection_cost: float | None = None
    grace: float | str | timedelta | None = None
    late_step: float | str | timedelta | None = None
    late_cap: float | None = None
    max_tardiness_weight: float | None = None
    setup_before_release: bool | None = None

    def __post_init__(self) -> None:
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self.roles: list[tuple[str, str, str]] = []  # meaning, heading and unit, for `check`
        self.saved_calendars: dict[str, dict[str, Any]] = {}  # of a plan, by machine or ""
        self.calendar_sheets: dict[str, Any] = {}
        self.saved_starts: Callable[[], dict[Any, Any]] = dict  # in a table, by machine and job
        self.saved_orders: dict[str | None, Any] = {}  # of plans in JSON, by machine
        self.saved_left_out: dict[str | None, list[int]] = {}  # jobs of a plan's table, by machine
        self.is_plan = False  # the table is one that we wrote
        self.without_symbols: dict[str, str] = {}  # by heading
        self.side_headings: list[str] = []  # what `carry` may name, where there are side tables
        self.long_unit = ""  # of the durations, if that is days or weeks
        self.exact_midnights = False  # in a plan from `to_frame`, which never mean a whole day
        self.for_command = False
        for name, example in (
            ("columns", {"w": "Cost"}), ("priorities", {"High": 5}), ("unit_of", {"p": "days"})
        ):  # fmt: skip
            if not isinstance(value := getattr(self, name), Mapping):
                raise TypeError(f"{name} must be like {example}, got {shown(value)}")
        self.start = None if self.start is None else moment("start", self.start)
        self.unit = None if self.unit is None else time_unit(self.unit)
        self.jobs = None if self.jobs is None else whole("jobs", self.jobs, 1)
        self.h = None if self.h is None else real("h", self.h, 0, 1e6)
        for name in FOR_ALL_JOBS:
            value, kind = getattr(self, name), FIELDS[name].kind
            if value is not None and not (kind is LENGTH and isinstance(value, str | timedelta)):
                value = flag(name, value) if kind is FLAG else real(name, value, 0, 2**53)
                setattr(self, name, value)
        if self.late_step is not None and not self.late_step:
            raise ValueError(f"late_step must be above 0, got {shown(self.late_step)}")
        self.shifts, self.closed = _listed(self.shifts), _listed(self.closed)
        self.machine = None if self.machine is None else str(self.machine)
        self.priorities = {
            str(word): real(f"the weight of {word!r}", weight, 0, 2**53)
            for word, weight in self.priorities.items()
        }
        if isinstance(self.headings, str):
            self.headings = self.headings.split(",")
        for name in "after", "done", "carry", "headings":
            setattr(self, name, [str(each).strip() for each in _listed(getattr(self, name))])
        for name in "skip_rows", "keep_rows":
            setattr(self, name, [whole(name, each) for each in _listed(getattr(self, name))])
        for name, valid in (
            ("decimal", (".", ",")), ("date_order", ("dmy", "mdy", "ymd")),
            ("hidden", ("plan", "skip")), ("lateness", ("clock", "working")),
        ):  # fmt: skip
            if getattr(self, name) is not None:
                choice(name, getattr(self, name), valid)
        given = (item.name for item in fields(self) if item.name not in _ALWAYS_MATTER)
        self._unused = [name for name in given if _is_given(getattr(self, name))]

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> "Settings":
        valid = [item.name for item in fields(cls)]
        for name in options.keys() - set(valid):
            raise TypeError(unknown("argument", name, valid))
        return cls(**{name: value for name, value in options.items() if value is not None})

    def use(self, name: str) -> Any:
        """A keyword's value. One that is given and never used is reported."""
        if name in self._unused:
            self._unused.remove(name)
        return getattr(self, name)

    def report_unused(self) -> None:
        for name in self._unused:
            flag = "--" + name.replace("_", "-") if self.for_command else f"{name}="
            flag = "--pausable or --no-pausable" if flag == "--pausable" else flag
            self.doubts.append(f"{flag} had no effect on this file.")

    def flag(self, name: str, value: Any) -> str:
        """How to settle something, exactly."""
        if isinstance(value, Mapping):
            text = ",".join(f"{key}={'' if each is None else each}" for key, each in value.items())
        else:
            text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
        flag = "--column" if name == "columns" else "--" + name.replace("_", "-")
        flag += " " + shlex.quote(text)
        return flag if self.for_command else f"{flag} (in Python, {name}={value!r})"

    def column(self, role: str, heading: str | None) -> str:
        return self.flag("columns", {role: heading})


# The keywords that give one value of a problem's field to all its jobs.
FOR_ALL_JOBS = [
    item.name
    for item in fields(Settings)
    if item.name in FIELDS and FIELDS[item.name].kind is not OTHER
]


def _is_given(value: Any) -> bool:
    return bool(value) if isinstance(value, list | Mapping) else value is not None


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def some(values: Iterable[object], most: int = 5) -> str:
    """The first few, for a message."""
    listed = list(values)
    more = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(map(shown, listed[:most])) + more
