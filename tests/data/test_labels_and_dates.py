"""Labels, dates, missing values and noise in a call mean what a programmer means by them."""

import pickle
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import obvious
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import plain_problems, problems

import smtwt

NAMES = ["a", "b", "c"]
JOBS = pd.DataFrame({"p": [3, 1, 2], "w": [2, 1, 5], "d": [4, 2, 3]}, index=NAMES)
EXPECTED = smtwt.Problem([3, 1, 2], [2, 1, 5], [4, 2, 3], names=NAMES)
MONDAY = datetime(2027, 3, 1, 8)


@given(problems(least=1), st.randoms(), st.sampled_from([pd.Series, dict]))
def test_labelled_arguments_in_any_order_are_one_problem(problem, random, kind):
    names = [f"j{k}" for k in range(len(problem))]

    def shuffled(values, labels):
        return kind(dict(random.sample(list(zip(labels, values, strict=True)), len(labels))))

    arguments = {"p": kind(dict(zip(names, problem.p, strict=True)))}
    for name in "w", "d", "release", "earliness_weight":
        if (values := getattr(problem, name)) is not None:
            arguments[name] = shuffled(values, names)
    labels = names
    if problem.family is not None:
        labels = ["x", "y", "z"]
        arguments["family"] = shuffled([labels[k] for k in problem.family], names)
    if problem.setup is not None:
        own = labels[: len(problem.setup)]
        frame = pd.DataFrame(problem.setup, own, own)
        frame = frame.loc[random.sample(own, len(own)), random.sample(own, len(own))]
        arguments["setup"] = frame if kind is pd.Series else frame.stack().to_dict()
    if problem.initial_setup is not None:
        arguments["initial_setup"] = shuffled(
            problem.initial_setup, labels[: len(problem.initial_setup)]
        )
    order = random.sample(range(len(names)), len(names))
    schedule = smtwt.evaluate(smtwt.Problem(**arguments), [names[job] for job in order])
    assert schedule.cost == obvious.cost(problem, order)


def test_labels_that_do_not_match_go_by_position():
    other = JOBS.w.reset_index(drop=True)
    assert smtwt.Problem(JOBS.p, other, JOBS.d.tolist()) == EXPECTED
    with pytest.warns(smtwt.InputWarning, match="labels of w.*only in part"):
        assert smtwt.Problem(JOBS.p, JOBS.w.set_axis(["b", "x", "y"]), JOBS.d) == EXPECTED
    numbered = JOBS.reset_index(drop=True)
    assert smtwt.Problem(numbered.p, numbered.w[::-1], numbered.d).w.tolist() == [2, 1, 5]


def test_names_give_the_order_and_a_dict_may_leave_out_releases():
    problem = smtwt.Problem(
        JOBS.p[::-1].to_dict(), [2, 1, 5], JOBS.d, names=NAMES, release={"c": 7}
    )
    assert (problem.p.tolist(), problem.release.tolist()) == ([3, 1, 2], [0, 0, 7])
    keyed = smtwt.Problem({4711: 3, 4712: 1}, 1, {4712: 0, 4711: 9})
    assert smtwt.evaluate(keyed, [4712, 4711]).cost == 1


def test_labels_may_be_the_names_and_plain_names_move_nothing():
    frame = JOBS.reset_index()
    assert smtwt.Problem(frame.p, frame.w, frame.d, names=[2, 0, 1]).p.tolist() == [3, 1, 2]
    setup = pd.DataFrame([[None, 1, 2], [3, None, 4], [5, 6, None]], NAMES, NAMES)
    for matrix in setup.iloc[::-1], setup.stack().dropna():
        problem = smtwt.Problem(
            frame.p, frame.w, JOBS.d[::-1], names=frame["index"], setup=matrix,
            initial_setup=JOBS.p[::-1], release=pd.Series({"b": 5}), extra={"x": JOBS.w[::-1]},
        )  # fmt: skip
        assert (problem.d.tolist(), problem.setup[0].tolist()) == ([4, 2, 3], [0, 1, 2])
        assert (problem.initial_setup.tolist(), problem.release.tolist()) == ([3, 1, 2], [0, 5, 0])
        assert problem.extra["x"] == (2, 1, 5)


def test_numbered_families_keep_their_numbers():
    setup = pd.DataFrame([[0, 1], [2, 0]], [1, 0], ["1", "0"])
    problem = smtwt.Problem(
        [1, 1], 1, 1, family=[1, 0], setup=setup, initial_setup=pd.Series([7, 8])
    )
    assert (problem.family.tolist(), problem.setup.tolist()) == ([1, 0], [[0, 2], [1, 0]])
    with pytest.warns(smtwt.InputWarning, match="default index"):
        smtwt.Problem(pd.Series([1, 2], [1, 0]), pd.Series([3, 4]), 1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"w": {"a": 1, "b": 2}}, "w lacks the label 'c'"),
        ({"release": {"a": 1, "x": 2}}, "release has the label 'x'"),
        ({"initial": ["a", "b", "cc"]}, r"initial\[2\].*Did you mean 'c'"),
        ({"initial": ["a", "b", "b"]}, "job 'c' is missing"),
        ({"family": ["x", "y", "x"], "setup": [[0, 1], [2, 0]]}, "DataFrame with those labels"),
        ({"family": ["x", "y", "z"], "setup": {("x", "y"): 1}}, "family 'z'"),
        ({"family": ["x", None, "x"]}, r"family\[1\]"),
        ({"d": [MONDAY] * 3, "unit": "hours"}, "start="),
        ({"p": [timedelta(hours=1)] * 3}, "d has plain numbers.*unit="),
        ({"p": [MONDAY] * 3, "unit": "hours", "start": MONDAY}, r"p\[0\].*duration"),
    ],
)
def test_a_mismatch_is_named(change, message):
    with pytest.raises((ValueError, TypeError), match=message):
        smtwt.solve(**{"p": JOBS.p, "w": JOBS.w, "d": JOBS.d, **change})


def test_durations_and_dates_in_series(frames):
    test_durations_and_dates(frames.Series)


@pytest.mark.parametrize("kind", [list, np.array, lambda x: pd.Series(x).values])
def test_durations_and_dates(kind):
    p = kind([timedelta(hours=3), timedelta(minutes=90)])
    problem = smtwt.Problem(p, 1, kind([MONDAY + timedelta(hours=4), None]), start=MONDAY)
    assert problem == smtwt.Problem([3, 1.5], 1, [4, None], start=MONDAY, unit="hours")
    assert smtwt.Problem(p, 1, timedelta(1), setup=timedelta(hours=1), unit="minutes").setup == 60


def test_a_due_day_ends_at_midnight_and_a_zone_makes_an_instant():
    hour, days = timedelta(hours=1), pd.to_datetime(["2027-03-02", "2027-03-03"]).to_series()
    assert smtwt.Problem(hour, 1, [date(2027, 3, 1)], start=MONDAY).d.tolist() == [16]
    assert smtwt.Problem(hour, 1, days, start=MONDAY).d.tolist() == [40, 64]
    zoned = days.dt.tz_localize("Asia/Tokyo")
    assert smtwt.Problem(hour, 1, zoned, start=MONDAY).d.tolist() == [16, 40]
    assert smtwt.Problem(hour, 1, zoned, start="2027-03-01T08:00Z").d.tolist() == [7, 31]


@pytest.mark.parametrize("method", ["auto", "exact", "ts", "ga-et"])
@given(problems(least=1, most=5), st.data())
def test_a_job_without_a_due_date_costs_nothing(method, problem, data):
    free = np.array(
        data.draw(st.lists(st.booleans(), min_size=len(problem), max_size=len(problem)))
    )
    arguments = problem._arguments()
    result = smtwt.solve(
        smtwt.Problem(**arguments | {"d": np.where(free, np.nan, problem.d)}), method=method
    )
    for name in "w", "earliness_weight":
        arguments[name] = None if arguments[name] is None else arguments[name] * ~free
    assert result.cost == obvious.optimum(smtwt.Problem(**arguments))
    assert not (result.tardiness[free].any() or result.earliness[free].any())
    assert pickle.loads(pickle.dumps(result)) == result and "nan" not in str(result)


@pytest.mark.parametrize(
    ("noisy", "unit"),
    [
        (lambda x: x * 0.1, 0.1),
        (lambda x: (x + 480) / 60 - 8, 1 / 60),
        (lambda x: x * (1 / 13), 1 / 13),
        (lambda x: np.round(x / 3, 14), 1 / 3),
        (lambda x: np.float32(x / 60), 1 / 60),
        (lambda x: np.float32(x / 10).astype(float), 0.1),
    ],
)
@given(plain_problems(least=2, most=6).filter(lambda problem: 30 < problem.p.sum() < 1000))
def test_noise_keeps_the_proof(noisy, unit, problem):
    result = smtwt.solve(noisy(problem.p), problem.w, noisy(problem.d))
    assert result.optimal and result.cost == pytest.approx(obvious.optimum(problem) * unit, 1e-12)


def test_digits_that_were_typed_are_not_noise():
    assert smtwt.solve([0.3333333, 0.6666668], 1, 1).cost == pytest.approx(1e-7, 1e-9)


def test_notes_travel_with_a_pickle():
    with pytest.warns(smtwt.InputWarning):
        problem = smtwt.Problem.from_frame(JOBS.assign(zeta=7, machine="M"))
    again = pickle.loads(pickle.dumps(problem))
    assert (again.notes, again.doubts, again.machine) == (problem.notes, problem.doubts, "M")


def test_a_shops_options_are_lined_up_by_label_and_survive_a_pickle():
    problem = smtwt.Problem(
        {"a": timedelta(hours=2), "b": timedelta(hours=3)},
        {"b": 1, "a": 2},
        pd.Series({"b": datetime(2027, 3, 1, 9), "a": datetime(2027, 3, 1, 12)}),
        deadline={"b": datetime(2027, 3, 1, 20), "a": None},
        fixed_start={"b": None, "a": datetime(2027, 3, 1, 7)},
        late_penalty=pd.Series({"b": 10, "a": 0}),
        pausable={"b": False, "a": True},
        precedences=[("a", "b")],
        family={"b": "red", "a": "white"},
        setup_cost={("white", "red"): 7, ("red", "white"): 9},
        calendar=smtwt.Calendar.weekly("Mon 06:00-11:00 12:00-22:00"),
        start="2027-03-01T06:00",
    )
    result = pickle.loads(pickle.dumps(smtwt.solve(problem)))
    assert result.problem == problem and result.start.tolist() == [1, 6]
    assert [result.cost_parts[x] for x in ("lateness", "penalties", "setups")] == [6, 10, 7]
    assert result.to_frame()["predecessors"][1] == "a"


BERLIN = ZoneInfo("Europe/Berlin")


def test_the_second_of_two_like_hours_is_the_later():
    first, second = (datetime(2027, 10, 31, 2, 30, tzinfo=BERLIN, fold=k) for k in (0, 1))
    dated = {"start": "2027-10-31T00:00[Europe/Berlin]", "unit": "hours"}
    problem = smtwt.Problem([1, 1], 1, [first, second], release=[first, second], **dated)
    assert problem.d.tolist() == problem.release.tolist() == [2.5, 3.5]
    for begin, start in (datetime(2027, 10, 31, tzinfo=BERLIN), 3.5), (first, 0):
        plan = smtwt.solve([3], 1, 0, calendar=smtwt.Calendar([(begin, second)]), **dated)
        assert (plan.start[0], plan.completion[0]) == (start, max(start + 3, 4))


def test_a_frame_has_a_break_or_a_closure_in_each_row(frames):
    frame = frames.DataFrame
    hours = {x: [datetime(2027, 3, 1, hour, tzinfo=BERLIN)] for x, hour in (("a", 5), ("b", 7))}
    dated = {"start": "2027-03-01T05:00[Europe/Berlin]", "unit": "hours"}
    assert smtwt.solve([1], 1, 1, calendar=smtwt.Calendar(frame(hours)), **dated).start[0] == 2
    days = {x: [date(2027, 3, day), date(2027, 6, day)] for x, day in (("a", 1), ("b", 2))}
    assert smtwt.Calendar(closed=frame(days)) == smtwt.Calendar(
        closed="2027-03-01..2027-03-02, 2027-06-01..2027-06-02"
    )


def test_a_dict_closes_its_keys_unless_it_may_hold_ranges():
    assert len(smtwt.Calendar(closed={date(2027, 5, 1): "May Day"}).closed) == 1
    with pytest.raises(TypeError, match="closed must be a list"):
        smtwt.Calendar(closed={date(2027, 3, 1): date(2027, 3, 5)})


@pytest.mark.parametrize("names", [[101, 102, 103], NAMES])
def test_a_series_is_lined_up_with_the_names_of_a_plain_p(names):
    deadline = pd.Series([3, 9, 8], names[::-1])
    with pytest.warns(smtwt.InputWarning, match="deadline is lined up by label with names"):
        problem = smtwt.Problem([1, 2, 3], 1, 5, names=names, deadline=deadline)
    assert problem.deadline.tolist() == [8, 9, 3]


def test_a_plans_frame_keeps_its_midnights(frames):
    plan = smtwt.solve([20, 3], 1, [date(2027, 3, 1)] * 2, start=MONDAY, unit="hours")
    again = smtwt.Problem.from_frame(plan.to_frame(frames.__name__), start=MONDAY, unit="hours")
    assert again.d.tolist() == [16, 16]


@pytest.mark.parametrize("pairs", [[(1, 2)], [(1.0, 2.0)], pd.DataFrame([(1, 2)], dtype="Int64")])
def test_precedences_that_may_be_order_numbers_are_a_doubt(pairs):
    with pytest.warns(smtwt.InputWarning, match="read as positions, and not as the labels"):
        smtwt.Problem([1, 2, 3], 1, 5, names=[1, 2, 3], precedences=pairs)


def test_precedences_go_by_their_headings(frames):
    frame = frames.DataFrame
    pairs = frame({"After": [0], "Before": [1]})
    assert smtwt.Problem([1, 1], 1, 5, precedences=pairs).precedences.tolist() == [[1, 0]]


def test_a_dict_by_position_beside_single_numbers():
    assert smtwt.Problem([1, 2, 3], 1, 5, release={2: 3}).release.tolist() == [0, 0, 3]


def test_labelled_costs_of_changes_need_no_setups():
    costs = {(7, 3): 1, (3, 7): 2}
    assert smtwt.solve([1, 2, 3], 0, 5, family=[7, 3, 7], setup_cost=costs).cost == 1


@pytest.mark.parametrize("frames", ["polars"], indirect=True)
def test_the_headings_of_polars_label_its_rows_too(frames):
    setup = frames.DataFrame({"b": [0, 1], "a": [2, 0]})
    for labels in {"names": ["a", "b"]}, {"family": ["a", "b"]}:
        assert smtwt.Problem([1, 1], 1, 5, setup=setup, **labels).setup.tolist() == [[0, 1], [2, 0]]


def test_a_misspelt_family_among_the_initial_setups():
    with pytest.warns(smtwt.InputWarning, match="lacks 'y', and 'Y' is no family"):
        smtwt.Problem([1, 1], 1, 5, family=["x", "y"], initial_setup={"x": 1, "Y": 5})
