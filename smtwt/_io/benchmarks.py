"""The formats of the published benchmark sets."""

import re

import numpy as np

from .._problem import Problem

ORLIB_INSTANCES = 125

Rows = list[list[float]]


def read_benchmark(text: str, jobs: int | None) -> list[Problem]:
    """The problems in a file of bare numbers, or none if the text begins with anything else."""
    lines = text.splitlines()
    first = next(line for line in lines if line.strip())
    if not re.fullmatch(r"[-+\d\s,.]+", first):
        return []
    rows = _rows(lines, "," if "," in first else None)
    if "," in first:
        return [_geiger(rows)]
    if len(rows[0]) == 1 and len(rows) > 1 and len(rows[1]) == 3:
        return [_tanaka(rows)]
    return _orlib(rows, jobs)


def _rows(lines: list[str], separator: str | None) -> Rows:
    rows = []
    for number, line in enumerate(lines, 1):
        try:
            if line.strip():
                rows.append([float(word) for word in line.split(separator)])
        except ValueError:
            raise ValueError(f"line {number} must hold numbers only, got {line[:80]!r}") from None
    return rows


def _three_columns(rows: Rows, meaning: str) -> list[tuple[float, ...]]:
    for job, row in enumerate(rows):
        if len(row) != 3:
            raise ValueError(f"the line of job {job} must hold {meaning}, got {len(row)} numbers")
    return list(zip(*rows, strict=True))


def _geiger(rows: Rows) -> Problem:
    p, w, d = _three_columns(rows, "p,w,d (or the file needs a header)")
    return Problem(p, w, d)


def _tanaka(rows: Rows) -> Problem:
    if rows[0][0] != len(rows) - 1:
        raise ValueError(
            f"the first line announces {rows[0][0]:g} jobs, but {len(rows) - 1} follow"
        )
    p, d, w = _three_columns(rows[1:], "p d w")
    return Problem(p, w, d)


def _orlib(rows: Rows, jobs: int | None) -> list[Problem]:
    """For each instance all durations, then all weights, then all due dates."""
    values = np.concatenate(rows)
    if len(values) % (3 * (jobs or ORLIB_INSTANCES)):
        whole = f"instances of {jobs} jobs" if jobs else f"{ORLIB_INSTANCES} OR-Library instances"
        raise ValueError(
            f"its {len(values)} numbers do not make {whole}. Is the file complete? "
            "The argument `jobs` sets the size of an instance."
        )
    blocks = values.reshape(-1, 3, jobs or len(values) // 3 // ORLIB_INSTANCES)
    return [Problem(p, w, d) for p, w, d in blocks]
