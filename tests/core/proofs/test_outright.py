"""The quick proofs, with their rules of dominance, agree with a programme that has none."""

import pickle
from itertools import permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import smtwt
from smtwt._core.base.control import Control
from smtwt._core.forms import evaluator_of
from smtwt._core.proofs.subsets import SubsetProof

FORMS = (
    "release", "deadline", "precedences", "calendar", "family", "setup", "earliness_weight",
    "setup_cost", "makespan_weight", "late_penalty",
)  # fmt: skip


@st.composite
def tied_problems(draw, most):
    """In a narrow range of numbers, so that there are many ties."""
    n, rng = draw(st.integers(2, most)), np.random.default_rng(draw(st.integers(0, 2**32)))
    top, forms = (
        draw(st.sampled_from([2, 4, 30])),
        draw(st.sets(st.sampled_from(FORMS), max_size=3)),
    )
    p, ranks = rng.integers(rng.integers(2), top + 1, n), rng.permutation(n)
    span, kinds = p.sum() + 1, 2 if "family" in forms else n
    options = {
        "release": rng.integers(span // 2 + 1, size=n),
        "deadline": np.where(rng.random(n) < 0.3, rng.integers(span // 2, 2 * span, n), np.nan),
        "precedences": ranks[
            [x for x in np.sort(rng.integers(n, size=(3, 2))) if x[0] < x[1]] or [[0, 1]]
        ],
        "calendar": smtwt.Calendar([(top, 2 * top)], 3 * top, rng.choice(["clock", "working"])),
        "family": rng.integers(2, size=n),
        "setup": rng.integers(top, size=(kinds, kinds)),
        "setup_cost": rng.integers(9, size=(kinds, kinds)),
        "makespan_weight": 2,
        "late_penalty": top * rng.integers(2, size=n),
        "earliness_weight": rng.integers(3, size=n),
    }
    chosen = {name: options[name] for name in forms | ({"setup"} if "family" in forms else set())}
    return smtwt.Problem(
        p, rng.integers(min(top, 5) + 1, size=n), rng.integers(-1, span, n), **chosen
    )


@settings(max_examples=3000)
@given(tied_problems(10))
def test_they_find_the_optimum(problem):
    jobs, control = problem._ticks.stated, Control(len(problem))
    SubsetProof(evaluator_of(jobs, control)).prove(1e9)
    if control.best_cost >= jobs.big_m:
        with pytest.raises(smtwt.Infeasible) as caught:
            smtwt.solve(problem)
        assert caught.value.proved and caught.value.jobs
    else:
        result = smtwt.solve(problem)
        assert result.optimal and result.cost == problem._ticks.cost(control.best_cost)
        assert result.cost == smtwt.evaluate(problem, result.sequence).cost


@settings(max_examples=300)
@given(tied_problems(5).filter(lambda x: x.setup is not None and x._ticks.jobs.regular))
def test_of_the_cheapest_plans_one_with_the_least_setup_time_is_taken(problem):
    evaluator = evaluator_of(problem._ticks.stated)
    orders = (evaluator.repaired(np.intc(x)) for x in permutations(range(len(problem))))
    best = min((evaluator.cost_of(x), evaluator.setup_time(x)) for x in orders)
    if best[0] < evaluator.jobs.big_m:
        assert evaluator.setup_time(np.intc(smtwt.solve(problem).sequence)) == best[1]


def test_a_shorter_job_does_not_go_first_while_others_wait_for_their_releases():
    p, w = [2, 24, 29, 21, 7, 3, 27, 30, 27], [2, 2, 0, 2, 4, 4, 4, 3, 4]
    d, release = [68, 41, 143, 167, 86, 119, 35, 7, 111], [69, 61, 24, 63, 45, 64, 20, 82, 29]
    best = smtwt.evaluate(smtwt.Problem(p, w, d, release=release), [6, 8, 0, 4, 7, 5, 1, 3, 2])
    assert smtwt.solve(best.problem).cost == best.cost


def test_many_equal_jobs_take_no_longer():
    result = smtwt.solve([3] * 24, 2, 20)
    assert result.optimal and result.iterations == 1


def test_the_quick_call_gives_what_a_run_does():
    problem = smtwt.generate(10, seed=3)
    quick, run = smtwt.solve(problem, seed=4), smtwt.solve(problem, seed=4, max_iterations=9)
    for name in "cost", "optimal", "lower_bound", "stop_reason", "iterations", "seed", "method":
        assert getattr(quick, name) == getattr(run, name)
    assert quick.sequence.tolist() == run.sequence.tolist()
    assert (quick.history[-1].cost, quick.bound_history[-1].lower_bound) == (run.cost, run.cost)
    assert pickle.loads(pickle.dumps(quick)) == quick


@pytest.mark.parametrize(
    "look", [str, repr, lambda x: x.args[0], lambda x: str(pickle.loads(pickle.dumps(x)))]
)
def test_an_error_finds_its_cause_when_it_is_first_looked_at(look):
    with pytest.raises(smtwt.Infeasible) as caught:
        smtwt.solve([2, 2, 1], 1, 0, deadline=[3, 3, None])
    assert "job 0 and job 1 need 4 by time 3" in look(caught.value)
    assert caught.value.jobs == (0, 1) and caught.value.result.violations
