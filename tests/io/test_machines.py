"""Several machines in one table, and their plans on the next day."""

import csv
import random
import warnings

import pytest
from plans import edited, saved

import smtwt

MACHINES = "job,p,d,family,machine\na,1,1,x,M\nb,1,1,y,M\nc,1,1,x,N\ne,1,1,z,N\n"


@pytest.fixture
def by_machine(tmp_path):
    def by_machine(*rows, **options):
        (tmp_path / "orders.csv").write_text(MACHINES)
        (tmp_path / "setups.csv").write_text("\n".join(["from,to,time,machine", *rows]))
        return smtwt.read_all(tmp_path / "orders.csv", setups=tmp_path / "setups.csv", **options)

    return by_machine


@pytest.mark.parametrize(
    ("rows", "first", "second"),
    [
        (["*,*,1,M", "*,*,2,n"], [1, 1], [2, 2]),
        (["*,*,1,", "*,*,2,N"], [1, 1], [2, 2]),
        (["*,*,1,", "x,*,2,N", "*,x,3,M"], [1, 3], [2, 1]),
        (["*,*,2,N", "x,*,3,", "y,x,4,"], [3, 4], [3, 2]),
        (["*,*,1,all", "x,y,3,M", "x,y,2,*", "*,x,4,M; N"], [3, 4], [1, 4]),
    ],
)
def test_a_row_for_every_label_holds_for_its_machine_alone(by_machine, rows, first, second):
    assert [[x.setup[0, 1], x.setup[1, 0]] for x in by_machine(*rows)] == [first, second]


def test_rows_for_every_label_must_agree(by_machine):
    with pytest.raises(ValueError, match=r"from '\*' to 'x' is given twice"):
        by_machine("*,x,1,M", "*,x,2,M")


def test_rows_for_every_label_lead_from_what_is_set_up(by_machine):
    for rows in ["*,*,5,"], ["*,*,1,", "x,*,5,"]:
        problems = by_machine(*rows, after="x")
        assert [each.initial_setup.tolist() for each in problems] == [[0, 5], [0, 5]]


def test_a_label_that_another_machine_has_is_not_unused(by_machine):
    problems = by_machine("*,*,1,", "x,z,2,", "x,y,3,", "x,w,4,")
    unused = [note for note in problems[0].notes if "No order has" in note]
    assert unused == ["No order has 'w' of the setups."]


def test_links_between_machines_are_one_doubt(tmp_path):
    rows = "job,p,d,Machine,Predecessors", "a,1,1,M,", "b,1,1,N,a", "c,1,1,M,a;b", "e,1,1,N,b"
    (tmp_path / "orders.csv").write_text("\n".join(rows))
    with pytest.warns(smtwt.InputWarning, match="'b', 'c' may start before 'a', 'b'") as doubts:
        problems = smtwt.read_all(tmp_path / "orders.csv")
    assert len(doubts) == 1
    assert [each.names[each.precedences].tolist() for each in problems] == [
        [["a", "c"]],
        [["b", "e"]],
    ]
    path = saved(problems, tmp_path / "plan.csv")
    with pytest.warns(smtwt.InputWarning, match="planned alone, so where 'Predecessors .input.'"):
        smtwt.read_all(path)
    assert not smtwt.read_all(path, carry=["Predecessors (input)"])[0].doubts


def test_setups_for_a_machine_without_orders_are_a_doubt(by_machine, tmp_path):
    with pytest.warns(smtwt.InputWarning, match="setups for 'N 1' are not used"):
        by_machine("*,*,1,", "*,*,3,N 1")
    assert not by_machine("*,*,1,M", "*,*,2,N", "*,*,3,O")[0].doubts
    with pytest.warns(smtwt.InputWarning, match="for the machines 'M', 'N', but the orders name"):
        by_machine("*,*,1,M", "x,z,3,N", columns={"machine": None})


def test_a_machine_is_set_up_for_one_thing(by_machine):
    with pytest.warns(smtwt.InputWarning, match="both 'x' and 'y': the last counts"):
        by_machine("*,*,1,", after=["x", "y"])
    first, second = by_machine("*,*,1,", after="b")
    assert (first.initial_setup.tolist(), second.initial_setup) == ([1, 0], None)
    assert "Nothing says what N is set up for." in second.notes


def test_json_says_where_it_lacks_the_setups_from_a_family(by_machine, tmp_path):
    path = saved(by_machine("*,*,1,"), tmp_path / "plan.json")
    assert [x.initial_setup.tolist() for x in smtwt.read_all(path, after="X")] == [[0, 1]] * 2
    with pytest.warns(smtwt.InputWarning, match="no setups from 'y' for 'N'"):
        smtwt.read_all(path, after="y")


def test_what_the_machines_were_set_up_for_is_a_doubt_the_next_day(by_machine, tmp_path):
    path = saved(by_machine("*,*,1,", after="x"), tmp_path / "plan.xlsx")
    assert not smtwt.read_all(path)[0].doubts
    edited(path, {"job": "b", "Status": "done"})
    with pytest.warns(smtwt.InputWarning, match="first order are those of the old plan"):
        smtwt.read_all(path)
    assert smtwt.read_all(path, after=["b", "c"])[0].initial_setup.tolist() == [1]


@pytest.mark.parametrize("heading", ["Family", "Tool"])
def test_a_column_that_splits_the_jobs_alike_is_not_the_family(read, tmp_path, heading):
    (tmp_path / "setups.csv").write_text("from,to,time\nwhite,red,1\nred,white,3")
    table = f"job,Customer,{heading},p,d\nA,Acme,white,4,4\nB,Bolt,red,4,8\nC,Acme,white,4,12"
    path = saved([read(table, setups=tmp_path / "setups.csv")], tmp_path / "plan.xlsx")
    new = {"job": "D", "Customer": "Acme", heading: "red", "duration": 4, "weight": 1, "due": 8}
    assert smtwt.solve(smtwt.read(edited(path, new))).cost == 14


def test_families_beside_a_column_that_is_headed_so(tmp_path):
    extra = {"Family": ["a", "a", "a"]}
    problem = smtwt.Problem([1] * 3, 1, 0, family=[0, 1, 0], setup=[[0, 2], [3, 0]], extra=extra)
    assert smtwt.solve(smtwt.read(saved([problem], tmp_path / "plan.xlsx"))).cost == 8


def test_an_order_that_moves_leaves_its_calendar_behind(tmp_path):
    rows = (f"{job},{machine},4,2027-03-01" for job, machine in zip("ABCD", "MMNN", strict=True))
    (tmp_path / "orders.csv").write_text("\n".join(["job,Work centre,p (h),due", *rows]))
    (tmp_path / "closed.csv").write_text("Machine,Date\nN,2027-03-01")
    options = {"start": "2027-03-01T08:00", "closed": tmp_path / "closed.csv"}
    path = saved(smtwt.read_all(tmp_path / "orders.csv", **options), tmp_path / "plan.xlsx")
    assert [smtwt.solve(each).cost for each in smtwt.read_all(path)] == [0, 12]
    with pytest.warns(smtwt.InputWarning, match="differs from row to row"):
        problems = smtwt.read_all(edited(path, {"job": "D", "Work centre": "M"}))
    assert [smtwt.solve(each).cost for each in problems] == [0, 4]


def costs(problem, orders):
    return [smtwt.evaluate(problem, order).cost for order in orders]


@pytest.mark.parametrize("seed", range(40))
def test_a_workbook_reads_back_whatever_its_columns_are_called(tmp_path, seed):
    def table(name, *rows):
        with open(tmp_path / name, "w", newline="") as file:
            csv.writer(file).writerows(rows)
        return tmp_path / name

    rng, count = random.Random(seed), 2 + seed % 5
    machines, families = rng.choice([("MN", "xyz"), ("12", "123")])
    values = {
        rng.choice(["Machine", "Work centre"]): machines,
        rng.choice(["Family", "Colour", "Tool"]): families,
        "Customer": ["Acme", "Bolt"],
        "Duration (h)": [4, 5, 7],
        "Due": ["2027-03-01 10:00"],
    }
    columns = [[name, *rng.choices(each, k=count)] for name, each in values.items()]
    rng.shuffle(columns)
    changes = (
        [a, b, rng.randrange(4), machine]
        for machine in machines for a in [*families, "start"] for b in families if a != b
    )  # fmt: skip
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*The (setups|calendar's rows) for .* not used")
        problems = smtwt.read_all(
            table("orders.csv", *zip(["Order", *"ABCDEF"[:count]], *columns, strict=True)),
            setups=table("setups.csv", ["from", "to", "time (h)", "machine"], *changes),
            shifts=table(
                "shifts.csv",
                ["Machine", "Days", "Hours"],
                *([x, "Mon-Fri", rng.choice(["06:00-14:00", "09:00-22:00"])] for x in machines),
            ),
            start="2027-03-01T08:00",
        )
    again = {x.machine: x for x in smtwt.read_all(saved(problems, tmp_path / "plan.xlsx"))}
    for problem in problems:
        orders = [rng.sample(problem.names.tolist(), len(problem)) for _ in range(4)]
        assert costs(again[problem.machine], orders) == costs(problem, orders)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_plan_remembers_which_column_has_the_machines(tmp_path, suffix):
    (tmp_path / "orders.csv").write_text("job,p,d,Bay\na,3,3,north\nb,3,3,south")
    problems = smtwt.read_all(tmp_path / "orders.csv", columns={"machine": "Bay"})
    for options in {}, {}, {"columns": {"machine": "Bay"}}:
        problems = smtwt.read_all(saved(problems, tmp_path / f"plan{suffix}"), **options)
        assert [(x.machine, list(x.extra)[4:]) for x in problems] == [
            ("north", ["Bay (machine)"]),
            ("south", ["Bay (machine)"]),
        ]


@pytest.mark.parametrize(
    "cell",
    [
        "L1;L2",
        "L3, L4",
        "L1/L2",
        "L1 or Saw",
        "L1 L2",
        "Saw|L2",
        "any",
        "L1-L2",
        "['L1', 'L2']",
        "L1\u6216L2",
    ],
)
def test_a_choice_of_machines_is_no_machine_of_its_own(read, cell):
    content = f'p,d,machine\n1,1,L1\n1,1,L2\n1,1,"{cell}"'
    with pytest.raises(ValueError, match="may run on several of.*assign"):
        read(content)
    could_run = [len(read(content, machine=x)) == 2 for x in ("L1", "L2")]
    assert could_run == [x in cell or cell == "any" for x in ("L1", "L2")]


@pytest.mark.parametrize("cell", ["Saw, large", "M/C 2", "Cut and fold", "L1 spare", "L1 L2 Saw 3"])
def test_a_name_of_several_words_is_one_machine(read, cell):
    assert read(f'p,d,machine\n1,1,L1\n1,1,L2\n1,1,"{cell}"', machine=cell).machine == cell
