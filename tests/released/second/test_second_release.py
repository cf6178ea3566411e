"""The files beside this one were written by commit 5ef8054. Each must open, whole, for ever."""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import smtwt

HERE = Path(__file__).parent


@pytest.fixture
def objects():
    if np.lib.NumpyVersion(np.__version__) < "1.26.1":
        pytest.skip("NumPy 2 wrote its arrays, which so old a NumPy cannot read")
    return pickle.loads((HERE / "objects.pickle").read_bytes())


def test_pickled_data_equals_its_json(objects):
    assert objects["result"] == smtwt.read_result(HERE / "result.json")
    for name in "problem", "result", "schedule":
        assert smtwt.read(HERE / f"{name}.json") == objects["problem"]
    assert objects["calendar"] == objects["problem"].calendar
    assert objects["infeasible"].proved and sorted(objects["infeasible"].jobs) == [0, 1]


def test_the_plan_has_the_same_times_and_is_still_optimal(objects):
    released = objects["schedule"]
    plan = smtwt.evaluate(objects["problem"], released.sequence)
    assert plan.cost == released.cost == smtwt.solve(objects["problem"], method="exact").cost
    rows = json.loads((HERE / "schedule.json").read_text())["jobs"]
    assert plan.start[plan.sequence].tolist() == [row["start"] for row in rows]


@pytest.mark.parametrize("name", ["problem", "result", "schedule", "machines"])
def test_version_2_is_still_what_is_written(objects, name, tmp_path):
    smtwt.write(objects["plans" if name == "machines" else name], written := tmp_path / "a.json")
    assert json.loads(written.read_text()) == json.loads((HERE / f"{name}.json").read_text())


@pytest.mark.parametrize("name", ["machines.json", "machines.csv", "machines.xlsx"])
def test_the_plans_of_several_machines_hold_the_same_orders(objects, name):
    costs = [smtwt.solve(problem).cost for problem in smtwt.read_all(HERE / name)]
    assert costs == [plan.cost for plan in objects["plans"]]
