"""An evaluator's costs are those of the obvious model of its jobs alone."""

import math
import pickle
import threading

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import alone, problems, shop_problem, shops_with_choices

import smtwt

randoms = st.randoms(use_true_random=True)


def walk(problem, cost_of, random, steps=8):
    """Random insertions and removals, with every price checked before each."""
    order = random.sample(range(len(problem)), random.randrange(len(problem) + 1))
    line = smtwt.Evaluator(problem, order)
    for _ in range(steps):
        assert line.sequence.tolist() == list(line) == order and len(line) == len(order)
        assert line.cost == pytest.approx(cost_of(order))
        shorter = [cost_of(order[:k] + order[k + 1 :]) for k in range(len(order))]
        assert line.removal_costs().tolist() == pytest.approx(shorter)
        if (job := random.randrange(len(problem))) in line:
            assert line.remove(job) == order.index(job)
            order.remove(job)
            continue
        longer = [cost_of([*order[:k], job, *order[k:]]) for k in range(len(order) + 1)]
        assert line.insertion_costs(job).tolist() == pytest.approx(longer)
        place, cost = line.best_insertion(job)
        assert cost == pytest.approx(min(longer)) and cost == pytest.approx(longer[place])
        line.insert(job, place := random.choice([place, random.randrange(len(order) + 1)]))
        order.insert(place, job)
    before = line.cost
    assert line.improve() == pytest.approx(cost_of(line.sequence.tolist())) and line.cost <= before
    assert sorted(line.sequence) == sorted(order)


@settings(max_examples=250)
@given(shops_with_choices(1, 5, strict=0.5), randoms)
def test_every_price_is_true_under_every_option(case, random):
    def cost_of(order):
        return float(alone(case[0], order).cost(list(range(len(order))))) if order else 0

    walk(shop_problem(case[0]), cost_of, random, 5)


@settings(max_examples=100)
@given(problems(1, 12), st.sampled_from([1, 0.1, math.pi / 30]), st.booleans(), randoms)
def test_so_it_is_on_longer_lines_and_in_any_unit(problem, unit, ruled, random):
    names = "p", "d", "release", "setup", "initial_setup"
    times = {x: unit * getattr(problem, x) for x in names if getattr(problem, x) is not None}
    problem = problem.replace(
        **times, makespan_weight=2 if ruled and unit != math.pi / 30 else None
    )
    walk(problem, lambda jobs: smtwt.evaluate(problem.subset(jobs), range(len(jobs))).cost, random)


@pytest.fixture
def line():
    problem = smtwt.Problem([3, 1, 2], 1, [4, 2, 3], names=list("ABC"), precedences=[("C", "A")])
    return smtwt.Evaluator(problem, ["B", "A"])


def test_a_search_may_pass_through_a_broken_rule(line):
    line.insert("C", 2)
    assert line.cost == math.inf and line.removal_costs().tolist() == [math.inf, 0, 0]
    assert line.improve() == 2 and line.sequence.tolist() == [1, 2, 0]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda x: x.insert("A", 0), ValueError, "A is already in"),
        (lambda x: x.best_insertion(1), ValueError, "B is already in"),
        (lambda x: x.insertion_costs(1), ValueError, "B is already in"),
        (lambda x: x.remove("C"), ValueError, "C is not in"),
        (lambda x: x.insert(2, 3), ValueError, "place must be at most 2, got 3"),
        (lambda x: x.insert(2, -1), ValueError, "place must be at least 0, got -1"),
        (lambda x: x.insert(2, 10**30), ValueError, "place must be at most 2"),
        (lambda x: x.insert(2, 1.0), TypeError, "a whole number, got the float 1.0"),
        (lambda x: x.insert(3, 0), ValueError, "at most 2, got 3"),
        (lambda x: x.insert(-1, 0), ValueError, "at least 0, got -1"),
        (lambda x: x.insert(True, 0), TypeError, "got True"),
        (lambda x: x.remove("D"), ValueError, "unknown job 'D'"),
        (lambda x: x.__init__(x.problem), TypeError, "second time"),
        (lambda x: smtwt.Evaluator(x.problem, [0, 0]), ValueError, "at positions 0 and 1"),
        (lambda x: smtwt.Evaluator(x.problem, [[0]]), TypeError, "list of job numbers"),
        (lambda x: smtwt.Evaluator([1, 2]), TypeError, "must be a smtwt.Problem"),
        (lambda x: type(x).__new__(type(x)).remove(0), TypeError, "not been given a problem"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(line, call, error, words):
    with pytest.raises(error, match=words):
        call(line)
    assert (line.sequence.tolist(), line.cost) == ([1, 0], 0)


def test_copies_and_pickles_change_apart(line):
    for other in line.copy(), pickle.loads(pickle.dumps(line)):
        assert other.sequence.tolist() == [1, 0] and other.handle != line.handle
        other.remove(0)
        assert len(line) == 2


def test_a_problem_without_jobs_has_an_empty_line():
    line = smtwt.Evaluator(smtwt.Problem([], [], []))
    assert (line.cost, line.improve(), line.removal_costs().size) == (0, 0, 0)


def test_threads_may_share_one():
    """Each has jobs of its own, and two of them do not hold the GIL."""
    problem = smtwt.generate(40, families=3, release_range=0.3, seed=1)
    line = smtwt.Evaluator(problem)

    def work(rank):
        for job in np.tile(np.arange(rank, 40, 4), 30).tolist():
            if job in line:
                line.remove(job)
            if rank < 2:
                line.insertion_costs(job), line.removal_costs(), line.insert(job, 0)
            else:
                smtwt.native.best_insertion(line.handle, job)
                smtwt.native.insert(line.handle, job, 0)
            if job == rank:
                line.improve()

    threads = [threading.Thread(target=work, args=(rank,)) for rank in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert line.cost == smtwt.evaluate(problem, line.sequence).cost
