"""Small problems that are rich in ties, zeros and negative due dates."""

import numpy as np
from hypothesis import strategies as st

import smtwt


@st.composite
def plain_problems(draw, least=0, most=7):
    n = draw(st.integers(least, most))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    low = draw(st.sampled_from([0, 1]))
    p = rng.integers(low, draw(st.sampled_from([3, 10, 100, 10**7])) + 1, n)
    w = rng.integers(low, draw(st.sampled_from([1, 3, 10, 1000])) + 1, n)
    d = rng.integers(-p.sum() // 5, p.sum() * draw(st.sampled_from([0.3, 0.7, 1.2])) + 1, n)
    return smtwt.Problem(p, w, d)


problems = plain_problems


@st.composite
def with_sequence(draw, source):
    problem = draw(source)
    return problem, draw(st.permutations(range(len(problem))))
