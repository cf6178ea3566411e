"""Reads problems from a file, whose format is recognised by its content."""

import os
from pathlib import Path

from .._checks import real, whole
from .._problem import Problem
from .benchmarks import read_benchmark
from .tables import read_table


def _instances(
    path: str | os.PathLike[str], jobs: int | None, h: float | None
) -> list[list[Problem]]:
    jobs = None if jobs is None else whole("jobs", jobs, 1)
    h = None if h is None else real("h", h, 0, 1e6)
    data = Path(path).read_bytes()
    try:
        text = data.decode("utf-8-sig")
        if not text.strip():
            raise ValueError("the file is empty")
        return read_benchmark(text, jobs, h) or [[read_table(text)]]
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise ValueError(f"{path}: line {line} is not UTF-8 text") from None
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def read(
    path: str | os.PathLike[str],
    *,
    instance: int | None = None,
    jobs: int | None = None,
    h: float | None = None,
) -> Problem:
    """Read one problem from a file.

    Parameters
    ----------
    instance : int, optional
        Which problem of a file that holds several, counted from 1 as the literature does.
    jobs : int, optional
        As for `read_all`.
    """
    problems = _instances(path, jobs, h)
    if instance is None and len(problems) > 1:
        raise ValueError(
            f"{path} holds {len(problems)} problems: choose an instance from 1 to "
            f"{len(problems)}, or use read_all"
        )
    variants = problems[
        whole("instance", 1 if instance is None else instance, 1, len(problems)) - 1
    ]
    if len(variants) > 1:
        raise ValueError(f"{path} gives no due date: set h, its share of the total duration")
    return variants[0]


def read_all(
    path: str | os.PathLike[str], *, jobs: int | None = None, h: float | None = None
) -> list[Problem]:
    """Read every problem in a file."""
    return [problem for variants in _instances(path, jobs, h) for problem in variants]
