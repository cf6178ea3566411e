"""The search on order books: seeds, other methods, threads, no limit, and very long books.

python bench/order_books.py seeds drawn methods threads unlimited earliness long
"""

import sys
from statistics import fmean

from books import book
from instances import load
from run import by_size
from scores import above, print_header, print_row

import smtwt

BOOKS = "(family|release|shift)"
RIVALS = "ts", "sa", "ga", "pbm"
SHAPES = {
    "4, 1.0, no release dates": {"families": 4, "load": 1, "releases": False},
    "12, 0.9": {"families": 12, "load": 0.9},
    "30, 0.8": {"families": 30, "load": 0.8},
    "10, 0.88, shifts and rules": {"families": 10, "load": 0.88, "shifts": True},
}
FORMS = {
    "plain": lambda: smtwt.generate(200, seed=1),
    "release dates": lambda: book(200, families=1, load=1.05),
    "setups between jobs": lambda: smtwt.generate(200, setup_severity=0.5, seed=1),
    "2 families": lambda: book(200, families=2, load=1),
    "100 families, rush orders": lambda: book(200, families=100, load=0.6, rush=0.05),
    "earliness": lambda: book(200, families=1, earliness=True),
    "earliness, families": lambda: book(200, families=8, load=0.85, earliness=True),
    "shifts": lambda: book(200, families=1, load=1.05, shifts=True),
    "shifts, families": lambda: book(200, families=8, load=0.85, shifts=True),
    "every option": lambda: book(200, families=8, load=0.85, shifts=True, earliness=True),
}


def seeds() -> None:
    print_header("book", "auto, mean of 3 seeds", "worst", "seeds apart", "ts")
    for case in load(BOOKS):
        own, tabu = (
            [
                above(
                    smtwt.solve(case.problem, method=m, seed=s, time_limit=by_size(case)).cost,
                    case.reference,
                )
                for s in range(3)
            ]
            for m in ("auto", "ts")
        )
        figures = fmean(own), max(own), max(own) - min(own), fmean(tabu)
        print_row(case.name, *(f"{each:.1f}%" for each in figures))


def drawn() -> None:
    """Books of other shapes, for which no reference is known."""
    print_header("families, load", "seeds apart: 200 jobs, 2 s", "1,000 jobs, 5 s")
    for name, shape in SHAPES.items():
        spreads = []
        for size, seconds in (200, 2), (1000, 5):
            problem = book(size, seed=7, **shape)
            costs = [smtwt.solve(problem, time_limit=seconds, seed=s).cost for s in range(3)]
            spreads.append(f"{above(max(costs), min(costs)):.1f}%")
        print_row(name, *spreads)


def methods() -> None:
    """Above `auto`, in 1 s each. The last column is what `auto` takes with no limit."""
    print_header("200 jobs", *RIVALS, "no limit, s")
    for name, make in FORMS.items():
        own, *others = (smtwt.solve(make(), method=x, time_limit=1).cost for x in ("auto", *RIVALS))
        figures = (f"{above(cost, own):+.1f}%" for cost in others)
        print_row(name, *figures, f"{smtwt.solve(make()).runtime:.1f}")


def threads() -> None:
    print_header("jobs", "two threads", "one, 1.7 times as long")
    for size, seconds in (200, 1), (1000, 2.5):
        cases = [(case, seed) for case in load(f"{BOOKS}-{size}") for seed in range(3)]
        figures = (
            fmean(above(smtwt.solve(c.problem, seed=s, **how).cost, c.reference) for c, s in cases)
            for how in ({"threads": 2, "time_limit": seconds}, {"time_limit": 1.7 * seconds})
        )
        print_row(size, *(f"{each:.2f}%" for each in figures))


def unlimited() -> None:
    print_header("book", "above the reference", "s")
    for case in load(f"{BOOKS}-200"):
        runs = [smtwt.solve(case.problem, seed=seed) for seed in range(3)]
        excess = fmean(above(each.cost, case.reference) for each in runs)
        print_row(case.name, f"{excess:.1f}%", f"{fmean(each.runtime for each in runs):.2f}")


def earliness() -> None:
    print_header("instance", "of 10 seeds at the best, in 2 s")
    for case in load("(jit|shipyard)100"):
        costs = [smtwt.solve(case.problem, time_limit=2, seed=seed).cost for seed in range(10)]
        print_row(case.name, costs.count(min(costs)))


def long() -> None:
    problem = book(10_000, families=8, load=0.92)
    short, patient = (smtwt.solve(problem, time_limit=seconds).cost for seconds in (30, 300))
    print(f"10,000 jobs: {short} in 30 s is {above(short, patient):.1f}% above {patient} in 300 s")


if __name__ == "__main__":
    for part in sys.argv[1:]:
        globals()[part]()
