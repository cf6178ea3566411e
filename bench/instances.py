"""The benchmark sets, with their reference values."""

import csv
import os
import re
import warnings
from functools import cache
from pathlib import Path
from typing import NamedTuple

from optional_sets import READERS

import smtwt

DATA = Path(os.environ.get("SMTWT_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
BY_SET = "planted", "parallel", *READERS  # whose instances' names begin as those of other sets do


class Case(NamedTuple):
    name: str
    problem: smtwt.Problem
    reference: float
    paper: float | None  # the value that the set's paper had


@cache
def _problems(path: Path, **options: float | None) -> list[smtwt.Problem]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # that two of the sets have no header
        return smtwt.read_all(path, **options)


def _problem(folder: str, name: str) -> smtwt.Problem:
    if folder in READERS:
        return READERS[folder](DATA / folder / name)
    file, *place = name.split(":")
    if folder == "parallel":
        problem = _problem("orlib", f"{file}:{place[0]}")
        return problem.replace(d=problem.d // int(place[1]))
    h = float(place[1]) if len(place) > 1 else None
    folder, _, objective = folder.partition("-")
    options = {"makespan_weight": 1} if objective == "makespan" else {"h": h}
    return _problems(DATA / folder / file, **options)[int(place[0]) - 1 if place else 0]


def replaced(problem: smtwt.Problem, **fields: object) -> smtwt.Problem:
    return smtwt.Problem(**problem._arguments() | fields)


def load(pattern: str) -> list[Case]:
    """The instances of a set (orlib), or those whose names begin with a regular expression."""
    rows = [
        row
        for name in ("reference.csv", "reference-shop.csv", "reference-more.csv")
        for row in csv.DictReader((DATA / name).read_text().splitlines())
        if row["set"] == pattern
        or (row["set"] not in BY_SET and re.match(rf"(?:{pattern})(?!\d)", row["instance"]))
    ]
    if not rows:
        raise SystemExit(f"no instance in {DATA} matches {pattern!r}")
    return [
        Case(
            row["instance"],
            _problem(row["set"], row["instance"]),
            float(row["reference"]),
            float(row["paper"]) if row["paper"] else None,
        )
        for row in rows
    ]
