"""The formats of the published benchmark sets."""

import math
import re
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ..._data.problem import Problem
from ..settings import Settings

ORLIB_INSTANCES = 125
DUE_SHARES = (0.2, 0.4, 0.6, 0.8)

Rows = list[list[float]]


def read_benchmark(text: str, settings: Settings) -> list[list[Problem]]:
    """Each instance in its variants, or nothing if the text does not begin as a benchmark does."""
    first = text.lstrip()[:1000].partition("\n")[0].partition("\r")[0]
    if first.startswith("Problem Instance"):
        return [[_cicirello(text)]]
    if not re.fullmatch(r"[-+\d\s,.]+", first):
        return []
    rows = number_rows(text.splitlines(), "," if "," in first else None)
    lengths = [len(row) for row in rows[:3]]
    example = settings.flag("headings", ["p", "w", "d"])
    advice = f"list the columns in their order, in the manner of {example}"
    if "," in first:
        columns = _columns(rows, f"p,w,d (or else {advice})")
        _doubt_order("pwd", "Geiger", settings)
        return [[Problem(*columns)]]
    if lengths == [1, 1, 3]:
        settings.notes.append(
            "As in Biskup and Feldmann's files, a line is p, earliness weight, w."
        )
        return _biskup(rows, DUE_SHARES if settings.use("h") is None else (settings.h or 0,))
    if lengths[:2] == [1, 3]:
        _doubt_order("pdw", "Tanaka", settings)
        return [[_tanaka(rows)]]
    if set(map(len, rows)) == {3} and settings.jobs != 3:
        raise ValueError(f"it has no header. If each line is a job, {advice}")
    settings.notes.append("As in the OR-Library, an instance is all p, then all w, then all d.")
    return [[problem] for problem in _orlib(rows, settings.use("jobs"), advice)]


def _doubt_order(order: str, author: str, settings: Settings) -> None:
    settings.doubts.append(
        f"No header: the columns are taken for {order[0]}, {order[1]} and {order[2]}, as in "
        f"{author}'s files. Confirm that with {settings.flag('headings', list(order))}, or give "
        "their real order there."
    )


def number_rows(lines: list[str], separator: str | None = None, first: int = 1) -> Rows:
    rows = []
    for number, line in enumerate(lines, first):
        try:
            if line.strip():
                rows.append([float(word) for word in line.split(separator)])
        except ValueError:
            raise ValueError(f"line {number} must hold numbers only, got {line[:80]!r}") from None
    return rows


def _columns(rows: Rows, meaning: str, item: str = "job") -> list[tuple[float, ...]]:
    for index, row in enumerate(rows):
        if len(row) != 3:
            raise ValueError(
                f"the line of {item} {index} must hold {meaning}, got {len(row)} numbers"
            )
    return list(zip(*rows, strict=True)) or [(), (), ()]


def _tanaka(rows: Rows) -> Problem:
    if rows[0][0] != len(rows) - 1:
        raise ValueError(
            f"the first line announces {rows[0][0]:g} jobs, but {len(rows) - 1} follow"
        )
    p, d, w = _columns(rows[1:], "p d w")
    return Problem(p, w, d)


def _orlib(rows: Rows, jobs: int | None, advice: str) -> list[Problem]:
    """For each instance all durations, then all weights, then all due dates."""
    values = np.concatenate(rows)
    if len(values) % (3 * (jobs or ORLIB_INSTANCES)):
        whole = f"instances of {jobs} jobs" if jobs else f"{ORLIB_INSTANCES} OR-Library instances"
        raise ValueError(
            f"its {len(values)} numbers do not make {whole}. Is the file complete? "
            f"If it has all p, then all w, then all d, --jobs sets the size of an instance. "
            f"If each line is a job, {advice}"
        )
    blocks = values.reshape(-1, 3, jobs or len(values) // 3 // ORLIB_INSTANCES)
    return [Problem(p, w, d) for p, w, d in blocks]


def _biskup(rows: Rows, shares: tuple[float, ...]) -> list[list[Problem]]:
    starts = [index for index, row in enumerate(rows) if index and len(row) == 1]
    if rows[0][0] != len(starts):
        raise ValueError(f"the first line announces {rows[0][0]:g} instances, got {len(starts)}")
    instances = []
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(rows)], strict=True), 1):
        if rows[start][0] != end - start - 1:
            raise ValueError(
                f"instance {number} announces {rows[start][0]:g} jobs, but {end - start - 1} follow"
            )
        p, early, w = _columns(rows[start + 1 : end], "p earliness_weight w")
        total = Fraction(Problem(p, w, 0).p.sum().item())
        dues = [math.floor(Fraction(str(share)) * total) for share in shares]
        instances.append([Problem(p, w, due, earliness_weight=early) for due in dues])
    return instances


def _cicirello(text: str) -> Problem:
    lines = [line.strip() for line in text.splitlines()]
    titles = (
        "Process Times:",
        "Weights:",
        "Duedates:",
        "Setup Times:",
        "End Problem Specification",
    )
    for title in titles:
        if title not in lines:
            raise ValueError(f"the line {title!r} is missing. Is the file complete?")
    marks = [lines.index(title) for title in titles]
    *sections, setups = (
        number_rows(lines[start + 1 : end], first=start + 2) for start, end in pairwise(marks)
    )
    p, w, d = ([value for row in section for value in row] for section in sections)
    n, (before, after, time) = len(p), map(np.array, _columns(setups, "from to time", "setup"))
    if len(setups) < n * n:
        raise ValueError(f"{n} jobs need {n * n} setup times, got {len(setups)}")
    table = np.full((n + 1, n), np.nan)
    np.fill_diagonal(table[1:], 0)
    known = np.isin(before, range(-1, n)) & np.isin(after, range(n))
    if not known.all():
        raise ValueError(f"the setup {setups[known.argmin()]} names a job that does not exist")
    table[before.astype(int) + 1, after.astype(int)] = time
    return Problem(p, w, d, setup=table[1:], initial_setup=table[0])
