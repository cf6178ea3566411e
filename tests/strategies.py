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


@st.composite
def problems(draw, least=0, most=7):
    """Any combination of the options. Setups are neither symmetric nor metric."""
    plain = draw(plain_problems(least, most))
    rng, n = np.random.default_rng(draw(st.integers(0, 2**32))), len(plain)
    longest, d, options = plain.p.max(initial=0) + 2, plain.d, {}
    kinds = draw(st.sampled_from([None, n, 1, 2, 3]))
    if kinds is not None:
        if kinds != n:
            options["family"] = rng.integers(kinds, size=n)
        if draw(st.integers(0, 4)):
            options["setup"] = rng.integers(longest, size=(kinds, kinds))
        if draw(st.booleans()):
            options["initial_setup"] = rng.integers(longest, size=kinds)
    if draw(st.booleans()):
        options["release"] = rng.integers(-1, plain.p.sum() + 1, n)
    if draw(st.booleans()):
        options["earliness_weight"] = rng.integers(4, size=n)
        d = draw(st.sampled_from([d, 2 * d, d.sum() // max(n, 1)]))
    return smtwt.Problem(plain.p, plain.w, d, **options)


@st.composite
def with_sequence(draw, source):
    problem = draw(source)
    return problem, draw(st.permutations(range(len(problem))))
