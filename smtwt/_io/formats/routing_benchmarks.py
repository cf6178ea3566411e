"""Three published problems that are one machine whose jobs take no time between their setups."""

import re

import numpy as np

from ..._core.base.types import Floats
from ..._data.problem import Problem
from ..settings import Settings
from .benchmarks import number_rows

_COMMENT = re.compile(r"#[^\r\n]*")
_MATRIX = "EDGE_WEIGHT_SECTION"


def read_routing(text: str, settings: Settings) -> Problem | None:
    """None if the text does not begin as one of them does."""
    head = text[:100_000]
    if re.search(r"(?m)^\s*TYPE\s*:\s*SOP\s*$", head[:1000]):
        return _sequential_ordering(text, settings)
    lines = [line.split() for line in _COMMENT.sub("", head).strip().splitlines()[:9]]
    lines = [line for line in lines if line][:2]
    if len(lines) < 2 or settings.jobs or settings.headings:
        return None
    if not lines[0][0].isdecimal() or re.search(r"[^-+.\de]", "".join(lines[0] + lines[1])):
        return None
    count, lengths = float(lines[0][0]), list(map(len, lines))
    if lengths == [2, 6]:
        return _landings(_values(text), settings)
    last = _COMMENT.sub("", text[-1000:]).strip().rpartition("\n")[2].split()
    if lengths == [1, count] and count > 1 and (count != 3 or len(last) == 2):
        return _time_windows(_values(text), settings)
    return None


def _values(text: str, first: int = 1) -> Floats:
    rows = number_rows(_COMMENT.sub("", text).splitlines(), first=first)
    return np.array([value for row in rows for value in row])


def _expect(values: Floats, wanted: float, items: str) -> None:
    if len(values) != wanted:
        raise ValueError(
            f"{items} need {wanted:.0f} numbers, got {len(values)}. Is the file complete?"
        )


def _time_windows(values: Floats, settings: Settings) -> Problem:
    """Node 0 is the depot, and the return to it becomes the last job."""
    n = int(values[0])
    _expect(values, 1 + n * (n + 2), f"{n} nodes with time windows")
    travel, windows = values[1 : -2 * n].reshape(n, n), values[-2 * n :].reshape(n, 2)
    np.fill_diagonal(travel, 0)
    nodes, by_travel = np.roll(np.arange(n), -1), settings.makespan_weight is None
    settings.notes.append(
        "This is a tour with time windows. Each customer is a job, and the last job is the return. "
        + f"The cost is the travel time, unless {settings.flag('makespan_weight', 1)}." * by_travel
    )
    return Problem(
        np.zeros(n), 0, 0,
        release=windows[nodes, 0],
        deadline=windows[nodes, 1],
        setup=travel[np.ix_(nodes, nodes)],
        initial_setup=travel[0, nodes],
        precedences=[(job, n - 1) for job in range(n - 1)],
        setup_cost=1 if by_travel else None,
    )  # fmt: skip


def _sequential_ordering(text: str, settings: Settings) -> Problem:
    head, found, body = text.partition(_MATRIX)
    size = re.search(r"DIMENSION\s*:\s*(\d{1,9})", head)
    if not found or not size:
        raise ValueError(f"DIMENSION or {_MATRIX} is missing. Is the file complete?")
    n, values = int(size[1]), _values(body.partition("EOF")[0], head.count("\n") + 1)
    values = values[1:] if len(values) == n * n + 1 and values[0] == n else values
    _expect(values, n * n, f"the costs between {n} nodes")
    costs = values.reshape(n, n)
    np.fill_diagonal(costs, 0)
    settings.notes.append(
        "This is a sequential ordering problem: costs of changes, and precedences."
    )
    pairs = np.argwhere(costs == -1)[:, ::-1]
    return Problem(np.zeros(n), 0, 0, setup_cost=np.where(costs == -1, 0, costs), precedences=pairs)


def _landings(values: Floats, settings: Settings) -> Problem:
    n = int(values[0])
    _expect(values, 2 + n * (n + 6), f"{n} aircraft")
    planes = values[2:].reshape(n, n + 6)
    (_, first, target, last, early, late), gaps = planes[:, :6].T, planes[:, 6:]
    np.fill_diagonal(gaps, 0)
    settings.notes.append("These are aircraft that land on one runway. Separations are setups.")
    if any((gaps[:, plane, None] + gaps[plane] < gaps).any() for plane in range(n)):
        settings.doubts.append(
            "The separations break the triangle inequality, and are kept between neighbours alone."
        )
    return Problem(
        np.zeros(n), late, target, release=first, deadline=last, earliness_weight=early, setup=gaps
    )
