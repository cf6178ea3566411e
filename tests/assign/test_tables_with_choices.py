"""Order lists whose orders may run on several machines, and the plans that come of them."""

import json

import pytest

import smtwt
from smtwt._cli import main

LINES = """\
Order,Machine,Family,Quantity,Rate L1 (per hour),Rate L2 (per hour),Weight,Due date,Status
A,L1; L2,red,100,50,25,2,2027-03-01 12:00,open
B,,red,150,50,75,1,2027-03-01 13:00,open
C,any,blue,40,10,-,3,2027-03-01 12:00,open
D,L2,blue,20,20,20,1,2027-03-01 10:00,in progress
E,L1,red,50,50,,1,2027-03-01 09:00,done
"""


@pytest.fixture
def pools(tmp_path):
    def pools(text, **options):
        (tmp_path / "orders.csv").write_text(text)
        found = smtwt.read_all(tmp_path / "orders.csv", **options)
        return {x.machine: dict(zip(x.names, x.p.tolist(), strict=True)) for x in found}

    return pools


def test_each_machine_gets_what_it_could_run(pools):
    found = pools(LINES, start="2027-03-01T08:00")
    assert found == {"L1": {"A": 2, "B": 3, "C": 4}, "L2": {"A": 4, "B": 2, "D": 1}}


@pytest.mark.parametrize(
    "headings",
    [
        "Duration L1,Duration L2",
        "L1 duration (h),L2 duration (h)",
        "Duration (L1),Duration (L2)",
        "duration_l1,duration_l2",
        "Hours on L1,Hours on L2",
        "L1,L2",
        "L1 (h),L2 (h)",
        "Dauer L1,Dauer L2",
    ],
)
def test_headings_for_each_machine(pools, headings):
    found = pools(f"job,machine,{headings},due\nA,L1;L2,2,3,4\nB,,0,5,4\n")
    assert [list(each.items()) for each in found.values()] == [[("A", 2)], [("A", 3), ("B", 5)]]


def test_each_column_has_its_own_unit(pools):
    found = pools("job,machine,Saw (h),Mill (min),due (h)\nA,Saw or Mill,2,30,4\n")
    assert found == {"Saw": {"A": 2}, "Mill": {"A": 0.5}}


def test_without_a_column_of_machines_it_may_be_a_flow_shop(pools):
    with pytest.warns(smtwt.InputWarning, match="not on each in turn"):
        found = pools("job,Time Line A,Time Line B,due\nx,2,3,4\n")
    assert found == {"Line A": {"x": 2}, "Line B": {"x": 3}}


def test_a_table_with_one_machine_for_each_order_is_as_it_was(pools):
    assert pools("job,machine,p,d\nA,L1,2,4\nB,L2,3,4\n") == {"L1": {"A": 2}, "L2": {"B": 3}}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,Line 1,1,4,\nB,Line 2; Lnie 1,1,4,", "'Line 1', 'Lnie 1' are taken for different"),
        ("A,L1,1,4,\nB,L2; L01,1,4,", "'L01', 'L1' are taken for different"),
        ("A,L1;L2,1,4,\nB,L3,1,4,A", "'B' may start before 'A'"),
    ],
)
def test_doubts(pools, rows, message):
    with pytest.warns(smtwt.InputWarning, match=message):
        pools(f"job,machine,p,d,predecessors\n{rows}\n")


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ("B,,,,4", {}, "no machine can run row 3 .'B'."),
        ("B,L1;L2,1,,4", {}, "lists 'L2', but 'Time L2' gives it no time"),
        ("B,L1;L3,1,1,4", {}, "lists 'L3', but no column has its times"),
        ("B,,1,soon,4", {}, "row 3, column 'Time L2'"),
        ("A,L2,1,1,4", {}, "several rows are named 'A'"),
        ("B,,1,1,4", {"running": "B"}, "on which machine.*L1=B"),
        ("B,L1,1,1,4", {"running": "L2=B"}, "cannot run on 'L2'"),
    ],
)
def test_refusals(pools, rows, options, message):
    with pytest.raises(ValueError, match=message):
        pools(f"job,machine,Time L1,Time L2,due\nA,,1,2,3\n{rows}\n", **options)


def test_fixed_starts_may_clash_where_there_is_another_machine(tmp_path):
    (tmp_path / "o.csv").write_text("job,machine,p,d,fixed start\nA,L1;L2,2,4,0\nB,,2,4,1\n")
    plan = smtwt.assign(smtwt.read_all(tmp_path / "o.csv"))
    assert sorted(each.start.tolist() for each in plan.results.values()) == [[0], [1]]


@pytest.mark.parametrize("suffix", ["json", "xlsx", "csv"])
def test_an_assignment_reads_back(tmp_path, suffix):
    plan = smtwt.assign(smtwt.Problem([4, 3, 2, 2], 1, [4, 3, 5, 5]), machines=["X", "Y"])
    smtwt.write(plan, path := tmp_path / f"plan.{suffix}")
    back = smtwt.read_plan(path)
    assert [each.problem.machine for each in back] == ["X", "Y"]
    assert (sum(each.cost for each in back), smtwt.changes(plan, back).moved) == (1, [])


def test_the_command_from_one_day_to_the_next(tmp_path, monkeypatch, capsys):
    def run(text, status=0):
        assert main(text.split()) == status
        printed = capsys.readouterr()
        return json.loads(printed.out) if "--json" in text else printed.out + printed.err

    monkeypatch.chdir(tmp_path)
    (tmp_path / "o.csv").write_text(LINES)
    (tmp_path / "s.csv").write_text("from,red,blue\nred,0,1\nblue,1,0\n")
    flags = "--setups s.csv --start 2027-03-01T08:00 --after L1=red"
    plan = run(f"solve o.csv {flags} -o a.xlsx -o a.html --plot a.png --json")
    where = [(row["machine"], row["job"]) for row in plan["jobs"]]
    assert where == [("L1", "A"), ("L1", "C"), ("L2", "D"), ("L2", "B")]
    assert (plan["cost"], plan["optimal"], plan["assigned"]) == (9, True, True)
    assert "proved optimal over all assignments" in run("show a.xlsx")
    assert "on any machines" in (tmp_path / "a.html").read_text()
    assert "proved optimal for this split" in run("solve a.xlsx -o b.html")
    assert "on its present machine" in (tmp_path / "b.html").read_text()
    assert "C" in run("explain a.xlsx C")
    later = run("solve o.csv --previous a.xlsx --start 2027-03-01T08:10 --running A --json")
    assert later["changes"]["moved"] == []
    assert "Solve it first" in run(f"explain o.csv A {flags}", 1)
    assert "--method is for" in run(f"solve o.csv {flags} --method ts", 1)
    (tmp_path / "n.csv").write_text(
        "job,machine,p,d,hard deadline\n" + "".join(f"{x},L1;L2,2,2,2\n" for x in "ABC")
    )
    assert "fits nowhere" in run("solve n.csv", 3)
    assert run("solve n.csv --json", 3)["proved"]
