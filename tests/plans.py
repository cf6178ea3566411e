"""Plans to show."""

from functools import cache
from pathlib import Path

import numpy as np
import openpyxl

import smtwt

DOCS = Path(__file__).resolve().parents[1] / "docs"
SHIFTS = "Mon-Fri 06:00-14:00 14:30-22:00"
HOSTILE = [
    "</script><img src=x onerror=alert(1)>", "=1+1", "$x$ \\(y\\) ${z}", "<!--<script>",
    "_a & [red]b",
]  # fmt: skip


@cache
def week():
    options = {"setups": DOCS / "changeovers.csv", "start": "2027-03-01T08:00", "shifts": SHIFTS}
    return smtwt.solve(smtwt.read(DOCS / "week.csv", **options))


@cache
def book(n):
    """In minutes, with shifts and five families."""
    rng = np.random.default_rng(n)
    p, kinds = 5 * rng.integers(2, 24, n), ["Gear", "Shaft", "Flange", "Bush", "Cover"]
    problem = smtwt.Problem(
        p, rng.integers(1, 6, n), 60 * rng.integers(0, p.sum() // 30, n),
        family=rng.choice(kinds, n).tolist(),
        setup={(a, b): 20 * (a != b) for a in kinds for b in kinds},
        names=[f"WO-{job}" for job in range(n)], start="2027-03-01T06:00", unit="minutes",
        calendar=smtwt.Calendar.weekly(SHIFTS),
    )  # fmt: skip
    return smtwt.solve(problem, method="au")


@cache
def hostile():
    """The same text as names, families, a heading and its cells."""
    return smtwt.solve(
        [1, 2, 3, 4, 5], 1, [1, 2, 6, 9, 20], names=HOSTILE, family=HOSTILE,
        setup={(a, b): int(a != b) for a in HOSTILE for b in HOSTILE}, extra={HOSTILE[0]: HOSTILE},
    )  # fmt: skip


@cache
def turned_down(n, running):
    """All but the first orders of a book are left out, and each later one costs 1 more."""
    problem = book(n).problem.replace(rejection_cost=np.arange(n))
    return smtwt.evaluate(problem, range(running))


@cache
def hostile_left_out():
    return smtwt.evaluate(hostile().problem.replace(rejection_cost=7), [])


def machines(folder):
    (folder / "two.csv").write_text("job,p,d,Machine\nA,3,1,Lathe\nB,20,30,Press\nC,1,1,Lathe\n")
    return smtwt.solve_many(smtwt.read_all(folder / "two.csv"))


def saved(problems, path):
    smtwt.write([smtwt.solve(each) for each in problems], path)
    return path


def edited(path, *rows):
    """Each row sets some cells of the job that it names, or of a new one."""
    book = openpyxl.load_workbook(path)
    sheet = book["Plan"]
    for row in rows:
        jobs = [cell.value for cell in sheet["A"]]
        line = [*jobs, row["job"]].index(row["job"]) + 1
        for heading, value in row.items():
            column = [*(cell.value for cell in sheet[1]), heading].index(heading) + 1
            sheet.cell(1, column, heading), sheet.cell(line, column, value)
    book.save(path)
    return path


@cache
def overloaded():
    """A week with every cost and choice, which leaves out some of its orders."""
    colours = ["white", "red", "black"]
    setup = {(a, b): 0.5 * (a != b) for a in colours for b in colours}
    p, w = [6, 9, 4, 12, 5, 7, 3, 10], [40, 15, 25, 30, 60, 20, 30, 12]
    return smtwt.solve(
        p, w, [8, 12, 10, 30, 26, 34, 52, 50],
        names=[f"B-{job}" for job in range(1, 9)], start="2027-03-01T06:00", unit="hours",
        family=[colours[job % 3] for job in range(8)], setup=setup | {("black", "white"): np.inf},
        calendar=smtwt.Calendar.weekly(SHIFTS), release=[0, 0, 0, 0, 24, 0, 0, 0],
        setup_before_release=False, precedences=[("B-1", "B-7", 30), ("B-2", "B-6", 0)],
        rejection_cost=[None, 90, 300, 400, None, 45, None, 500], max_tardiness_weight=5,
        grace=[0, 0, 2, 0, 1, 0, 0, 0], late_step=[None, None, 4, None, 8, None, None, None],
        late_cap=[None, None, None, None, 200, None, None, None],
        cost_curve=[None] * 7 + [[(24, 0), (48, 24), (48, 40)]],
    )  # fmt: skip
