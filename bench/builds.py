"""Set this build beside another: the same seeded results, and the same speed.

python bench/builds.py results OTHER_PYTHON
python bench/builds.py speed OTHER_PYTHON --rounds 5

OTHER_PYTHON is an interpreter that has the other build installed. The two are timed in turns.
"""

import argparse
import json
import sys
import time
import zlib
from collections.abc import Callable, Iterator
from statistics import median

import calls
from beside import output
from books import book
from instances import load
from scores import print_header, print_row

import smtwt

OWN = "auto", "ils", "exact", "ts"
FORMS = {
    "plain": {},
    "releases": {"release_range": 0.4},
    "setups": {"setup_severity": 0.5},
    "families": {"families": 4, "release_range": 0.2},
    "earliness": {"earliness": True},
    "everything": {"families": 3, "release_range": 0.3, "earliness": True},
}


def problems() -> Iterator[tuple[str, smtwt.Problem]]:
    for n in 9, 30, 220:
        for form, options in FORMS.items():
            yield f"{form} {n}", smtwt.generate(n, seed=n, **options)
        jobs = smtwt.generate(n, seed=n)
        yield f"common {n}", smtwt.Problem(jobs.p, jobs.w, 20 * n, earliness_weight=jobs.w[::-1])
        yield f"rounded {n}", smtwt.Problem(jobs.p * 3.14159**0.5, jobs.w, jobs.d * 3**0.5)
        yield f"shifts {n}", book(n, families=4, load=0.7, shifts=True)
    yield "a long book", book(450)


def results() -> dict[str, object]:
    """Every method on every form, alone and on two threads; on long problems, ours alone."""
    solvers = {name: kind() for name, kind in smtwt.methods().items()}
    for name in "descent", "sa", "ta", "ts":
        solvers[f"{name}, binary"] = smtwt.methods()[name](encoding="binary")
    found: dict[str, object] = {}
    for label, problem in problems():
        for name, solver in solvers.items():
            for threads in 1, 2:
                limit = 2 if name == "pbm" else None if len(problem) < 10 and name in OWN else 6
                if name not in OWN and len(problem) > (9 if name == "pbm" else 30):
                    continue  # the papers' iterations are long
                if name == "exact" and limit and threads > 1:
                    continue  # the helper searches until the first worker is done
                key = f"{label}, {name}, {threads} thread(s)"
                try:
                    result = solver.solve(problem, seed=5, threads=threads, max_iterations=limit)
                except ValueError as error:
                    found[key] = str(error)
                    continue
                facts = result.cost, result.lower_bound, result.iterations, result.stop_reason
                found[key] = [*facts, zlib.crc32(result.sequence.tobytes())]
    return found


def milliseconds(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    call()
    return 1000 * (time.perf_counter() - started)


def speed() -> dict[str, object]:
    found: dict[str, object] = {}
    for method in "auto", "ts", "edd":
        found[f"10 jobs, {method}, µs"] = calls.median_time("plain", 10, calls.solving(method))
    cases = [case.problem for case in load("wt100")]
    for method in "ts", "ils", "exact":
        found[f"wt100, every fifth, {method}, ms"] = milliseconds(
            lambda name=method: [smtwt.solve(each, method=name) for each in cases[::5]]
        )
    for dated in False, True:
        found[f"a million rows{' with dates' * dated}, s"] = calls.reading_time(10**6, dated)
    found["import, ms"] = calls.import_time()
    return found


def run(python: str, task: str) -> dict[str, object]:
    return json.loads(output(python, "builds.py", task))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=["results", "speed"])
    parser.add_argument("other", nargs="?", help="without it, print this build's figures as JSON")
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()
    if arguments.other is None:
        print(json.dumps({"results": results, "speed": speed}[arguments.task]()))
    elif arguments.task == "results":
        theirs, ours = run(arguments.other, "results"), run(sys.executable, "results")
        changed = [key for key in theirs if theirs[key] != ours[key]]
        for key in changed:
            print(f"{key}: {theirs[key]} became {ours[key]}")
        print(f"{len(changed)} of {len(theirs)} results differ")
    else:
        pythons = [arguments.other, sys.executable] * arguments.rounds
        runs = [run(python, "speed") for python in pythons]
        print_header("least (median)", "the other", "this", "ratio of the least")
        for key in runs[0]:
            theirs, ours = ([each[key] for each in runs[side::2]] for side in (0, 1))
            figures = (f"{min(each):.4g} ({median(each):.4g})" for each in (theirs, ours))
            print_row(key, *figures, f"{min(ours) / min(theirs):.2f}")


if __name__ == "__main__":
    main()
