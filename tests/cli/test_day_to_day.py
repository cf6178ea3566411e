"""Saved plans, previous plans and settings files in the command."""

import json
import shlex
import shutil
from pathlib import Path

import plans
import pytest

import smtwt
from smtwt._cli import main

WEEK = "week.csv --setups changeovers.csv --start 2027-03-01T08:00 --shifts 'Mon-Fri 06:00-22:00'"


@pytest.fixture
def run(capsys, tmp_path, root, monkeypatch):
    for name in "week.csv", "changeovers.csv":
        shutil.copy(root / "docs" / name, tmp_path)
    monkeypatch.chdir(tmp_path)

    def run(text, status=0):
        ended = main(shlex.split(text))
        out, err = capsys.readouterr()
        assert ended == status, err
        return err if status else json.loads(out) if "--json" in text else out

    run(f"solve {WEEK} -o plan.xlsx -o plan.json -o plan.csv")
    return run


def starts(printed):
    return [(row["job"], row["start"]) for row in printed["jobs"]]


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.json", "plan.csv"])
def test_every_command_sees_the_same_plan(run, name):
    saved = json.loads(Path("plan.json").read_text())
    shown = run(f"show {name} --json -o page.html")
    assert starts(shown) == starts(run(f"evaluate {name} --json")) == starts(saved)
    assert run(f"explain {name} A-105 --json")["cost"] == pytest.approx(saved["cost"])
    assert ("Proved optimal" in Path("page.html").read_text("utf-8")) == (name != "plan.csv")
    assert "no plan" in run("show week.csv", 1)


def test_every_command_doubts_an_edited_start(run):
    plans.edited(Path("plan.xlsx"), {"job": "A-103", "start": "2027-03-01 08:01"})
    for command in "show", "evaluate", "check", "solve", "explain":
        printed = run(f"{command} plan.xlsx {'A-105' * (command == 'explain')} --json")
        assert ["--follow rows" in each for each in printed["doubts"]] == [True]
    assert starts(run("show plan.xlsx --json"))[0][0] == "A-103"
    assert starts(run("show plan.xlsx --follow rows --json"))[0][0] == "A-101"


def test_a_fresh_list_needs_no_flags_again(run):
    lines = Path("week.csv").read_text().splitlines()
    rush = "N-1,red,1:00,1,,2027-03-09,,,yes,Mill"
    Path("today.csv").write_text("\n".join([lines[0], *lines[2:], rush]))
    today = "today.csv --previous plan.xlsx --start 2027-03-01T12:00"
    assert "Inherited from the previous plan: the setups, the shifts." in run(f"check {today}")
    before = Path("plan.xlsx").read_bytes()
    for freeze in "8h", "8", "2027-03-01T20:00":
        printed = run(f"solve {today} --freeze {freeze} --json")
        assert (printed["changes"]["added"], printed["changes"]["removed"]) == (["N-1"], ["A-101"])
        assert printed["jobs"][0]["change"] == "frozen" and not printed["doubts"]
    assert Path("plan.xlsx").read_bytes() == before
    run(f"solve {today} -o plan.xlsx")
    assert [row["change"] for row in run("show plan.xlsx --json")["jobs"]].count("new") == 1


def test_a_previous_plan_must_be_one(run):
    Path("other.csv").write_text("job,Family,p,d\nX,red,1,1")
    for command in "solve", "check":
        assert "shares no job" in run(f"{command} other.csv --previous plan.json", 1)
        assert "future" in run(f"{command} week.csv --previous plan.json --start 2027-02-01", 1)
    assert "no plan" in run("solve other.csv --previous week.csv", 1)
    assert "--previous PLAN" in run(f"solve {WEEK} --freeze 8h", 1)


@pytest.mark.parametrize("names", ["ABCD", "AABB"])
@pytest.mark.parametrize("suffix", [".xlsx", ".json"])
def test_a_plan_that_is_solved_again_keeps_its_order(run, names, suffix):
    problem = smtwt.Problem([1, 2, 3, 4], 1, 99, names=list(names))
    smtwt.write(smtwt.evaluate(problem, [2, 0, 3, 1]), f"own{suffix}")
    assert [row["duration"] for row in run(f"solve own{suffix} --json")["jobs"]] == [3, 1, 4, 2]


def test_a_plan_that_comes_out_the_same_gains_no_column(run):
    columns = run("show plan.xlsx --json")["jobs"][0].keys()
    assert run("solve plan.xlsx --json")["jobs"][0].keys() == columns
    for flags in "--previous plan.json", "--freeze 4h":
        assert run(f"solve plan.xlsx {flags} --json")["jobs"][0].keys() - columns == {"change"}


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.json"])
def test_a_breakdown_and_an_extra_shift_are_one_command_each(run, name):
    cost = run(f"show {name} --json")["cost"]
    broken = run(f"solve {name} --closed '2027-03-01 10:00-14:00' --json")
    assert broken["cost"] > cost and "newly late" in str([row["change"] for row in broken["jobs"]])
    run(f"solve {name} --open '2027-03-01 22:00-06:00' -o night.xlsx")
    assert run("show night.xlsx --json")["cost"] < cost


def test_machines_keep_their_plans(run):
    Path("a.csv").write_text("job,p,d,Machine\nA,3,1,M\nB,2,1,N\nC,1,1,M\n")
    run("solve a.csv -o two.xlsx")
    Path("a.csv").write_text("job,p,d,Machine\nA,3,1,M\nC,1,1,N\nD,1,1,O\n")
    found = run("solve a.csv --previous two.xlsx --json")["changes"]
    assert (found["added"], found["removed"], found["moved"]) == (["D"], ["B"], ["C"])
    assert run("solve a.csv --previous two.xlsx --machine M --json")["changes"]["removed"] == ["C"]


SETTINGS = """setups = "../changeovers.csv"
start = 2027-03-01T08:00:00
shifts = "Mon-Fri 06:00-22:00"
closed = [2027-03-26]
time_limit = 5
methods = ["edd"]
carry = "Customer"
no-setup-before-release = false
[column]
w = "Penalty (per hour)"
"""


def test_a_settings_file_gives_the_flags_that_are_not_typed(run):
    Path("shop").mkdir()
    Path("shop/a.toml").write_bytes(SETTINGS.replace("\n", "\r\n").encode("utf-8-sig"))
    saved = starts(json.loads(Path("plan.json").read_text()))
    for words in "solve week.csv", "show plan.xlsx", "show plan.json":
        printed = run(f"{words} --settings shop/a.toml --json")
        assert (starts(printed), printed["doubts"]) == (saved, [])
    typed = run("solve week.csv --settings shop/a.toml --shifts=24/7 --closed 2027-03-27 --json")
    calendar = typed["problem"]["calendar"]
    assert (calendar["shifts"], len(calendar["closed"])) == ("24/7", 2)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("shift = 'x'", "unknown key 'shift'. Did you mean 'shifts'?"),
        ("time-limit = 'long'", "key 'time-limit': it must be a number, got 'long'"),
        ("seed = 1.5", "key 'seed': it must be a whole number"),
        ("pausable = 'no'", "key 'pausable': it must be true or false"),
        ("setups = ['a', 'b']", "key 'setups': it must be text"),
        ("freeze = 'soon'", "key 'freeze': expected such as 8h"),
        ("shifts = Mon-Fri", "it is not TOML"),
    ],
)
def test_a_wrong_setting_names_its_file_and_key(run, line, message):
    Path("a.toml").write_text(line)
    assert f"a.toml: {message}" in run("solve week.csv --settings a.toml", 1)
