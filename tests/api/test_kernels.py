"""The public building blocks, with optional jobs and the other costs and choices."""

import math
from itertools import product

import obvious
import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from strategies import shops_with_choices

import smtwt
from smtwt import kernels


def cost_of(problem, sequence):
    try:
        return smtwt.evaluate(problem, sequence).cost
    except smtwt.Infeasible:
        return math.inf


@settings(max_examples=150)
@given(shops_with_choices(2, 6, strict=0.3), st.sampled_from([1, 0.9182736455463728]))
def test_moves_cost_what_evaluate_finds(case, scale):
    """Also where the durations have so many digits that the search rounds them."""
    durations = [each * scale**job for job, each in enumerate(case[0]["p"])]
    try:
        plan = smtwt.solve(**case[0] | {"p": durations}, method="edd")
    except smtwt.Infeasible:
        reject()
    problem, sequence = plan.problem, plan.sequence.tolist()
    assert kernels.cost(problem, sequence) == plan.cost
    for i, j in product(range(len(sequence)), repeat=2):
        for delta, move, twin in (
            (kernels.swap_delta, kernels.swap_mutation, obvious.swapped),
            (kernels.insert_delta, kernels.insert_mutation, obvious.inserted),
        ):
            moved = twin(sequence, i, j)
            assert move(sequence, i, j).tolist() == moved
            change = cost_of(problem, moved) - plan.cost
            assert delta(problem, sequence, i, j) == pytest.approx(change, abs=1e-9)


def test_parents_may_lack_the_same_jobs():
    children = kernels.one_point_crossover([7, 2, 5, 0], [0, 5, 7, 2], 1)
    assert [each.tolist() for each in children] == [[7, 0, 5, 2], [0, 7, 2, 5]]


OPTIONAL = smtwt.Problem([1, 2], 1, 0, rejection_cost=[None, 1])


@pytest.mark.parametrize(
    ("kernel", "arguments", "message"),
    [
        (kernels.one_point_crossover, ([0, 3], [0, 2], 1), "same jobs, but only one has job 2"),
        (kernels.swap_mutation, ([4, 4], 0, 1), "repeats job 4"),
        (kernels.swap_mutation, ([4, -1], 0, 1), r"sequence\[1\] must be a job number"),
        (kernels.insert_mutation, ([], 0, 0), "the sequence is empty"),
        (kernels.swap_delta, (OPTIONAL, [0], 0, 1), "j must be at most 0"),
        (kernels.cost, (OPTIONAL, [1]), "job 0 is missing"),
        (kernels.decode, (OPTIONAL, [0, 1]), "needs the plain problem"),
    ],
)
def test_what_they_cannot_do_is_refused(kernel, arguments, message):
    with pytest.raises(ValueError, match=message):
        kernel(*arguments)
