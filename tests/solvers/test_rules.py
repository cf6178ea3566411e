"""The rules choose as their definitions say."""

import math

import numpy as np
import pytest
from hypothesis import given
from strategies import plain_problems

import smtwt


def density(p, w):
    return w / p if p else 1e100


@given(plain_problems(most=15))
def test_sorting_rules(problem):
    p, w, d = problem.p, problem.w, problem.d
    keys = {
        "edd": lambda j: d[j],
        "spt": lambda j: p[j],
        "bwf": lambda j: -w[j],
        "wspt": lambda j: (-density(p[j], w[j]), d[j]),
    }
    for method, key in keys.items():
        sequence = smtwt.solve(problem, method=method).sequence
        assert sequence.tolist() == sorted(range(len(p)), key=key)


PRIORITIES = {
    "au": lambda p, w, slack, mean: w / p * math.exp(-slack / (2 * mean)),
    "covert": lambda p, w, slack, mean: w / p * max(0, 1 - slack / (2 * p)),
}


@pytest.mark.parametrize("method", PRIORITIES)
@pytest.mark.parametrize("seed", range(10))
def test_dynamic_rules_always_take_the_highest_priority(method, seed):
    problem = smtwt.generate(40, tardiness_factor=seed / 10, due_date_range=0.8, seed=seed)
    p, w, d = problem.p, problem.w, problem.d
    sequence, clock = smtwt.solve(problem, method=method, lookahead=2).sequence, 0
    for position, job in enumerate(sequence):
        priorities = [
            PRIORITIES[method](p[j], w[j], max(0, d[j] - p[j] - clock), p.mean())
            for j in sequence[position:]
        ]
        assert priorities[0] == pytest.approx(max(priorities), rel=1e-9, abs=0)
        clock += p[job]


@pytest.mark.parametrize("seed", range(5))
def test_atcs_takes_the_highest_priority_among_the_jobs_that_are_ready(seed):
    problem = smtwt.generate(30, setup_severity=0.5, release_range=0.3, seed=seed)
    p, w, d = problem.p, problem.w, problem.d
    result = smtwt.solve(problem, method="atc", lookahead=2, setup_lookahead=0.5)
    clock, setups = 0, problem.initial_setup
    for position, job in enumerate(result.sequence):
        rest = result.sequence[position:]
        ready = np.maximum(clock, problem.release - setups)[rest]
        slack = np.maximum(d - p - ready.min(), 0)
        priority = w / p * np.exp(-slack / (2 * p.mean()) - setups / (0.5 * problem.setup.mean()))
        assert job == rest[np.argmax(priority[rest] * (ready == ready.min()))]
        clock, setups = result.completion[job], problem.setup[job]
