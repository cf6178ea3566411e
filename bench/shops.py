"""The shop's rules: tiny problems, the public sets beside PyJobShop, and a very large book.

python bench/shops.py small peer large
"""

import json
import resource
import sys
import time

from books import book
from instances import DATA, load, replaced
from pyjobshop_peer import pyjobshop
from scores import print_header, print_row

import smtwt

OUR_SECONDS, PEER_SECONDS = 0.5, 10
SAMPLES = {
    "tsptw-cost": slice(2, None, 8),
    "tsptw-makespan": slice(3, None, 8),
    "sop": slice(3, None, 5),
    "airland": slice(2, 7, 2),
    "shift": slice(0, 6),
}


def small() -> None:
    cases = list(map(json.loads, (DATA / "shop" / "small.jsonl").read_text().splitlines()))
    right, started = 0, time.perf_counter()
    for case in cases:
        try:
            result = smtwt.solve(**case["problem"])
            right += result.optimal and result.cost == case["optimum"]
        except smtwt.Infeasible as error:
            right += error.proved and case["optimum"] is None
    print(f"{right} of {len(cases)} proved rightly, in {time.perf_counter() - started:.2f} s")


def peer() -> None:
    """Penalties are left out for both, since PyJobShop has one weight for all of a job's costs."""
    print_header("set", "instance", "jobs", "smtwt", "PyJobShop")
    for name, sample in SAMPLES.items():
        for case in load(name)[sample]:
            problem = replaced(case.problem, late_penalty=None)
            ours = smtwt.solve(problem, time_limit=OUR_SECONDS).cost
            theirs = pyjobshop(problem, PEER_SECONDS)
            print_row(name, case.name, len(problem), f"{ours:.8g}", f"{theirs:.8g}")


def large() -> None:
    print_header("load", "best rule", "auto", "s", "MB")
    for load_ in 0.6, 0.8:
        problem = book(100_000, families=20, load=load_, shifts=True)
        rules = "edd", "spt", "wspt", "bwf", "au", "covert", "mdr"
        best = min(smtwt.solve(problem, method=rule, time_limit=10).cost for rule in rules)
        result = smtwt.solve(problem, time_limit=10)
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        print_row(load_, f"{best:.3g}", f"{result.cost:.3g}", f"{result.runtime:.3f}", memory)


if __name__ == "__main__":
    for part in sys.argv[1:]:
        {"small": small, "peer": peer, "large": large}[part]()
