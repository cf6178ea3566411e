"""Slow, obvious versions of what the core does fast."""

import math
from itertools import permutations


def setup(problem, before, job):
    """`before` is None for the first job."""
    table = problem.initial_setup if before is None else problem.setup
    if table is None or table.ndim == 0:
        return 0 if table is None else table.item()
    place = [job] if before is None else [before, job]
    return table[tuple(place if problem.family is None else problem.family[place])].item()


def column(problem, name):
    values = getattr(problem, name)
    return [0] * len(problem) if values is None else values.tolist()


def cost(problem, sequence):
    """Some best timing starts every run of jobs at a release date, or ends one of them when due."""
    p, w, d = problem.p.tolist(), problem.w.tolist(), problem.d.tolist()
    release, early = column(problem, "release"), column(problem, "earliness_weight")
    ends, clock, before = [], 0, None  # without any idle time
    for job in sequence:
        clock += setup(problem, before, job) + p[job]
        ends.append((job, clock))
        before = job
    waits = {0} | {release[job] + p[job] - end for job, end in ends}
    waits |= {d[job] - end for job, end in ends if any(early)}
    least = {wait: 0 for wait in sorted(waits) if wait >= 0}  # by the idle time so far
    for job, end in ends:
        best = math.inf
        for wait in least:
            best, lateness = min(best, least[wait]), end + wait - d[job]
            own = max(w[job] * lateness, -early[job] * lateness)
            least[wait] = best + own if wait >= release[job] + p[job] - end else math.inf
    return min(least.values())


def optimum(problem):
    return min(cost(problem, order) for order in permutations(range(len(problem))))


def swapped(sequence, i, j):
    result = list(sequence)
    result[i], result[j] = result[j], result[i]
    return result


def inserted(sequence, i, j):
    result = list(sequence)
    result.insert(j, result.pop(i))
    return result


def rotated(sequence, first, middle, end):
    sequence = list(sequence)
    return sequence[:first] + sequence[middle:end] + sequence[first:middle] + sequence[end:]


def adjacent_descent(problem, sequence):
    """Make the leftmost swap of neighbours that gains or ties towards due-date order, and again."""
    sequence = list(sequence)
    while True:
        for i in range(len(sequence) - 1):
            other = swapped(sequence, i, i + 1)
            change = cost(problem, other) - cost(problem, sequence)
            if change < 0 or (change == 0 and problem.d[other[i]] < problem.d[sequence[i]]):
                sequence = other
                break
        else:
            return sequence
