"""Run `auto` beside Fontan's localsearchsolver on Cicirello's instances, each to the optimum.

python bench/setups_peer.py PATH_OF_ITS_BINARY --every 2
"""

import argparse
import re
import subprocess
from functools import partial

from instances import DATA, Case, load
from scores import Answer, measure, print_header, print_row, score

import smtwt

ALGORITHMS = "iterated-local-search", "genetic-local-search"


def peer(binary: str, algorithm: str, case: Case, seed: int, time_limit: float) -> Answer:
    """Its sequence, at the cost that we find for it."""
    options = {"input": DATA / "cicirello" / case.name, "time-limit": time_limit, "seed": seed}
    options |= {"goal": int(case.reference), "verbosity-level": 1, "algorithm": algorithm}
    command = [binary, *(f"--{name}={value}" for name, value in options.items())]
    sequence = re.search(r"Sequence 0:(.*)", subprocess.check_output(command, text=True))[1]
    return Answer(smtwt.evaluate(case.problem, list(map(int, sequence.split()))).cost, False)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary")
    parser.add_argument("--time-limit", type=float, default=5)
    parser.add_argument("--every", type=int, default=1, metavar="K")
    arguments = parser.parse_args()
    cases, limit = load("cicirello")[:: arguments.every], arguments.time_limit
    solvers = {
        "auto": lambda case, seed: smtwt.solve(
            case.problem, time_limit=limit, target=case.reference, seed=seed
        ),
        **{x: partial(peer, arguments.binary, x, time_limit=limit) for x in ALGORITHMS},
    }
    print_header("solver", f"at the optimum, of {len(cases)}", "mean excess", "worst", "mean s")
    for name, solver in solvers.items():
        total = score([measure(solver, cases, 0)])
        excesses = f"{total.mean_excess:.2f}%", f"{total.worst_excess:.1f}%"
        print_row(name, f"{total.reached:g}", *excesses, f"{total.seconds:.2f}")


if __name__ == "__main__":
    main()
