"""Beyond the reach of brute force: the same problem, stated in other ways, has the same optimum.

So no plan for any statement may beat what is claimed for another.
"""

import numpy as np
import pytest

import smtwt

FORMS = {
    "plain": (40, {}),
    "release dates": (25, {"release_range": 0.5}),
    "earliness": (22, {"earliness": True, "release_range": 0.3}),
    "setups": (18, {"setup_severity": 0.4}),
    "families": (20, {"families": 3, "setup_cost": 2, "makespan_weight": 1}),
    "penalties": (20, {"late_penalty": 200, "deadline_share": 0.2}),
}
TIMES = "p", "d", "release", "deadline", "setup", "initial_setup"
BY_JOB = "p", "w", "d", "release", "deadline", "earliness_weight", "late_penalty", "family"
SCALE = 3


def arguments(problem):
    names = {*TIMES, *BY_JOB, "setup_cost", "makespan_weight"}
    return {name: value for name in names if (value := getattr(problem, name)) is not None}


def renumbered(given, order):
    changed = {name: given[name][order] for name in BY_JOB if np.ndim(given.get(name))}
    if "family" not in given:
        for name in "setup", "initial_setup":
            for axis in range(np.ndim(given.get(name))):
                changed[name] = changed.get(name, given[name]).take(order, axis)
    return given | changed


def scaled(given):
    """Every plan costs SCALE times as much.

    A deadline that no plan comes near has no common divisor with the other times, which keeps
    the ticks from being scaled back.
    """
    given = given | {name: given[name] * SCALE for name in {*TIMES, "late_penalty"} & given.keys()}
    far = SCALE * (given["p"].sum() // 2 + given["d"].max() // SCALE) + 1
    return given | {"deadline": np.fmin(given.get("deadline", np.nan), far)}


def with_rules_kept_by(given, plan, rng):
    n = len(plan.sequence)
    deadline = np.where(rng.random(n) < 0.2, plan.completion, given.get("deadline", np.nan))
    pairs = np.sort([rng.choice(n, 2, replace=False) for _ in range(n // 4)])
    return given | {"deadline": deadline, "precedences": plan.sequence[pairs]}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("seed", range(3))
def test_no_plan_beats_a_claimed_optimum_or_bound(form, seed):
    (n, options), rng = FORMS[form], np.random.default_rng(seed)
    given = arguments(smtwt.generate(n, seed=seed, **options))
    first = smtwt.solve(**given, method="exact")
    assert first.optimal
    for other, factor in (
        (renumbered(given, rng.permutation(n)), 1),
        (scaled(given), SCALE),
        (with_rules_kept_by(given, first, rng), 1),
    ):
        problem, optimum = smtwt.Problem(**other), factor * first.cost
        proved, found = (smtwt.solve(problem, method=name, seed=1) for name in ("exact", "auto"))
        assert proved.optimal and proved.cost == optimum
        assert max(found.lower_bound, smtwt.lower_bound(problem)) <= optimum <= found.cost
