"""The order on the machine, and orders that are partly done."""

import plans
import pytest

import smtwt

MONDAY = "2027-03-01T05:00"
ORDERS = """job,Family,p (h),d,Release,Predecessors,Pausable,Outsourcing price,Fixed start,Status
A,red,1,1,,,yes,,,open
B,red,11,90,30,A,no,0.5,-3,{}
C,white,1,2,,,yes,,,{}
"""


@pytest.fixture
def flags(tmp_path):
    (tmp_path / "setups.csv").write_text("from,to,time\nred,red,1\nwhite,red,2\nred,white,1\n")
    return {"setups": tmp_path / "setups.csv", "start": MONDAY, "shifts": "Mon-Fri 06:00-14:00"}


@pytest.mark.parametrize(
    ("status", "more"), [("open", {"running": "B"}), ("In progress", {}), ("in Arbeit", {})]
)
def test_it_goes_first_whatever_held_it_back(read, flags, status, more):
    plan = smtwt.solve(read(ORDERS.format(status, ""), **flags, **more))
    assert (plan.sequence[0], plan.start[1], plan.to_frame().loc[0, "setup"]) == (1, 1, 0)


@pytest.mark.parametrize("suffix", [".xlsx", ".json", ".csv"])
def test_it_is_saved_and_is_over_on_a_later_day(read, flags, tmp_path, suffix):
    plan = smtwt.solve(read(ORDERS.format("", ""), **flags, running="B"))
    smtwt.write(plan, path := tmp_path / f"plan{suffix}")
    setups = {"setups": flags["setups"]} if suffix == ".csv" else {}
    again = smtwt.read_plan(path, **setups)
    assert (again.cost, again.start[again.sequence[0]]) == (plan.cost, 1)
    assert suffix == ".csv" or again.optimal
    assert smtwt.solve(smtwt.read(path, **setups)).cost == plan.cost
    assert smtwt.solve(smtwt.read(path, closed="2027-03-01", **setups)).start.min() == 25
    other = smtwt.solve(smtwt.read(path, running="C", **setups))
    assert other.problem.names[other.sequence[0]] == "C"
    if suffix != ".json":
        later = smtwt.read(path, start="2027-03-02T06:00", after="red", **setups)
        assert later.fixed_start is None


def test_its_own_setup_is_done(read):
    for release in "", "1":
        problem = read(f"job,p,d,Setup,r\nA,2,1,5,\nB,2,9,5,{release}", running="A")
        assert smtwt.solve(problem).completion.tolist() == [2, 9]


def test_several_in_progress_are_a_doubt_unless_on_different_machines(read, tmp_path):
    orders = "job,p,d,Status,Machine\nA,1,9,running,M\nB,1,9,running,{}\n"
    with pytest.warns(smtwt.InputWarning, match="one order at a time.*--running A"):
        assert read(orders.format("M")).fixed_start is None
    assert read(orders.format("M"), running="B").fixed_start[1] == 0
    assert read(orders.format("N"), machine="N").fixed_start.tolist() == [0]


@pytest.mark.parametrize(
    ("running", "message"),
    [("BB", "unknown order 'BB'"), ("C", "'C' is finished"), (["A", "B"], "cannot both")],
)
def test_a_wrong_name_is_refused(read, flags, running, message):
    with pytest.raises(ValueError, match=message):
        read(ORDERS.format("", "done"), running=running, **flags)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize(
    "table",
    [
        "job,p (h),d,Qty,Qty produced\nA,8,1,100,75\nB,3,9,5,\nC,1,1,5,5",
        "job,Cycle time (h),d,Menge,Gutmenge\nA,0.5,1,10,6\nB,1,9,3,0",
        "job,p (h),d,Remaining (min)\nA,8,1,120\nB,3,9,\nC,1,1,0",
        "job,p (h),d,Qty,Produced,Time remaining\nA,8,1,9,1,2:00\nB,6,9,2,1,",
    ],
)
def test_what_is_done_shortens_an_order_once(read, tmp_path, table, suffix):
    problem = read(table)
    for _ in range(3):
        assert problem.p.tolist() == [2, 3]
        problem = smtwt.read(plans.saved([problem], tmp_path / f"plan{suffix}"))


def test_a_plan_takes_the_next_days_count(read, tmp_path):
    path = plans.saved([read("job,p,d,Qty,Produced\nA,8,1,100,50")], tmp_path / "plan.xlsx")
    problem = smtwt.read(plans.edited(path, {"job": "A", "Produced": 75}))
    assert problem.p.tolist() == smtwt.read(plans.saved([problem], path)).p.tolist() == [2]


def test_counts_that_cannot_be_used_are_told(read):
    with pytest.raises(
        ValueError, match="row 2, column 'Produced': '12' is more than the quantity"
    ):
        read("job,p,d,Qty,Produced\nA,8,1,10,12")
    assert len(read("job,p,d,Qty,Produced,Status\nA,8,1,10,12,done\nB,1,1,1,0,")) == 1
    for table, doubt in {
        "job,p,d,Produced\nA,8,1,3": "no column is known as the quantity",
        "job,p,d,Time left\nA,1,9,9\nB,1,7,7": "time until an order is due",
        "job,p,d,Time left\nA,1,9,0\nB,1,7,0": "If 0 stands for not begun",
        "job,p,d,Remaining\nA,8,1,3": "'Remaining' is not used",
    }.items():
        with pytest.warns(smtwt.InputWarning, match=doubt):
            read(table)
