"""The decoder follows the nine steps of Crauwels, Potts and Van Wassenhove."""

import numpy as np
import obvious
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import plain_problems

import smtwt
from smtwt import kernels


def eight_steps(p, w, d, bits):
    n = len(p)
    ratio = [p[j] / w[j] for j in range(n)]
    swpt = sorted(range(n), key=lambda j: (ratio[j], d[j]))
    E, L1, t = [], [], 0
    for j in sorted((j for j in swpt if bits[j]), key=d.__getitem__):  # steps 1 and 2
        if t + p[j] <= d[j]:
            E.append(j)
            t += p[j]
        else:
            L1.append(j)
    L, L0 = [j for j in swpt if j in L1], [j for j in swpt if not bits[j]]  # step 3
    s, latest = {}, np.inf
    for j in reversed(E):
        latest = s[j] = min(latest, d[j]) - p[j]
    R = 2 * n * max(ratio) / sum(ratio[j] for j in swpt)

    def value(*jobs):  # of the first and the last, with the early job at no cost
        ends = t + np.cumsum([p[j] for j in jobs])
        return sum(w[j] * (end - d[j]) for j, end in zip(jobs, ends, strict=True) if j != e)

    sequence, t = [], 0
    while E:
        if not L:
            L, L0 = L0, []
        e = h = E[0]
        close = [j for j in L if t + p[j] > d[j] and ratio[j] <= R * ratio[L[0]]]
        if s[e] != t and close:  # step 4
            j = close[0]
            after = [k for k in L[L.index(j) + 1 :] if d[k] < t + p[k] <= s[e]]
            if t + p[j] <= s[e]:  # step 5
                both = [k for k in after if t + p[j] + p[k] <= s[e]]
                better = [
                    k
                    for k in after
                    if (value(k) > value(j) if k in both else value(k, e, j) <= value(j, e, k))
                ]
                h = [*better, j][0]
            else:  # step 6
                h = next((k for k in after if value(k, e, j) < value(e, j, k)), e)
        (E if h == e else L).remove(h)  # steps 7 and 8
        sequence.append(h)
        t += p[h]
    return sequence + [j for j in swpt if j in L + L0]


def test_the_papers_example():
    problem = smtwt.Problem([10, 7, 5, 9, 6], [10, 6, 3, 5, 3], [22, 30, 17, 8, 0])
    before = kernels.decode(problem, [0, 1, 1, 0, 0], descend=False)
    after = kernels.decode(problem, [False, True, True, False, False])
    assert ((before + 1).tolist(), kernels.cost(problem, before)) == ([4, 3, 2, 1, 5], 206)
    assert ((after + 1).tolist(), kernels.cost(problem, after)) == ([4, 3, 1, 2, 5], 142)


@settings(max_examples=400)
@given(plain_problems(1, 20), st.randoms(use_true_random=True))
def test_the_decoder_matches_a_transcription(problem, random):
    assume(problem.p.any())
    problem = smtwt.Problem(problem.p, np.maximum(problem.w, 1), problem.d)
    bits = [random.randrange(2) for _ in range(len(problem))]
    expected = eight_steps(problem.p.tolist(), problem.w.tolist(), problem.d.tolist(), bits)
    assert kernels.decode(problem, bits, descend=False).tolist() == expected
    assert kernels.decode(problem, bits).tolist() == obvious.adjacent_descent(problem, expected)
