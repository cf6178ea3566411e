"""JSON with optional jobs, contracts, curves, delays and forbidden changes."""

import json
import math
import pickle

import pytest
from hypothesis import given
from strategies import shop_problem, shops_with_choices

import smtwt

TWO = {"p": [1, 2], "w": 1, "d": [1, 1]}


def saved(item, path):
    smtwt.write(item, path)
    return json.loads(path.read_text(), parse_constant=pytest.fail)


@given(shops_with_choices())
def test_json_and_pickles_hold_every_option(tmp_path, case):
    problem, path = shop_problem(case[0]), tmp_path / "a.json"
    saved(problem, path)
    assert smtwt.read(path) == problem == pickle.loads(pickle.dumps(problem))
    try:
        result = smtwt.solve(problem)
    except smtwt.Infeasible as error:
        result = error.result
    if isinstance(result, smtwt.Result):
        content = saved(result, path)
        assert smtwt.read_result(path) == result == pickle.loads(pickle.dumps(result))
        assert content.get("rejected", []) == result.rejected.tolist()


@pytest.mark.parametrize(
    ("options", "written"),
    [
        ({"setup": [[0, math.inf], [1, 0]]}, [[0, None], [1, 0]]),
        ({"initial_setup": [math.inf, 1]}, [None, 1]),
        ({"setup": math.inf, "rejection_cost": 9}, "never"),
        ({"precedences": [(0, 1, 0.5)]}, [[0, 1, 0.5]]),
        ({"late_cap": [None, 2]}, [None, 2]),
        ({"cost_curve": [None, [(1, 0), (2, 5)]]}, [None, [[1, 0], [2, 5]]]),
        ({"setup_before_release": False}, False),
    ],
)
def test_each_is_version_3(tmp_path, options, written):
    result, path = smtwt.solve(**TWO, **options), tmp_path / "a.json"
    content = saved(result, path)
    assert content["version"] == content["problem"]["version"] == 3
    assert content["problem"][next(iter(options))] == written
    assert smtwt.read_result(path) == result


def test_a_job_that_is_left_out_has_a_row_without_times(tmp_path):
    dated = {"start": "2027-03-01T08:00", "unit": "hours"}
    result = smtwt.solve(**TWO, rejection_cost=[None, 1], **dated)
    content = saved(result, tmp_path / "a.json")
    assert (content["sequence"], content["rejected"]) == ([0], [1])
    assert [content["jobs"][1][x] for x in ("left out", "start", "cost")] == ["yes", None, 1]
    assert saved([smtwt.solve(**TWO), result], tmp_path / "a.json")["version"] == 3


def test_null_forbids_only_in_version_3_and_in_bare_json(read):
    bare = TWO | {"setup": [[0, None], [1, 0]]}
    assert read(json.dumps(bare)).setup[0, 1] == math.inf
    labelled = TWO | {"family": ["a", "b"], "setup": {"a": {"b": None}, "b": {"a": 1}}}
    assert read(json.dumps(labelled)).setup[0, 1] == math.inf
    assert read(json.dumps(TWO | {"setup": None})).setup is None
    with pytest.raises(ValueError, match=r"setup\[0, 1\].*None"):
        read(json.dumps({"format": "smtwt-problem", "version": 2, **bare}))
    with pytest.raises(TypeError, match=r"setup\[0, 1\].*None"):
        smtwt.Problem(**bare)


def test_one_curve_in_bare_json_holds_for_every_job(read):
    curves = read(json.dumps(TWO | {"cost_curve": [[8, 0], [16, 100]]})).cost_curve
    assert [each.tolist() for each in curves] == [[[8, 0], [16, 100]]] * 2
