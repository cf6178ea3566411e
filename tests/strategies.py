"""Small problems that are rich in ties, zeros and negative due dates."""

import itertools

import numpy as np
import obvious_shop
from hypothesis import reject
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


def shop_arguments(n, seed, strict=1.0):
    """Any mix of all options, in small whole numbers. `strict` scales how many jobs have rules."""
    rng = np.random.default_rng(seed)
    span = 5 * n + 5

    def draw(low, high, size=n):
        return rng.integers(low, high + 1, size).tolist()

    def some(values, share):
        return [value if rng.random() < share else None for value in values]

    def chance(share=0.4):
        return rng.random() < share

    given = {"p": draw(int(chance(0.7)), 5), "w": draw(0, 4), "d": some(draw(-2, span), 0.9)}
    kinds = int(rng.choice([n, 2, 3]))
    if kinds != n:
        given["family"] = draw(0, kinds - 1)
    options = {
        "setup": draw(0, 4, (kinds, kinds)),
        "initial_setup": draw(0, 3, kinds),
        "release": some(draw(0, span // 2), 0.7),
        "earliness_weight": draw(0, 3),
        "deadline": some(draw(span // 3, 2 * span), 0.5 * strict),
        "fixed_start": some(draw(0, span), 0.2 * strict),
        "late_penalty": draw(0, 12),
        "makespan_weight": int(rng.integers(4)),
        "pausable": [chance(0.6) for _ in range(n)],
    }
    given |= {name: value for name, value in options.items() if chance()}
    if chance():
        timed = "setup" in given and chance(0.6)
        given["setup_cost"] = int(rng.integers(4)) if timed else draw(0, 9, (kinds, kinds))
    if chance():
        ranking = rng.permutation(n).tolist()
        pairs = np.sort(rng.integers(n, size=(n, 2))).tolist()
        given["precedences"] = [(ranking[a], ranking[b]) for a, b in pairs if a != b]
    if chance(0.6):
        first, second = draw(0, 3, 2)
        given["calendar"] = {
            "breaks": [(first, first + int(rng.integers(1, 4))), (12 + second, 17)],
            "period": 17 + int(rng.integers(3)) if chance(0.7) else None,
            "lateness": "clock" if chance(0.6) else "working",
        }
    return given


def with_choices(given, seed):
    """Add any mix of optional jobs, contracts, curves, delays and forbidden changes."""
    rng, n, given = np.random.default_rng([seed, 3]), len(given["p"]), dict(given)
    span, coupled = 5 * n + 5, rng.random() < 0.4

    def some(low, high, share=0.6):
        values = rng.integers(low, high + 1, n).tolist()
        return [value if rng.random() < share else None for value in values]

    def curve():
        times = np.sort(rng.choice(np.repeat(range(-2, span), 2), rng.integers(1, 5), False))
        costs = rng.integers(20, size=len(times))
        costs = np.sort(costs) if coupled or rng.random() < 0.3 else costs
        if len(times) > 1 and times[-1] > times[-2]:
            costs[-1] = max(costs[-2:])
        return list(zip(times.tolist(), costs.tolist(), strict=True))

    options = {
        "rejection_cost": some(0, 30, rng.choice([0.5, 1])),
        "grace": some(0, 4),
        "late_step": some(1, 6),
        "late_cap": some(0, 30),
        "cost_curve": [curve() if rng.random() < 0.6 else None for _ in range(n)],
        "setup_before_release": False,
    }
    given |= {name: value for name, value in options.items() if rng.random() < 0.4}
    for name in "setup", "initial_setup":
        if name in given and rng.random() < 0.3:
            forbidden = rng.random(np.shape(given[name])) < 0.25
            given[name] = np.where(forbidden, np.inf, given[name]).tolist()
    if coupled:
        given.pop("earliness_weight", None)
        if rng.random() < 0.6:
            given["max_tardiness_weight"] = int(rng.integers(1, 5))
        if "precedences" in given:
            given["precedences"] = [(*x, int(rng.integers(7))) for x in given["precedences"]]
    return given


@st.composite
def shops_with_choices(draw, least=1, most=5, strict=1.0):
    n, seed = draw(st.integers(least, most)), draw(st.integers(0, 2**32))
    given = with_choices(shop_arguments(n, seed, strict), seed)
    return given, obvious_shop.Shop(given, 60 + 40 * n)


@st.composite
def shops(draw, least=1, most=5, strict=1.0):
    """The arguments, and their obvious model."""
    n = draw(st.integers(least, most))
    given = shop_arguments(n, draw(st.integers(0, 2**32)), strict)
    return given, obvious_shop.Shop(given, 60 + 32 * n)


def shop_problem(given):
    """Rejects the example if `Problem` itself finds the rules impossible."""
    try:
        return smtwt.Problem(**given)
    except smtwt.Infeasible:
        reject()


def all_plans(problem):
    """Every one that keeps the rules."""
    jobs = range(len(problem))
    for count in [len(jobs)] if problem.rejection_cost is None else range(len(jobs) + 1):
        for order in itertools.permutations(jobs, count):
            try:
                yield smtwt.evaluate(problem, list(order))
            except ValueError:  # it breaks a rule, or lacks a job that must run
                continue


def alone(given, jobs):
    """The obvious model of these jobs, numbered in this order, none of which may be left out."""
    kept = {name: values for name, values in given.items() if name != "rejection_cost"}
    for name, values in kept.items():
        if name == "precedences":
            arcs = [arc for arc in values if {*arc[:2]} <= {*jobs}]
            kept[name] = [(jobs.index(i), jobs.index(j), *delay) for i, j, *delay in arcs]
        elif name in ("setup", "setup_cost", "initial_setup") and "family" in given:
            continue
        elif name in ("setup", "setup_cost") and isinstance(values, list):
            kept[name] = [[values[i][j] for j in jobs] for i in jobs]
        elif isinstance(values, list):
            kept[name] = [values[job] for job in jobs]
    return obvious_shop.Shop(kept, 60 + 40 * len(given["p"]))
