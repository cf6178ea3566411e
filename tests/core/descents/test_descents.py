"""The tuned descents end where slow ones say that they should."""

import os
import subprocess
import sys
from itertools import permutations

import numpy as np
import obvious
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import plain_problems, problems, with_sequence

import smtwt
from smtwt._core.base.control import Control
from smtwt._core.descents.block_descent import BlockDescent
from smtwt._core.forms import adjacent_descent, move_evaluator, strongest_descent


@given(with_sequence(plain_problems(2, 24)))
def test_no_swap_or_insertion_improves_on_the_strongest_descent(case):
    problem, sequence = case
    order = np.array(sequence, np.intc)
    ticks = strongest_descent(problem._ticks.jobs, Control(len(problem))).improve(order)
    cost = obvious.cost(problem, order)
    assert sorted(order) == sorted(sequence)
    assert problem._ticks.cost(ticks) == cost <= obvious.cost(problem, sequence)
    for i, j in permutations(range(len(problem)), 2):
        assert obvious.cost(problem, obvious.swapped(order, i, j)) >= cost
        assert obvious.cost(problem, obvious.inserted(order, i, j)) >= cost


@given(with_sequence(plain_problems(2, 12)), st.randoms(use_true_random=True))
def test_adjacent_descent_is_the_obvious_one_however_much_it_remembers(case, random):
    problem, sequence = case
    descent = adjacent_descent(problem._ticks.jobs, Control(len(problem)))
    for _ in range(4):
        order = np.array(sequence, np.intc)
        cost = problem._ticks.cost(descent.improve(order))
        assert order.tolist() == obvious.adjacent_descent(problem, sequence)
        assert cost == obvious.cost(problem, order)
        sequence = obvious.swapped(order, *random.sample(sequence, 2))


@settings(max_examples=300)
@given(with_sequence(problems(2, 30)))
def test_descents_on_every_form_return_the_true_cost(case):
    problem, sequence = case
    for make in strongest_descent, adjacent_descent:
        order = np.array(sequence, np.intc)
        ticks = make(problem._ticks.jobs, Control(len(problem))).improve(order)
        assert sorted(order) == sorted(sequence)
        cost = obvious.cost(problem, order)
        assert problem._ticks.cost(ticks) == cost <= obvious.cost(problem, sequence)


def test_every_instruction_set_gives_the_same_results(tmp_path):
    script = """if True:
        import smtwt
        for scale in 1, 100003:  # in 32 bits, and in doubles
            jobs = smtwt.generate(70, seed=scale)
            result = smtwt.solve(jobs.p * scale + 1, jobs.w, jobs.d * scale)
            print(result.sequence, result.lower_bound, [step.cost for step in result.history])
    """
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script], cwd=tmp_path, env={**os.environ, "SMTWT_PORTABLE": flag}
        )
        for flag in "01"
    )
    assert first == second != b""


def test_setups_of_a_family_without_jobs_are_never_looked_up_by_job():
    """The sanitizers would see a read past the end of the small matrix."""
    jobs = smtwt.generate(40, release_range=0.3, seed=1)
    plain = {"p": jobs.p, "w": jobs.w, "d": jobs.d, "release": jobs.release, "method": "ils"}
    unused = smtwt.solve(**plain, setup=[[0, 5], [0, 0]], family=0, rounds=50)
    assert unused.cost == obvious.cost(jobs, unused.sequence)


def test_a_chain_finds_a_hidden_tour_that_single_moves_miss():
    found = {True: 0, False: 0}
    for seed in range(10):
        rng = np.random.default_rng(seed)
        setup, tour = rng.integers(1, 100, (30, 30)), rng.permutation(30)
        setup[tour[:-1], tour[1:]] = 0
        problem = smtwt.Problem([1] * 30, 0, 0, setup=setup, setup_cost=1, precedences=[tour[:2]])
        for chains in found:
            order, jobs = np.arange(30, dtype=np.intc), problem._ticks.jobs
            descent = BlockDescent(move_evaluator(jobs), chains)
            cost = [descent.improve(order) for _ in range(5)][-1]
            assert cost == smtwt.evaluate(problem, order).cost
            found[chains] += cost == 0
    assert found[True] >= found[False] + 3
