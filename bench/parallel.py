"""Threads beside processes, a large batch, memory over many calls, and `pbm` on MPI ranks."""

import argparse
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import fmean

from instances import load
from scores import print_header, print_row

import smtwt


def search(threads: int) -> None:
    problem = smtwt.generate(120, seed=1)
    smtwt.solve(problem, method="ils", max_iterations=10_000, threads=threads)


def search_with_setups(threads: int) -> None:
    """Its rounds vary in length, so two workers on different paths may finish far apart."""
    problem = smtwt.generate(60, setup_severity=0.5, seed=1)
    smtwt.solve(problem, method="ils", max_iterations=12_000, threads=threads)


def batch(threads: int) -> None:
    problems = [smtwt.generate(50, seed=seed) for seed in range(100)]
    smtwt.solve_many(problems * threads, threads=threads)


def seconds(call, *arguments) -> float:
    started = time.perf_counter()
    call(*arguments)
    return time.perf_counter() - started


def throughput() -> None:
    print_header("best of 3", "two processes, s", "two threads, s", "throughput")
    with ProcessPoolExecutor(2) as pool:
        for task in search, search_with_setups, batch:
            runs = [(max(pool.map(seconds, [task] * 2, [1, 1])), seconds(task, 2)) for _ in "123"]
            apart, together = map(min, zip(*runs, strict=True))
            print_row(task.__name__, f"{apart:.2f}", f"{together:.2f}", f"{apart / together:.0%}")


def small_problems() -> None:
    levels = (0.2, 0.4, 0.6, 0.8, 1.0)
    problems = [
        smtwt.generate(
            20, tardiness_factor=levels[k % 5], due_date_range=levels[k // 5 % 5], seed=k
        )
        for k in range(10_000)
    ]
    started = time.perf_counter()
    results = smtwt.solve_many(problems, threads=2)
    taken, proved = time.perf_counter() - started, sum(result.optimal for result in results)
    print(f"\n10,000 problems of 20 jobs on two threads: {taken:.1f} s, {proved} proved optimal")


def memory() -> None:
    problem, peaks = smtwt.generate(8, seed=1), []
    for call in range(100_001):
        smtwt.solve(problem.p, problem.w, problem.d, seed=call)
        if call in (1000, 100_000):
            peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000)
    print(f"Peak memory after 1,000 and 100,000 calls: {peaks[0]:.1f} and {peaks[1]:.1f} MB\n")


def one_rank() -> None:
    from mpi4py import MPI

    cases = [case for case in load("cicirello")[::12] if case.reference]
    results = [
        smtwt.solve(case.problem, method="pbm", rounds=20, comm=MPI.COMM_WORLD) for case in cases
    ]
    if MPI.COMM_WORLD.rank == 0:
        ours, paper = (
            fmean(
                100 * (cost / case.reference - 1) for cost, case in zip(costs, cases, strict=True)
            )
            for costs in ([each.cost for each in results], [case.paper for case in cases])
        )
        runtime, n = fmean(each.runtime for each in results), len(cases[0].problem)
        cells = f"{ours:.2f}%", f"{paper:.2f}%", f"{runtime:.2f}", 4 * (n * n + 1)
        print_row(MPI.COMM_WORLD.size, *cells)


def ranks() -> None:
    print_header("ranks", "mean excess", "the paper's", "s an instance", "bytes of the table")
    launcher = [str(Path(sys.executable).with_name("mpiexec")), "-localhost", "127.0.0.1"]
    for count in "124":
        subprocess.run([*launcher, "-n", count, sys.executable, __file__, "one_rank"], check=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "parts", nargs="*", default=["memory", "throughput", "small_problems", "ranks"]
    )
    for part in parser.parse_args().parts:
        globals()[part]()
