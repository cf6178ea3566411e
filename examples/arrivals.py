"""A machine that plans again whenever a job arrives, beside one that follows a dispatching rule.

python examples/arrivals.py

Neither knows of a job before its release, and neither interrupts a job that has begun.
"""

from collections.abc import Callable

import numpy as np

import smtwt

# From the problem, the queue, the job that arrives and the time when the machine is free: a queue.
Policy = Callable[[smtwt.Problem, list[int], int, float], list[int]]

LOOK_AHEAD = 2  # in mean durations; the usual value for one machine


def generate(jobs: int, load: float = 0.9, seed: int = 0) -> smtwt.Problem:
    """Jobs that arrive at random, and keep the machine busy for this share of the time."""
    random = np.random.default_rng(seed)
    p, w = random.integers(1, 101, jobs), random.integers(1, 11, jobs)
    release = random.exponential(p.mean() / load, jobs).cumsum().round()
    return smtwt.Problem(p, w, release + p + random.integers(0, 400, jobs), release=release)


def dispatch(problem: smtwt.Problem, queue: list[int], job: int, free: float) -> list[int]:
    """Vepsalainen and Morton's apparent tardiness cost: the most urgent job always goes next."""
    left, order = np.array([*queue, job]), []
    while len(left):
        p, w, d = problem.p[left], problem.w[left], problem.d[left]
        urgency = w / p * np.exp(-np.maximum(d - p - free, 0) / (LOOK_AHEAD * p.mean()))
        order.append(int(left[urgency.argmax()]))
        left, free = left[left != order[-1]], free + problem.p[order[-1]]
    return order


def insert(problem: smtwt.Problem, queue: list[int], job: int, free: float) -> list[int]:
    """The new job takes its cheapest place, and the others keep their order."""
    waiting = problem.subset([*queue, job]).replace(release=free)
    place, _ = smtwt.Evaluator(waiting, range(len(queue))).best_insertion(len(queue))
    return [*queue[:place], job, *queue[place:]]


def replan(problem: smtwt.Problem, queue: list[int], job: int, free: float) -> list[int]:
    """The best order for all jobs that wait."""
    jobs = [*queue, job]
    waiting = problem.subset(jobs).replace(release=free)
    return [jobs[each] for each in smtwt.solve(waiting).sequence]


def simulate(problem: smtwt.Problem, policy: Policy) -> dict[int, float]:
    """The start of each job, in the order in which they ran."""
    assert problem.release is not None
    starts: dict[int, float] = {}
    queue: list[int] = []
    free = 0.0

    def work_until(time: float) -> None:
        nonlocal free
        while queue and free < time:
            job = queue.pop(0)
            starts[job], free = free, free + float(problem.p[job])

    for job in np.argsort(problem.release, kind="stable").tolist():
        now = float(problem.release[job])
        work_until(now)
        free = max(free, now)
        queue = policy(problem, queue, job, free)
    work_until(np.inf)
    return starts


def main() -> None:
    problem = generate(2000)
    for policy in dispatch, insert, replan:
        starts = simulate(problem, policy)
        ends = problem.p + [starts[job] for job in range(len(problem))]
        print(f"{policy.__name__}: cost {problem.w @ np.maximum(ends - problem.d, 0):,.0f}")


if __name__ == "__main__":
    main()
