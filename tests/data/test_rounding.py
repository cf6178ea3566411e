"""Durations such as quantity / rate. No rounding may refuse a plan that keeps the rules."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest

import smtwt

START = {"start": "2027-03-01T06:00", "unit": "hours"}
WEEK = smtwt.Calendar.weekly("Mon-Fri 06:00-14:20 14:50-22:00")


def shop(seed, n):
    """With a random choice of the options that decide when a job runs."""
    rng = np.random.default_rng([seed, n])
    p = rng.integers(50, 900, n) / rng.integers(130, 400, n)
    options = {
        "release": rng.uniform(0, p.sum(), n) * (rng.random(n) < 0.3),
        "earliness_weight": rng.integers(0, 4, n),
        "late_penalty": rng.integers(0, 50, n),
        "calendar": WEEK,
        "pausable": rng.random(n) < 0.5,
    }
    given = {name: value for name, value in options.items() if rng.random() < 0.5}
    if rng.random() < 0.5:
        given |= {"setup": rng.integers(0, 40, (3, 3)) / 77, "family": rng.integers(0, 3, n)}
    w = rng.integers(1, 100, n) * rng.choice([1, np.pi])
    return {"p": p, "w": w, "d": rng.integers(0, 3 * n, n), **given, **START}, rng


def own_rules(plan, rng, to_the_second):
    """Some or all of the plan's starts and completions, as each kind of rule."""
    times = {"fixed_start": plan.start, "deadline": plan.completion, "release": plan.start}
    if to_the_second:
        times = {name: np.rint(each * 3600) / 3600 for name, each in times.items()}
    for names in ["fixed_start"], ["deadline"], ["release", "deadline"], list(times):
        for share in 1, 0.3:
            yield {
                x: np.where(rng.random(len(plan.start)) < share, times[x], np.nan) for x in names
            }


@pytest.mark.parametrize("to_the_second", [False, True])
@pytest.mark.parametrize("n", [2, 5, 12, 150])
def test_a_plans_own_times_are_accepted_as_rules(n, to_the_second):
    for seed in range(20 if n < 100 else 6):
        given, rng = shop(seed, n)
        plan = smtwt.solve(**given, method="edd")
        for rules in own_rules(plan, rng, to_the_second):
            again = smtwt.evaluate(smtwt.Problem(**given | rules), plan.sequence)
            fixed, deadline = (
                rules.get(x, np.full(n, np.nan)) for x in ("fixed_start", "deadline")
            )
            assert not (abs(again.start - fixed) > 1e-12).any()
            assert not (again.completion > deadline + 1e-12).any()
            running = np.array([sum(b - a for a, b in each) for each in again.pauses]) + given["p"]
            allowed = 1.01 / 3600 if to_the_second else 1e-4
            assert abs(again.completion - again.start - running).max() <= allowed


@pytest.mark.parametrize("to_the_second", [False, True])
@pytest.mark.parametrize("name", ["fixed_start", "deadline"])
def test_the_search_finds_the_plan_again(name, to_the_second):
    for seed in range(12):
        given, _ = shop(seed, 9)
        plan = smtwt.solve(**given, max_iterations=5)
        times = plan.start if name == "fixed_start" else plan.completion
        times = np.rint(times * 3600) / 3600 if to_the_second else times
        again = smtwt.solve(**given, **{name: times}, max_iterations=5)
        assert again.cost <= plan.cost * (1 + 1e-3) + 1
        assert again.history[-1].cost == again.cost >= (again.lower_bound or 0)


@pytest.mark.parametrize("simple", [False, True])
def test_a_plan_with_copied_rules_can_be_copied_again(simple):
    """Simple fractions of an hour have exact ticks, and others have rounded ones."""
    for seed in range(40):
        given, rng = shop(seed, 25)
        if simple:
            given["p"] = rng.integers(50, 900, 25) / 350
            given.pop("release", None)
        plan = smtwt.solve(**given, method="edd")
        for share in 0.3, 0.5, 1:
            for name in rng.choice(["fixed_start", "deadline", "release"], 2, replace=False):
                times = np.rint(3600 * (plan.completion if name == "deadline" else plan.start))
                kept = given.get(name, np.nan)
                given[name] = np.where(rng.random(25) < share, times / 3600, kept)
            plan = smtwt.evaluate(smtwt.Problem(**given), plan.sequence)


def test_the_least_room_between_fixed_starts_is_enough():
    rng = np.random.default_rng(1)
    p = rng.integers(500, 9000, 800) / rng.integers(40, 400, 800)
    starts = np.where(np.arange(800) < 300, np.append(0, np.cumsum(p + 1e-11)[:-1]), np.nan)
    plan = smtwt.solve(p, rng.random(800), rng.integers(0, 9000, 800), "edd", fixed_start=starts)
    assert plan.start[:300].tolist() == starts[:300].tolist()


def test_a_shops_times_and_cost_are_those_of_the_callers_numbers():
    rng = np.random.default_rng(2)
    p, w, d = rng.random(3000), rng.random(3000), rng.uniform(0, 1000, 3000)
    plan = smtwt.solve(p, w, d, "edd", makespan_weight=1)
    ends = np.cumsum(p[plan.sequence])
    assert plan.completion[plan.sequence] == pytest.approx(ends, rel=1e-12)
    cost = w[plan.sequence] @ np.maximum(ends - d[plan.sequence], 0) + ends[-1]
    assert plan.cost == pytest.approx(cost, rel=1e-10)


def test_a_true_conflict_is_still_proved_and_a_narrow_one_is_spelt_out():
    p = np.array([629, 188, 310, 62, 383]) / np.array([223, 307, 199, 50, 144]) * np.e
    with pytest.raises(smtwt.Infeasible, match=r"open \((2|1.99\d)e-06 less\)") as caught:
        smtwt.solve(p, 1, 0, deadline=p.sum() - 2e-6)
    assert caught.value.proved
    with pytest.raises(smtwt.Infeasible, match=r"overlap.*\((2|1.99\d)e-06 earlier\)"):
        smtwt.Problem(p[:2], 1, 0, fixed_start=[0, p[0] - 2e-6])
    with pytest.raises(smtwt.Infeasible, match="overlap"):
        smtwt.Problem(p[:2], 1, 0, fixed_start=[0, (p[0] * 3600 // 1 - 1) / 3600], **START)


def test_typed_rules_keep_the_proof():
    rules = {"fixed_start": [None, 3, None], "deadline": [9, None, 9]}
    plan = smtwt.solve([2.345, 1.001, 0.777], [1, 2, 3], 1, **rules, **START)
    assert plan.optimal and plan.start.tolist() == pytest.approx([4.001, 3, 0])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "start", ["2027-03-01T06:00", "2027-10-30T20:00[Europe/Berlin]", "2027-03-01T06:07:13.654321"]
)
def test_written_times_are_accepted_as_rules(tmp_path, suffix, start):
    rng = np.random.default_rng(3)
    orders = pd.DataFrame({"Order": [f"A{k}" for k in range(30)], "Due date": start[:10]})
    orders["Qty"], orders["Rate (pcs/h)"] = rng.integers(20, 200, 30), rng.integers(130, 400, 30)

    def written(frame):
        plan = smtwt.solve(smtwt.Problem.from_frame(frame, start=start), max_iterations=5)
        smtwt.write(plan, path := tmp_path / ("plan" + suffix))
        if suffix == ".xlsx":
            return pd.read_excel(path, index_col="job", engine="openpyxl")
        return pd.read_csv(path, index_col="job")

    plan = written(orders)
    for heading, column in ("Fixed start", "start"), ("Hard deadline", "end"):
        again = written(orders.assign(**{heading: orders["Order"].map(plan[column])}))
        assert again[column].equals(plan[column])


def test_dates_made_from_now_count_whole_hours():
    now = pd.Timestamp("2027-03-01T06:07:13.654321")
    due = now + pd.to_timedelta([5, 7], "h")
    for column in due, due.astype(str):
        frame = pd.DataFrame({"duration (h)": [1, 2], "due": column})
        assert smtwt.Problem.from_frame(frame, start=now).d.tolist() == [5, 7]


@pytest.mark.parametrize("seed", range(40))
def test_a_bound_holds_for_the_true_durations_and_small_problems_are_proved(seed):
    given, _ = shop(seed, 5)
    problem = smtwt.Problem(**given)
    least = min(smtwt.evaluate(problem, each).cost for each in permutations(range(5)))
    result = smtwt.solve(problem)
    assert result.lower_bound <= least * (1 + 1e-6)
    if not {"earliness_weight", "release"} & given.keys() and not any(given["w"] % 1):
        assert result.optimal


def test_a_book_by_rates_gets_a_useful_bound_without_a_time_limit():
    whole = smtwt.generate(120, families=5, seed=3)
    longer = whole.replace(p=whole.p + np.random.default_rng(0).integers(1, 90, 120) / 977 / np.e)
    result = smtwt.solve(longer)
    assert 0.7 * result.cost < result.lower_bound < result.cost
