"""The fields of a `Problem`, each declared once.

Checks, labels, dates, ticks, JSON and tables follow from this list. A test holds the signatures of
`Problem` and `solve` to it.
"""

import math
from enum import Enum, auto
from typing import NamedTuple

from .._base.arrays import FINITE, LARGEST


class Kind(Enum):
    TIME = auto()  # a moment, which may be given as a date and may lie before time 0
    LENGTH = auto()  # of time, which may be given as a timedelta
    RATE = auto()  # a cost for each unit of time
    AMOUNT = auto()  # a cost that is paid once
    FLAG = auto()
    LABEL = auto()
    OTHER = auto()  # it has a module of its own


class Scope(Enum):
    JOB = auto()  # a value for each job
    CHANGE = auto()  # a matrix, from each job or family to each other
    FIRST = auto()  # a value for each job or family, which holds if it comes first
    ALL = auto()
    PART = auto()  # a column that is taken out of another field


class Field(NamedTuple):
    name: str
    kind: Kind
    scope: Scope
    heading: str = ""  # of its column in a table of jobs
    optional: bool = True  # a dict may leave jobs out
    missing: float | None = None  # what None and NaN become, if they are allowed
    largest: float = LARGEST  # if it is infinite, then so is a value from LARGEST on
    ends_day: bool = False  # a date without a time means the end of that day
    version: int = 1  # of the JSON format that first had it

    @property
    def smallest(self) -> float:
        return -LARGEST if self.kind is Kind.TIME else 0

    @property
    def if_left_out(self) -> int | None:
        """What a job gets that a dict leaves out."""
        return 0 if self.missing is None else None


TIME, LENGTH, RATE, AMOUNT, FLAG, LABEL, OTHER = Kind
JOB, CHANGE, FIRST, ALL, PART = Scope
NONE = math.nan

# fmt: off
_DECLARED = (
    Field("p", LENGTH, JOB, "duration", optional=False),
    Field("w", RATE, JOB, "weight", optional=False),
    Field("d", TIME, JOB, "due", optional=False, missing=NONE, largest=FINITE, ends_day=True),
    Field("release", TIME, JOB, "release", missing=0),
    Field("earliness_weight", RATE, JOB, "earliness weight"),
    Field("setup", LENGTH, CHANGE, largest=math.inf),
    Field("initial_setup", LENGTH, FIRST, largest=math.inf),
    Field("family", LABEL, JOB, optional=False),
    Field("names", LABEL, JOB, optional=False),
    Field("start", OTHER, ALL),
    Field("unit", OTHER, ALL),
    Field("extra", OTHER, ALL),
    Field("deadline", TIME, JOB, "hard deadline", missing=NONE, largest=math.inf, ends_day=True,
          version=2),
    Field("fixed_start", TIME, JOB, "fixed start", missing=NONE, version=2),
    Field("precedences", OTHER, ALL, "predecessors", version=2),
    Field("late_penalty", AMOUNT, JOB, "late penalty", missing=0, version=2),
    Field("setup_cost", RATE, CHANGE, version=2),  # as a matrix, it holds amounts
    Field("makespan_weight", RATE, ALL, version=2),
    Field("calendar", OTHER, ALL, version=2),
    Field("pausable", FLAG, JOB, "pausable", missing=1, version=2),
    Field("rejection_cost", AMOUNT, JOB, "rejection cost", missing=NONE, largest=math.inf,
          version=3),
    Field("grace", LENGTH, JOB, "grace", missing=0, version=3),
    Field("late_step", LENGTH, JOB, "penalty step", missing=NONE, version=3),
    Field("late_cap", AMOUNT, JOB, "penalty cap", missing=NONE, largest=math.inf, version=3),
    Field("cost_curve", OTHER, JOB, "cost curve", missing=NONE, version=3),
    Field("max_tardiness_weight", RATE, ALL, version=3),
    Field("setup_before_release", FLAG, ALL, missing=1, version=3),
)
# fmt: on
CURVE_TIMES, CURVE_COSTS, DELAY = "cost_curve", "cost_curve costs", "delay"
_PARTS = (
    Field(CURVE_TIMES, TIME, PART),
    Field(CURVE_COSTS, AMOUNT, PART),
    Field(DELAY, LENGTH, PART),
)

FIELDS = {field.name: field for field in _DECLARED}


def fields(*kinds: Kind, scope: Scope | None = None) -> dict[str, Field]:
    """Those of these kinds, or of any, and perhaps of one scope."""
    return {
        field.name: field
        for field in (*_DECLARED, *_PARTS)
        if (field.kind in kinds or not kinds) and scope in (None, field.scope)
    }


KEYWORDS = tuple(FIELDS)[3:]  # all but p, w and d
NUMBERS = {
    x: field for x, field in fields(TIME, LENGTH, RATE, AMOUNT).items() if field.scope != PART
}
TIMES = fields(TIME, LENGTH)
SINCE_VERSION_2 = tuple(name for name, field in FIELDS.items() if field.version > 1)
