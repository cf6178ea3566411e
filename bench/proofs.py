"""Time `exact` beside SiPS, the exact solver of Tanaka, Fujikuma and Araki.

python bench/proofs.py orlib wt150 --sips PATH
"""

import argparse
import re
import subprocess
import tempfile
from pathlib import Path

from instances import Case, load
from scores import Answer, measure, print_header, print_row

import smtwt


def sips(binary: str, case: Case, time_limit: float) -> Answer:
    problem = case.problem
    rows = [f"{p} {d} {w}" for p, d, w in zip(problem.p, problem.d, problem.w, strict=True)]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "instance")
        file.write_text("\n".join([str(len(problem)), *rows, ""]))
        try:
            output = subprocess.check_output([binary, "-v", "0", file], timeout=time_limit)
        except subprocess.TimeoutExpired:
            return Answer(float("inf"), False)
    return Answer(int(re.search(rb"f=(\d+)", output)[1]), True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", nargs="+")
    parser.add_argument("--sips", metavar="PATH", help="of its binary")
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--every", type=int, default=1, metavar="K")
    parser.add_argument("--each", action="store_true", help="list every instance's seconds")
    arguments = parser.parse_args()
    limit = arguments.time_limit
    solvers = {"exact": lambda case, _: smtwt.solve(case.problem, method="exact", time_limit=limit)}
    if arguments.sips:
        solvers["SiPS"] = lambda case, _: sips(arguments.sips, case, limit)

    print_header("set", "solver", "proved", "total s", "longest s")
    for name in arguments.sets:
        cases = load(name)[:: arguments.every]
        for label, solver in solvers.items():
            outcomes = measure(solver, cases, 0)
            for outcome in outcomes:
                if outcome.proved and outcome.excess:
                    raise SystemExit(f"{label} claims {outcome.cost} for {outcome.case.name}")
            seconds = [outcome.seconds for outcome in outcomes]
            proved = f"{sum(outcome.proved for outcome in outcomes)} of {len(cases)}"
            print_row(name, label, proved, f"{sum(seconds):.1f}", f"{max(seconds):.2f}")
            if arguments.each:
                print(*(f"{value:.2f}" for value in seconds))


if __name__ == "__main__":
    main()
