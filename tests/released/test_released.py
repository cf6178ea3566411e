"""The files beside this one were written by commit 708baf2. Each must open, whole, for ever."""

import json
import pickle
import pickletools
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import smtwt

HERE = Path(__file__).parent
WEEK_COST = 419 / 6


@pytest.fixture
def pickled():
    if np.lib.NumpyVersion(np.__version__) < "1.26.1":
        pytest.skip("NumPy 2 wrote its arrays, which so old a NumPy cannot read")
    return HERE / "objects.pickle"


@pytest.fixture
def objects(pickled):
    return pickle.loads(pickled.read_bytes())


def test_pickled_data_equals_its_json(objects):
    result = smtwt.read_result(HERE / "week-version-1.json")
    assert objects["result"] == objects["interrupted"].result == result
    assert objects["batch_error"].results[0] == result
    assert objects["problem"] == smtwt.read(HERE / "problem-version-1.json") == result.problem
    assert objects["schedule"].problem == smtwt.read(HERE / "schedule-version-1.json")
    assert (result.cost, objects["schedule"].cost) == (pytest.approx(WEEK_COST), 12)
    assert objects["history"][-1].cost == objects["bound_history"][-1].lower_bound == result.cost
    assert objects["progress"] == smtwt.Progress(3, 1, 0.5)


def test_pickled_solvers_and_functions_are_todays(objects):
    assert objects["tabu"] == smtwt.solvers.TabuSearch(starts=2)
    for name, solver in objects["solvers"].items():
        assert solver == smtwt.methods()[name]()
    for name, function in objects["functions"].items():
        assert function is getattr(smtwt, name)


def test_a_pickle_opens_before_smtwt_is_imported(pickled, tmp_path):
    script = "import pickle, sys; print(len(pickle.load(open(sys.argv[1], 'rb'))['problem']))"
    command = [sys.executable, "-c", script, pickled]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == "10\n"


def test_new_pickles_name_public_modules_alone(objects):
    del objects["history"], objects["bound_history"]  # whose entries have no public name
    texts = {str(text) for _, text, _ in pickletools.genops(pickle.dumps(objects))}
    assert {text for text in texts if text.startswith("smtwt")} == {"smtwt", "smtwt.solvers"}


@pytest.mark.parametrize("name", ["result", "week", "problem"])
def test_version_1_is_still_what_is_written(name, tmp_path):
    released = HERE / f"{name}-version-1.json"
    smtwt.write(
        (smtwt.read if name == "problem" else smtwt.read_result)(released), tmp_path / "a.json"
    )
    assert json.loads((tmp_path / "a.json").read_text()) == json.loads(released.read_text())


@pytest.mark.parametrize("name", ["plan.csv", "plan.tsv", "plan.xlsx"])
def test_a_plan_table_holds_the_same_orders(name, root):
    setups = root / "docs" / "changeovers.csv"
    problem = smtwt.read(HERE / name, setups=setups, start="2027-03-01T08:00", unit="hours")
    assert smtwt.evaluate(problem, range(10)).cost == pytest.approx(WEEK_COST)
    assert problem.extra["Customer"][0] == "Harbour"
