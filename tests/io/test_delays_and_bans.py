"""Predecessors with delays, and changes that a table of setups forbids."""

import math

import pytest

import smtwt

NEVER = math.inf
FAMILIES = "job,family,Duration (h),d\nA,oat,1,1\nB,nut,1,1"


def waiting(cell, names=("OP10", "OP11", "C+2h"), duration="Duration (h)", heading="Predecessors"):
    rows = [f"{name},1,1," for name in names]
    return "\n".join([f"job,{duration},d,{heading}", *rows, f'Z,1,1,"{cell}"'])


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("OP10+12h", [[0, 3, 12]]),
        ("op10 + 90 min; OP11", [[0, 3, 1.5], [1, 3, 0]]),
        ("OP10+1,5h; OP11+2", [[0, 3, 1.5], [1, 3, 2]]),
        ("OP10+2d, OP11+0.1", [[0, 3, 48], [1, 3, 0.1]]),
        ("OP10+1:30", [[0, 3, 1.5]]),
        ("OP10+1h 30min", [[0, 3, 1.5]]),
        ("OP10+1h; OP10+2h", [[0, 3, 2]]),
        ("OP10+OP11", [[0, 3], [1, 3]]),
        ("C+2h", [[2, 3]]),
        ("C+2h+3h", [[2, 3, 3]]),
    ],
)
def test_a_predecessor_may_carry_its_delay(read, cell, expected):
    assert read(waiting(cell)).precedences.tolist() == expected


def test_successors_and_a_unit_in_the_heading(read):
    problem = read(waiting("OP10+2", heading="Successors (days)"))
    assert problem.precedences.tolist() == [[3, 0, 48]]


def test_among_numbered_orders_a_bare_delay_is_told_from_an_order(read):
    numbered = {"names": (1, 2), "duration": "p"}
    assert read(waiting("1+2", **numbered)).precedences.tolist() == [[0, 2], [1, 2]]
    with pytest.warns(smtwt.InputWarning, match="row 4.*a delay of 7, which may be meant as"):
        assert read(waiting("1+7", **numbered)).precedences.tolist() == [[0, 2, 7]]
    announced = read(waiting("1+2", heading="Predecessors + delay", **numbered))
    assert announced.precedences.tolist() == [[0, 2, 2]]
    with pytest.raises(ValueError, match="two ways"):
        read(waiting("1+5,2", **numbered))


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("OP10+-3h", "'-3' must not be negative"),
        ("OP10+2 shifts", "which is no order's name. A delay is written as"),
        ("OP12+3h", "'OP12', which is no order's name"),
        ("OP10FS+2d", "a lag or a kind of link"),
    ],
)
def test_a_bad_delay_is_refused_by_its_row(read, cell, message):
    with pytest.raises(ValueError, match=f"row 5, column 'Predecessors': .*{message}"):
        read(waiting(cell))


def test_a_delay_with_a_unit_needs_durations_with_one(read):
    with pytest.raises(ValueError, match="'Predecessors' names a unit, but the durations do not"):
        read(waiting("OP10+12h", duration="p"))


def test_the_delay_after_a_finished_order_is_a_doubt(read):
    with pytest.warns(smtwt.InputWarning, match="delay after 'A' is not kept.*give 'B' a release"):
        problem = read("job,p,d,Predecessors,Status\nA,1,1,,done\nB,1,1,A+5,")
    assert not len(problem.precedences)


def test_an_orders_own_setup_may_run_during_the_delay(read):
    assert smtwt.solve(read("job,p,d,Setup,Predecessors\nA,1,9,0,\nB,1,0,2,A+5")).cost == 7


@pytest.fixture
def with_setups(read, tmp_path):
    def with_setups(content, orders=FAMILIES, **options):
        (tmp_path / "setups.csv").write_text(content, "utf-8")
        return read(orders, setups=tmp_path / "setups.csv", **options)

    return with_setups


@pytest.mark.parametrize(
    "content",
    [
        *(f",oat,nut\noat,0,{word}\nnut,2,0" for word in ("No", "never", "nein", "∞", "inf")),
        ",nut,oat\noat,not allowed,\nnut,,2",
        "from,to,time (min)\noat,nut,never\nnut,oat,120",
        "from,to,time\n*,*,no\nnut,oat,2",
        "from,to,time,Allowed\noat,nut,,no\nnut,oat,2,yes",
        "from,to,time,Forbidden\noat,nut,1,x\nnut,oat,2,",
    ],
)
def test_a_no_forbids_the_change(with_setups, content):
    problem = with_setups(content)
    assert problem.setup.tolist() == [[0, NEVER], [2, 0]]
    assert "1 change(s) are forbidden, such as 'oat' to 'nut'." in problem.notes
    assert smtwt.solve(problem).sequence.tolist() == [1, 0]


def test_what_the_machine_is_set_up_for_may_forbid_the_first_order(with_setups):
    problem = with_setups(",oat,nut\noat,0,no\nnut,2,0", after="oat")
    assert problem.initial_setup.tolist() == [0, NEVER]


def test_a_no_within_a_family_is_a_doubt(with_setups):
    with pytest.warns(smtwt.InputWarning, match="No two orders of 'oat' may follow each other"):
        with_setups(",oat,nut\noat,no,1\nnut,2,0")


def test_each_machine_has_its_own_terms_delays_and_bans(tmp_path):
    (orders := tmp_path / "orders.csv").write_text(
        "job,Machine,family,p,d,Outsourcing cost,Predecessors,Cost curve\n"
        "A,M,oat,1,1,,,\nB,N,oat,1,1,,,1=0; 2=5\nC,M,nut,1,1,7,,\nD,N,nut,1,1,,B+4,"
    )
    (setups := tmp_path / "setups.csv").write_text("machine,from,to,time\n,*,*,1\nM,*,*,never")
    first, second = smtwt.read_all(orders, setups=setups)
    assert (first.setup[0, 1], second.setup[0, 1]) == (NEVER, 1)
    assert (first.cost_curve, second.precedences.tolist()) == ((None, None), [[0, 1, 4]])
    plans = smtwt.solve_many([first, second])
    assert [(each.cost, each.rejected.tolist()) for each in plans] == [(7, [1]), (5, [])]
    for name in "plan.xlsx", "plan.json":
        smtwt.write(plans, tmp_path / name)
        assert [smtwt.solve(each).cost for each in smtwt.read_all(tmp_path / name)] == [7, 5]
