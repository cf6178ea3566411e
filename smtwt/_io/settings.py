"""What the caller says about a file, and what the reader says back."""

import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime, timedelta
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple

from .._base.checks import choice, flag, real, shown, unknown, whole
from .._base.clock import moment, time_unit
from .._core.base.types import Flags, Floats
from .._data.fields import FIELDS, FLAG, LENGTH, OTHER

if TYPE_CHECKING:
    from .previous import Previous

_ALWAYS_MATTER = "columns", "start", "unit", "previous", "follow"
# The keywords that describe an order list, and so do not apply to a plan that was made from it.
OF_THE_FILE = (
    "columns", "unit_of", "priorities", "sheet", "headings", "charset", "decimal", "date_order",
)  # fmt: skip
HEADINGS_OF = "headings_of"  # among the options that a plan keeps: the heading that each role had


class Purpose(Enum):
    """What a file is read for."""

    ORDERS = auto()  # to plan them
    PLAN = auto()  # as it stands
    PLAN_OR_ORDERS = auto()  # likewise, though it need not be a plan
    PREVIOUS = auto()  # as it was made: with the orders that are done by now, and without new ones


class Saved(NamedTuple):
    """What a file says of one machine's plan."""

    order: Sequence[int]  # of the jobs that run, by the rows
    starts: Floats | None = None  # by job, with NaN where a cell is empty
    late: Flags | None = None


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
    open: Sequence[Any] = ()
    running: Sequence[str] = ()
    follow: str | None = None
    previous: Any = None

    def __post_init__(self) -> None:
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self.roles: list[tuple[str, str, str]] = []  # meaning, heading and unit, for `check`
        self.saved_calendars: dict[str, dict[str, Any]] = {}  # of a plan, by machine or ""
        self.calendar_sheets: dict[str, Any] = {}
        self.purpose = Purpose.ORDERS
        self.is_plan = False  # the file is a plan that we wrote
        self.saved: dict[str | None, Saved] = {}  # by machine
        self.records: list[dict[str, Any]] = []  # of its plans' proofs and marks
        self.plan_doubts: dict[str, str] = {}  # about its order and its losses, by keyword
        self.finished: set[str] = set()  # the names of the rows that are no open orders
        self.running_jobs: dict[str | None, int] = {}  # by machine
        self.before: Previous | None = None  # `previous`, once it is read
        self.is_complete = False  # the file is no table, and takes nothing from that plan
        self.lent: dict[str, Any] = {}  # the keywords that it supplies
        self.inherited: list[str] = []  # in words, what else it supplies
        self.standing: set[str] = set()  # the keywords from a settings file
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
        self.shifts, self.closed, self.open = map(_listed, (self.shifts, self.closed, self.open))
        self.machine = None if self.machine is None else str(self.machine)
        self.priorities = {
            str(word): real(f"the weight of {word!r}", weight, 0, 2**53)
            for word, weight in self.priorities.items()
        }
        if isinstance(self.headings, str):
            self.headings = self.headings.split(",")
        for name in "after", "done", "carry", "headings", "running":
            setattr(self, name, [str(each).strip() for each in _listed(getattr(self, name))])
        for name in "skip_rows", "keep_rows":
            setattr(self, name, [whole(name, each) for each in _listed(getattr(self, name))])
        for name, valid in (
            ("decimal", (".", ",")), ("date_order", ("dmy", "mdy", "ymd")),
            ("hidden", ("plan", "skip")), ("lateness", ("clock", "working")),
            ("follow", ("starts", "rows")),
        ):  # fmt: skip
            if getattr(self, name) is not None:
                choice(name, getattr(self, name), valid)
        values = ((item.name, getattr(self, item.name)) for item in fields(self))
        self.given = {name: value for name, value in values if _is_given(value)}
        self.kept: dict[str, Any] = {}  # the options that earlier plans have passed on
        self._unused = [name for name in self.given if name not in _ALWAYS_MATTER]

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

    def borrow(self, name: str, value: Any) -> None:
        """From the previous plan. The caller's value replaces it, or adds to a list or a dict."""
        own = getattr(self, name)
        if name in ("done", "carry"):
            value = [each for each in value if each not in own]
            setattr(self, name, [*own, *value])
        elif isinstance(own, Mapping):
            value = {key: each for key, each in value.items() if key not in own}
            setattr(self, name, {**own, **value})
        elif _is_given(own):
            return
        else:
            setattr(self, name, value)
        if _is_given(value):
            self.lent[name] = value
            if name not in (*_ALWAYS_MATTER, *self._unused):
                self._unused.append(name)

    def drop(self, name: str, key: str | None = None) -> None:
        """A keyword, or one key of it, that was not given for this file and does not fit it."""
        if key is not None:
            del self.lent[name][key]
            setattr(self, name, {x: y for x, y in getattr(self, name).items() if x != key})
        else:
            self.lent.pop(name, None)
            own = self.given.get(name) if name not in self.standing else None
            setattr(self, name, own or getattr(Settings(), name))
            if not own:
                self.use(name)

    def is_soft(self, name: str) -> bool:
        """Whether a keyword was given for other files as well, and so may not fit this one."""
        return name in self.standing or (name in self.lent and name not in self.given)

    def lent_flags(self) -> list[str]:
        """The borrowed keywords that have been used."""
        return [
            self._flag(name, value)
            for name, value in self.lent.items()
            if _is_given(value) and name not in self._unused
        ]

    def require_plan(self) -> None:
        """Once it is known whether the file is one."""
        if not self.is_plan and self.purpose in (Purpose.PLAN, Purpose.PREVIOUS):
            raise ValueError("it holds orders, and no plan. Solve it first, and save the plan")

    def doubt_plan(self, name: str, text: str) -> None:
        """Such a doubt holds too where the file serves as a previous plan. `name` settles it."""
        self.doubts.append(text)
        self.plan_doubts.setdefault(name, text)

    def report_unused(self) -> None:
        for name in (each for each in self._unused if not self.is_soft(each)):
            flag = "--" + name.replace("_", "-") if self.for_command else f"{name}="
            flag = "--pausable or --no-pausable" if flag == "--pausable" else flag
            self.doubts.append(f"{flag} had no effect on this file.")

    def flag(self, name: str, value: Any) -> str:
        """How to settle something, exactly."""
        flag = self._flag(name, value)
        return flag if self.for_command else f"{flag} (in Python, {name}={value!r})"

    @staticmethod
    def _flag(name: str, value: Any) -> str:
        flag = "column" if name == "columns" else name.replace("_", "-")
        if isinstance(value, bool):
            return f"--{flag}" if value else f"--no-{flag}"
        if isinstance(value, Mapping):
            text = ",".join(f"{key}={_plain(each)}" for key, each in value.items())
        else:
            text = ",".join(map(str, value)) if isinstance(value, list) else _plain(value)
        return f"--{flag} {shlex.quote(text)}"

    def column(self, role: str, heading: str | None) -> str:
        return self.flag("columns", {role: heading})


# The keywords that give one value of a problem's field to all its jobs.
FOR_ALL_JOBS = [
    item.name
    for item in fields(Settings)
    if item.name in FIELDS and FIELDS[item.name].kind is not OTHER
]


def _plain(value: Any) -> str:
    return "" if value is None else f"{value:.15g}" if isinstance(value, float) else str(value)


def _is_given(value: Any) -> bool:
    return bool(value) if isinstance(value, list | Mapping) else value is not None


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def some(values: Iterable[object], most: int = 5) -> str:
    """The first few, for a message."""
    listed = list(values)
    more = f" and {len(listed) - most} more" if len(listed) > most else ""
    return ", ".join(map(shown, listed[:most])) + more
