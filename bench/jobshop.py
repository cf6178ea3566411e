"""The example's shifting bottleneck beside Applegate and Cook's. It checks every schedule.

python bench/jobshop.py
"""

import argparse
import csv
import runpy
import time
from pathlib import Path

import numpy as np
from instances import DATA
from scores import print_header, print_row

EXAMPLE = runpy.run_path(str(Path(__file__).parents[1] / "examples" / "shifting_bottleneck.py"))


def feasible(machine: np.ndarray, p: np.ndarray, start: np.ndarray) -> bool:
    end = start + p
    overlap = (start.reshape(-1, 1) < end.ravel()) & (start.ravel() < end.reshape(-1, 1))
    overlap &= machine.reshape(-1, 1) == machine.ravel()
    np.fill_diagonal(overlap, False)
    return start.min() >= 0 and (start[:, 1:] >= end[:, :-1]).all() and not overlap.any()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ten", action="store_true", help="only those that the paper has")
    parser.add_argument("--retries", type=int, default=argparse.SUPPRESS)
    parser.add_argument("--seed", type=int, default=argparse.SUPPRESS)
    options = vars(parser.parse_args())
    ten = options.pop("ten")
    rows = csv.DictReader((DATA / "reference-more.csv").read_text().splitlines())
    rows = [row for row in rows if row["set"] == "jobshop" and (row["paper"] or not ten)]

    print_header("instance", "makespan", "gap %", "paper's gap %", "seconds")
    gaps, compared = [], []
    for row in rows:
        machine, p = EXAMPLE["read"](DATA / "jobshop" / row["instance"])
        began = time.perf_counter()
        start = EXAMPLE["schedule"](machine, p, **options)
        seconds = time.perf_counter() - began
        if not feasible(machine, p, start):
            raise SystemExit(f"the schedule for {row['instance']} is not feasible")
        makespan, reference = int((start + p).max()), int(row["reference"])
        gaps.append(100 * (makespan / reference - 1))
        if row["paper"]:
            compared.append((gaps[-1], 100 * (int(row["paper"]) / reference - 1), seconds))
            print_row(row["instance"], makespan, *(f"{value:.2f}" for value in compared[-1]))
    print_row("mean", "", *(f"{value:.2f}" for value in np.mean(compared, axis=0)))
    print(f"\nAll {len(gaps)} schedules are feasible, with a mean gap of {np.mean(gaps):.2f}%.")


if __name__ == "__main__":
    main()
