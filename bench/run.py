"""Run methods and peers over a benchmark set.

python bench/run.py wt100 auto ts ts:intensify=adjacent cpsat didp --peer-time 2
"""

import argparse
import ast
from collections.abc import Callable
from statistics import fmean

from instances import Case, load
from peers import PEERS
from scores import ROUNDING, Answer, measure, print_header, print_row, score

import smtwt


def parse_method(text: str) -> tuple[str, dict[str, object]]:
    """From "sa:starts=1,levels=50"."""
    name, _, rest = text.partition(":")
    options = {}
    for key, _, value in (pair.partition("=") for pair in rest.split(",") if pair):
        try:
            options[key] = ast.literal_eval(value)
        except ValueError:
            options[key] = value
    return name, options


def by_size(case: Case) -> float:
    return 1 if len(case.problem) <= 50 else 2 if len(case.problem) <= 200 else 5


def contestant(
    text: str, arguments: argparse.Namespace
) -> Callable[[Case, int], smtwt.Result | Answer]:
    if text in PEERS:
        return lambda case, seed: PEERS[text](case.problem, arguments.peer_time, seed)
    name, options = parse_method(text)
    return lambda case, seed: smtwt.solve(
        case.problem,
        method=name,
        seed=seed,
        target=case.reference + ROUNDING if arguments.target else None,
        **{"time_limit": by_size(case) if arguments.by_size else arguments.time_limit, **options},
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("set", help="a folder of the data, or how the instances' names begin (wt40)")
    add("methods", nargs="+", help=f"name, name:option=value,... or a peer: {', '.join(PEERS)}")
    add("--seeds", type=int, default=1, help="runs of each of our methods; a peer runs once")
    add("--time-limit", type=float)
    add("--by-size", action="store_true", help="1 s up to 50 jobs, 2 s up to 200, and then 5 s")
    add("--peer-time", type=float, default=2.0, help="the peers' time limit")
    add("--target", action="store_true", help="stop on reaching the reference value")
    add("--every", type=int, default=1, metavar="K", help="take every Kth instance")
    add("--misses", action="store_true", help="list the runs that end off the reference value")
    add("--paper", action="store_true", help="measure against the paper's values instead")
    arguments = parser.parse_args()

    cases = load(arguments.set)[:: arguments.every]
    if arguments.paper:
        cases = [case._replace(reference=case.paper) for case in cases]
    reached = f"reached, of {len(cases)}"
    print_header("method", reached, "proved", "mean excess", "worst", "mean gap", "mean time")
    misses, costs = [], {}
    for text in arguments.methods:
        seeds = range(1 if text in PEERS else arguments.seeds)
        runs = [measure(contestant(text, arguments), cases, seed) for seed in seeds]
        outcomes, total = [outcome for run in runs for outcome in run], score(runs)
        gaps = [outcome.gap for outcome in outcomes if outcome.gap is not None]
        print_row(
            text,
            f"{total.reached:.4g}",
            f"{total.proved:.4g}",
            f"{total.mean_excess:.4f}%",
            f"{total.worst_excess:.3f}%",
            f"{100 * fmean(gaps):.3f}%" if len(gaps) == len(outcomes) else "",
            f"{1000 * total.seconds:.2f} ms",
        )
        costs[text] = [outcome.cost for outcome in runs[0]]
        misses += [(text, outcome) for outcome in outcomes if outcome.excess]
    first = arguments.methods[0]
    for peer in PEERS.keys() & costs.keys() - {first}:
        worse = sum(ours > theirs for ours, theirs in zip(costs[first], costs[peer], strict=True))
        print(f"{first} is worse than {peer} on {worse} of {len(cases)}")
    for text, outcome in misses if arguments.misses else ():
        print(text, outcome.case.name, outcome.cost, f"{outcome.excess:+.4f}%")


if __name__ == "__main__":
    main()
