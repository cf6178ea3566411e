"""Slow, obvious versions of what the core does fast."""

from itertools import permutations


def cost(problem, sequence):
    p, w, d = problem.p.tolist(), problem.w.tolist(), problem.d.tolist()
    clock = total = 0
    for job in sequence:
        clock += p[job]
        total += w[job] * max(0, clock - d[job])
    return total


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
