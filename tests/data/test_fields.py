"""Whatever spells the fields out agrees with their one declaration."""

import inspect
import json
import re

import pytest

import smtwt
from smtwt._data.fields import FIELDS, KEYWORDS
from smtwt._run.engine import RUN_ARGUMENTS

EVERY_FIELD = {
    "p": [2, 3],
    "w": [1, 2],
    "d": [4, 3],
    "release": [1, 0],
    "earliness_weight": [0, 0],  # any other is refused beside max_tardiness_weight
    "setup": [[0, 1], [2, 0]],
    "initial_setup": [1, 2],
    "family": [1, 0],
    "names": ["a", "b"],
    "start": "2027-03-01T08:00",
    "unit": "hours",
    "extra": {"note": ["x", "y"]},
    "deadline": [None, 30],
    "fixed_start": [20, None],
    "precedences": [(1, 0)],
    "late_penalty": [5, 0],
    "setup_cost": 2,
    "makespan_weight": 1,
    "calendar": smtwt.Calendar([(8, 9)]),
    "pausable": [True, False],
    "rejection_cost": [None, 40],
    "grace": [1, 0],
    "late_step": [2, None],
    "late_cap": [None, 9],
    "cost_curve": [[(8, 0), (16, 100)], None],
    "max_tardiness_weight": 2,
    "setup_before_release": False,
}


def documented(function):
    return set(re.findall(r"\w+", " ".join(re.findall(r"^ *(.*) : ", function.__doc__, re.M))))


def test_problem_takes_holds_and_documents_each_field():
    assert list(inspect.signature(smtwt.Problem).parameters) == list(FIELDS) == list(EVERY_FIELD)
    assert FIELDS.keys() <= smtwt.Problem.__annotations__.keys() & documented(smtwt.Problem)


def test_solve_takes_each_field_with_the_type_that_problem_gives_it():
    own, theirs = (inspect.signature(each).parameters for each in (smtwt.solve, smtwt.Problem))
    replanning = "previous", "freeze", "stability"
    assert list(own) == [*"pwd", "method", *KEYWORDS, *RUN_ARGUMENTS, *replanning, "options"]
    assert [own[name] for name in KEYWORDS] == [theirs[name] for name in KEYWORDS]
    assert FIELDS.keys() <= documented(smtwt.solve)
    assert smtwt.solve(**EVERY_FIELD).problem == smtwt.Problem(**EVERY_FIELD)


def test_json_holds_each_field(tmp_path):
    smtwt.write(problem := smtwt.Problem(**EVERY_FIELD), tmp_path / "a.json")
    assert json.loads((tmp_path / "a.json").read_text()).keys() == {"format", "version", *FIELDS}
    assert smtwt.read(tmp_path / "a.json") == problem


@pytest.mark.parametrize("name", sorted(set(KEYWORDS) - {"unit"}))
def test_a_problem_differs_from_one_that_lacks_a_field(name):
    whole, lacking = (smtwt.Problem(**EVERY_FIELD | change) for change in ({}, {name: None}))
    assert whole != lacking
    assert lacking != whole
