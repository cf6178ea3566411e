"""Rules that cannot be kept are refused with a few jobs that a planner can check."""

from datetime import datetime

import numpy as np
import pytest

import smtwt

WEEK = smtwt.Calendar.weekly("Mon-Fri 06:00-14:00")


def refusal(*arrays, **arguments):
    with pytest.raises(smtwt.Infeasible) as caught:
        smtwt.solve(*arrays, **arguments)
    return caught.value


def test_an_overload_is_told_in_the_shops_own_terms():
    error = refusal(
        [5, 1, 4, 2], 1, 99,
        names=["A-17", "A-19", "A-21", "A-22"],
        release=[None, None, None, 40],
        deadline=[31, None, 31, 80],
        calendar=WEEK, start="2027-03-01T13:00", unit="hours",
        late_penalty=1, makespan_weight=1,
        fixed_start=[None, 17, None, None],
    )  # fmt: skip
    assert str(error) == (
        "no plan keeps all rules: A-17, A-19 and A-21 need 10 h by Tuesday 2027-03-02 20:00, "
        "and 9 h are open. The start of A-19 is fixed"
    )
    assert error.proved and len(error.result.violations) == 1
    assert "NOT FEASIBLE" in str(error.result) and not error.result.optimal


def test_a_chain_of_precedences_is_named():
    error = refusal(
        [3, 3, 3, 1], 1, 9, deadline=[None, None, 8, None], precedences=[(0, 1), (1, 2)]
    )
    assert sorted(error.jobs) == [0, 1, 2] and "Precedences with" in str(error)


@pytest.mark.parametrize("method", ["auto", "edd", "ts"])
def test_a_conflict_of_setups_is_found_among_hundreds_of_jobs(method):
    jobs, deadline = smtwt.generate(400, seed=1), np.full(400, 10**6)
    release, family = np.zeros(400), np.arange(400) % 2
    release[[10, 11]], deadline[[10, 11]] = 5000, 5010 + jobs.p[[10, 11]].sum()
    error = refusal(
        jobs.p, jobs.w, jobs.d, method,
        release=release, deadline=deadline, family=family, setup=[[0, 30], [30, 0]],
    )  # fmt: skip
    assert (error.proved, error.jobs) == (True, (10, 11))
    assert "in any order, given the release dates and setups" in str(error)


def test_without_a_proof_it_says_that_none_was_found():
    """Even durations cannot fill the odd time before a fixed start."""
    p = [*range(2, 82, 2), 1]
    fixed = [None] * 40 + [821]
    error = refusal(p, 1, 0, fixed_start=fixed, deadline=sum(p), time_limit=0.05)
    assert not error.proved and "allow more time" in str(error)
    assert error.result.violations


def test_a_tight_puzzle_is_solved_before_any_rule_runs():
    p = [*range(2, 42, 2), 1]
    result = smtwt.solve(p, 1, 0, "spt", fixed_start=[None] * 20 + [202], deadline=sum(p))
    assert (result.start[-1], result.completion.max()) == (202, sum(p))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            {"precedences": [("a", "b"), ("b", "c"), ("c", "a")]},
            "cycle: a before b before c before a",
        ),
        ({"precedences": [(1, 1)]}, "cycle: b before b"),
        ({"fixed_start": [0, 1, None]}, "fixed starts of a and b overlap"),
        ({"fixed_start": [-1, None, None]}, "a must start at time -1, which is before"),
        (
            {"calendar": smtwt.Calendar([(4, 10)], 10), "pausable": False},
            "c may not pause, but the longest shift without a break is 4, and c takes 5",
        ),
    ],
)
def test_the_problem_itself_refuses(arguments, message):
    with pytest.raises(smtwt.Infeasible, match=message):
        smtwt.Problem([2, 3, 5], 1, 9, names=["a", "b", "c"], **arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"precedences": [("a", "x")]}, r"precedences\[0\].*unknown job 'x'"),
        ({"precedences": [(0, 3)]}, "3 is not a job number from 0 to 2"),
        ({"precedences": [0, 1, 2]}, "list of pairs"),
        ({"late_penalty": [1, -1, 1]}, r"late_penalty\[1\]"),
        ({"setup_cost": [[0, 1], [1, 0]]}, "setup_cost must be a 3 by 3 matrix"),
        ({"makespan_weight": [1, 2, 3]}, "makespan_weight"),
        ({"pausable": [1, 2, 0]}, r"pausable\[1\].*must be True or False"),
        ({"deadline": [1, 2]}, "lengths differ"),
        ({"calendar": "Mon-Fri 6-14"}, "Calendar.weekly"),
        ({"calendar": WEEK}, "give start="),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        smtwt.Problem([2, 3, 5], 1, 9, names=["a", "b", "c"], **arguments)


def test_the_audit_catches_a_fault_of_the_search():
    plan = smtwt.evaluate(smtwt.Problem([2, 3], 1, 1, late_penalty=5), [0, 1])
    plan.__dict__["cost"] -= 1
    with pytest.raises(RuntimeError, match="adds up to 15"):
        plan._audit()


def test_a_gain_that_outweighs_the_price_of_an_overrun_does_not_break_a_deadline():
    rules = {"late_penalty": 1e12, "deadline": [7200, None], "method": "exact"}
    assert smtwt.solve([3600, 3601], 1, [None, 3601], **rules).cost == 10**12 + 3600


def test_nothing_is_refused_for_rounding_a_far_date_or_a_closed_long_shift():
    p = [2**0.5, 3**0.5, 5**0.5, 7**0.5]
    assert not smtwt.solve(p, 1, 2, deadline=sum(p)).violations
    assert smtwt.solve([1.5, 2, 3], 1, 2, deadline=[1e14, None, 9]).optimal
    assert refusal([np.pi * 1e-13, 2e-13], 1, 0, deadline=4e-13).proved
    saturdays = ["2027-03-06", "2027-03-13", "2027-03-20"]
    calendar = smtwt.Calendar.weekly("Mon-Fri 8-16; Sat 6-18", saturdays)
    dated = {"start": "2027-03-01", "unit": "hours", "pausable": False}
    assert smtwt.solve([10], 1, 6, calendar=calendar, **dated).start[0] == 26 * 24 + 6


def test_a_starts_microseconds_move_no_shift():
    start, end = datetime(2027, 3, 1, 5, 0, 10, 700_000), datetime(2027, 3, 1, 14)
    dated = {"calendar": WEEK, "start": start, "unit": "hours"}
    assert smtwt.solve([8], 1, [end], deadline=[end], **dated).cost == 0
