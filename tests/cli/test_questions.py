"""`diff`, `quote` and `evaluate --move`, on saved plans."""

import json

import pytest

import smtwt
from smtwt._cli import main

ORDERS = """order,family,quantity,rate (per hour),weight,due,status
A,red,100,50,2,2027-03-01 12:00,in progress
B,red,150,50,1,2027-03-01 13:00,open
C,blue,40,10,3,2027-03-01 18:00,open
D,blue,20,20,1,2027-03-02 12:00,open
E,red,50,50,1,2027-03-01 09:00,done
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    def run(text, status=0):
        assert main(text.split()) == status
        printed = capsys.readouterr()
        return json.loads(printed.out) if "--json" in text else printed.out + printed.err

    monkeypatch.chdir(tmp_path)
    (tmp_path / "orders.csv").write_text(ORDERS)
    (tmp_path / "setups.csv").write_text("from,red,blue\nred,0,1\nblue,1,0\n")
    run("solve orders.csv --setups setups.csv --start 2027-03-01T08:00 -o plan.xlsx -o plan.json")
    return run


@pytest.mark.parametrize("plan", ["plan.xlsx", "plan.json"])
def test_a_quantity_takes_its_familys_rate(run, plan):
    offer = run(f"quote {plan} --quantity 200 --family Red --name F --json -o new.xlsx")
    assert offer["date"] == "2027-03-01T23:00:00"  # A, B, setup, C, setup, F
    assert (offer["extra_cost"], offer["slips"]) == (0, [])
    new = smtwt.read_plan("new.xlsx").problem
    job = new.names.tolist().index("F")
    assert (new.p[job], new.extra["quantity"][job], new.extra["family"][job]) == (4, 200, "red")
    assert run("diff plan.xlsx new.xlsx --json")["added"] == ["F"]


def test_unlike_rates_are_a_doubt(run):
    assert "from 1 h to 2 h" in run("quote plan.xlsx --quantity 20 --family blue")


def test_an_earlier_date_has_its_price(run):
    offer = run("quote plan.xlsx --duration 1h --family red --by 2027-03-01T11:00 --json")
    assert offer["extra_cost"] == 4
    assert offer["slips"] == [{"job": "B", "by": 1}, {"job": "C", "by": 1}]
    assert "cannot be complete by" in run("quote plan.xlsx --duration 1h --family red --by 2h", 3)


def test_a_quote_chooses_the_machine(run, tmp_path):
    (tmp_path / "two.csv").write_text("job,machine,p,d\nA,L1,5,5\nB,L2,2,2\n")
    run("solve two.csv -o two.xlsx")
    offer = run("quote two.xlsx --duration 3 --json -o new.xlsx")
    assert (offer["machine"], offer["date"]) == ("L2", 5)
    assert [len(each.problem) for each in smtwt.read_plan("new.xlsx")] == [1, 2]


def test_a_move_says_what_it_costs(run):
    moved = run("evaluate plan.xlsx --move C --before B --json -o moved.xlsx")
    assert [row["job"] for row in moved["jobs"]] == list("ACBD")
    assert (moved["extra_cost"], moved["slips"]) == (6, [{"job": "B", "by": 6}])
    assert run("evaluate plan.xlsx --move C --first --json")["jobs"] == moved["jobs"]
    found = run("diff plan.xlsx moved.xlsx --json")
    assert (len(found["moved"]), found["newly_late"], found["new_cost"]) == (1, ["B"], 6)
    assert "B  from on time to 6 h late" in run("evaluate plan.xlsx --move C --first")


def test_a_frozen_part_stays_frozen_when_the_plan_is_solved_again(run):
    run("solve orders.csv --previous plan.xlsx --freeze 4h -o frozen.xlsx")
    again = run("solve frozen.xlsx --closed 2027-03-01T14:00..2027-03-01T15:00 -o again.json")
    assert "given 2 frozen jobs" in again
    assert "changes the frozen part" in run("evaluate frozen.xlsx --move B --last")


@pytest.mark.parametrize(
    "command", ["quote --duration 1h --family red", "evaluate --move C --last"]
)
def test_a_frozen_part_outlasts_a_quote_or_a_move(run, command):
    run("solve orders.csv --previous plan.xlsx --freeze 4h -o frozen.xlsx")
    run(f"{command} frozen.xlsx -o amended.xlsx")
    assert "given 2 frozen jobs" in run("solve amended.xlsx")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("evaluate plan.xlsx --move Z --last", "unknown open job 'Z'"),
        ("evaluate orders.csv --start 2027-03-01T08:00 --move E --last", "'E' is finished"),
        ("evaluate plan.xlsx --move A --last", "'A' is running"),
        ("evaluate plan.xlsx --move B --before A", "'A' is running"),
        ("evaluate plan.xlsx --move B --before B", "the order that moves"),
        ("evaluate plan.xlsx --move B", "goes with one of"),
        ("evaluate plan.xlsx --last", "goes with one of"),
        ("quote plan.xlsx --quantity 5 --family green", "unknown family 'green'"),
        ("quote plan.xlsx --quantity nan --family red", "above 0"),
        ("quote plan.xlsx --duration 2027-03-01 --family red", "a length of time"),
        ("quote plan.xlsx --duration 1h --family red --name B", "named 'B' already"),
        ("quote plan.xlsx --duration 1h", "setups go by family"),
        ("quote orders.csv --duration 1h", "no plan"),
        ("diff plan.xlsx orders.csv", "orders.csv: it holds orders"),
    ],
)
def test_refusals(run, command, message):
    assert message in run(command, 1)
