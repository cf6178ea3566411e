"""A shop's rules and shifts in tables, sheets and JSON."""

import itertools
import json
import random
from datetime import date, time

import pytest
import xlsxwriter
from hypothesis import given
from strategies import shop_problem, shops

import smtwt

DATED = {"start": "2027-03-01T06:00", "unit": "hours"}
TWO_SHIFTS = "Mon-Fri 06:00-14:00 14:30-22:00; Sat 06:00-12:00"
ORDERS = '''Order,Duration (h),Weight,Due,Deadline,Fixed start,Predecessors,Late penalty,Pausable
A 1,6,2,2027-03-01,2027-03-02,,,100,no
"B,2",9,1,2027-03-01 12:00,,,A 1,,yes
C;3,2,1,,,2027-03-02 09:00,"A 1;""B,2""",50,
'''


def test_every_rule_has_its_column(read):
    problem = read(ORDERS, shifts=TWO_SHIFTS, **DATED)
    assert problem == smtwt.Problem(
        [6, 9, 2], [2, 1, 1], [18, 6, None],
        names=["A 1", "B,2", "C;3"],
        deadline=[42, None, None],
        fixed_start=[None, None, 27],
        precedences=[(0, 1), (0, 2), (1, 2)],
        late_penalty=[100, 0, 50],
        pausable=[False, True, True],
        calendar=smtwt.Calendar.weekly(TWO_SHIFTS),
        **DATED,
    )  # fmt: skip


@pytest.mark.parametrize("suffix", [".csv", ".xlsx", ".json"])
def test_a_plan_reads_back_with_its_rules_and_its_calendar(read, tmp_path, suffix):
    shop = {"shifts": TWO_SHIFTS, "closed": "2027-03-03", "lateness": "working"}
    result = smtwt.solve(read(ORDERS, makespan_weight=0.5, **shop, **DATED))
    smtwt.write(result, tmp_path / f"plan{suffix}")
    again = smtwt.read(tmp_path / f"plan{suffix}")
    old_results = [] if suffix == ".json" else ["start", "end", "tardiness", "cost"]
    assert (again.calendar, list(again.extra or ())) == (result.problem.calendar, old_results)
    assert again == result.problem and smtwt.solve(again).cost == result.cost


@given(shops())
def test_json_holds_every_option_as_version_2(tmp_path_factory, case):
    problem, path = shop_problem(case[0]), tmp_path_factory.getbasetemp() / "shop.json"
    smtwt.write(problem, path)
    assert smtwt.read(path) == problem
    new = case[0].keys() & smtwt._data.fields.SINCE_VERSION_2 or None in case[0]["d"]
    assert json.loads(path.read_text())["version"] == 1 + bool(new)


def test_a_table_says_what_it_cannot_hold(tmp_path):
    problem = smtwt.generate(5, shifts=True)
    with pytest.raises(ValueError, match="cannot hold these breaks"):
        smtwt.write(problem, tmp_path / "orders.csv")
    smtwt.write(smtwt.solve(problem), tmp_path / "plan.csv")
    with pytest.warns(smtwt.InputWarning, match="'plan shifts' is not used"):
        smtwt.read(tmp_path / "plan.csv")


@pytest.mark.parametrize(
    "cell",
    [
        "a1;b 2",
        "a1, b 2",
        "A1 | B 2",
        "a1 and b 2",
        "a1/b 2",
        "a1\nb 2",
        "['a1', 'b 2']",
        "a1+b 2;",
    ],
)
def test_predecessors_are_separated_as_people_do(read, cell):
    problem = read(f'job,p,d,Depends on\na1,1,1,-\nb 2,1,1,none\nc,1,1,"{cell}"')
    assert problem.precedences.tolist() == [[0, 2], [1, 2]]


def test_successors_finished_orders_and_other_machines(read):
    table = "Nr;p;d;Nachfolger;Status\n10;1;1;20 30;erledigt\n20;1;1;30FS;offen\n30;1;1;;offen"
    assert read(table).precedences.tolist() == [[0, 1]]
    with pytest.warns(smtwt.InputWarning, match="'b' may start before 'a'"):
        read("job,p,d,machine,predecessor\na,1,1,M,\nb,1,1,N,a", machine="N")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("job,p,d,predecessors\na,1,1,\nb,1,1,a;x", "row 3.*has 'x', which is no order's name"),
        ("p,d,predecessors\n1,1,\n1,1,1", "no column is known as their names"),
        ("job,p,d,predecessors\na,1,1,b\nb,1,1,a", "cycle: a before b before a"),
        ("job,p,d,pausable\na,1,1,sometimes", "row 2.*must be yes or no"),
        ("job,p (h),w,d,late penalty\na,1,1,1,5 EUR/h", "goes by time"),
    ],
)
def test_rules_that_make_no_sense_are_refused(read, table, message):
    with pytest.raises(ValueError, match=message):
        read(table)


@pytest.mark.parametrize(
    ("header", "w", "d", "deadline", "penalty"),
    [
        ("p,Deadline,Late penalty,Note,Remark", 3, 2, None, None),
        ("p,Deadline,Late penalty,Delivery date,Weight", 5, 4, 2, 3),
        ("p,Termin,Strafe (einmalig),Frist,Kunde", 1, 2, 4, 3),
    ],
)
def test_a_deadline_or_a_penalty_alone_keeps_its_old_meaning(read, header, w, d, deadline, penalty):
    problem = read(f"{header}\n1,2,3,4,5")
    found = problem.w, problem.d, problem.deadline, problem.late_penalty
    assert [None if each is None else each[0] for each in found] == [w, d, deadline, penalty]


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        styles = {time: "hh:mm", date: "yyyy-mm-dd"}
        for name, rows in {"Orders": [["job", "p (h)", "d"], ["a", 200, 1]], **sheets}.items():
            sheet = book.add_worksheet(name)
            for row, cells in enumerate(rows):
                for place, cell in enumerate(cells):
                    style = book.add_format({"num_format": styles.get(type(cell), "General")})
                    sheet.write(row, place, cell, style)
    return path


@pytest.mark.parametrize(
    "rows",
    [
        [[TWO_SHIFTS]],
        [
            ["Day", "Hours"],
            ["Mon-Fri", "06:00-14:00, 14:30-22:00"],
            ["Sat", "6-12"],
            ["Sun", "off"],
        ],
        [
            ["Our shifts"],
            ["Shift", "Days", "From", "To"],
            ["Early", "Mon-Fri", time(6), time(14)],
            ["Late", "Mon-Fri", time(14, 30), time(22)],
            ["Weekend", "Saturday", 6, 12],
        ],
        [
            ["Tag", "Beginn", "Ende", "Pause von", "Pause bis"],
            *([day, "06:00", "22:00", "14:00", "14:30"] for day in ("Mo-Do", "Freitag")),
            ["Samstag", "06:00", "12:00"],
        ],
        [
            ["Start", "End", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"],
            ["06:00", "12:00", *"xxxxxx"],
            ["12:00", "14:00", *"xxxxx"],
            ["14:30", "22:00", *"xxxxx", "no"],
        ],
    ],
)
def test_a_sheet_of_shifts_in_any_usual_layout(tmp_path, rows):
    days = [["Holiday", "From", "To"], ["Fair", date(2027, 3, 3), date(2027, 3, 4)]]
    found = smtwt.read(workbook(tmp_path / "a.xlsx", Shifts=rows, Holidays=days), **DATED)
    told = {"shifts": TWO_SHIFTS, "closed": "2027-03-03..2027-03-04"}
    wanted = smtwt.read(workbook(tmp_path / "b.xlsx"), **told, **DATED)
    assert smtwt.solve(found).pauses == smtwt.solve(wanted).pauses != ((),)


def test_a_sheet_that_is_not_understood_is_a_doubt_or_if_asked_for_an_error(tmp_path):
    rows = [["Day", "From", "To", "Break (min)"], ["Mon-Fri", "06:00", "14:00", 30]]
    path = workbook(tmp_path / "a.xlsx", Shifts=rows)
    with pytest.warns(smtwt.InputWarning, match="No machine stops.*when the break is"):
        assert smtwt.read(path, **DATED).calendar is None
    with pytest.raises(ValueError, match="sheet 'Shifts': row 2.*when the break is"):
        smtwt.read(path, shifts="Shifts", **DATED)


def test_each_machine_may_have_its_shifts_in_a_file(read, tmp_path):
    (tmp_path / "s.csv").write_text("Machine,Days,Hours\nM,Mon,06:00-07:00\nN,Tue,06:00-07:00")
    table, options = "p,d,machine\n1,1,M\n1,1,N", {"shifts": tmp_path / "s.csv", **DATED}
    assert [smtwt.solve(read(table, machine=x, **options)).start[0] for x in "MN"] == [0, 24]
    with pytest.raises(ValueError, match="need the date.*--start"):
        read("p,d\n1,1", shifts=TWO_SHIFTS)


def calendar_of(read, tmp_path, kind, content, table="p,d\n1,1", **options):
    """The note that says what was understood."""
    (tmp_path / "side.csv").write_text(content)
    problem = read(table, **{kind: tmp_path / "side.csv"}, **DATED, **options)
    return " ".join(note.partition(" works ")[2] for note in problem.notes).strip()


@pytest.mark.parametrize(
    ("kind", "content", "understood"),
    [
        ("shifts", "Day,Start,End,Total\nMon-Fri,06:00,14:00,8\nSat,0,0,0", "Mon-Fri 06:00-14:00."),
        ("shifts", "Shift,Start,End\n1,22:00,06:00", "Mon-Sun 22:00-06:00."),
        ("shifts", "Day,Hours\nMon,8am-noon\nTue,all day", "Mon 08:00-12:00; Tue 00:00-24:00."),
        ("shifts", "Day,From,To,Active\nMon,6,14,yes\nSat,6,12,no", "Mon 06:00-14:00."),
        (
            "shifts",
            "What,Day,From,To\nDay,Mon,6,14\nBreak,Mon,9,10",
            "Mon 06:00-09:00 10:00-14:00.",
        ),
        ("shifts", "Date,Working day\n2027-03-05,yes\n2027-03-06,no", "closed 2027-03-06."),
        ("closed", "Date\n2027-03-02\n04.03.2027 - 05.03.2027", "03-02, 2027-03-04..2027-03-05."),
        (
            "closed",
            "Date,Name,Closed\n2027-03-02,Fair,yes\n2027-03-03,Y2K,no",
            "closed 2027-03-02.",
        ),
        ("closed", "Date,From,To\n2027-03-02,10:00,12:00", "2027-03-02T10:00..2027-03-02T12:00."),
        ("closed", "Day,From,To\nSun,10:00,12:00", "Sun 00:00-10:00 12:00-24:00."),
    ],
)
def test_what_a_calendars_rows_mean(read, tmp_path, kind, content, understood):
    assert calendar_of(read, tmp_path, kind, content).endswith(understood)


@pytest.mark.parametrize(
    ("kind", "content", "message"),
    [
        ("shifts", "Shift,Start,End\nEarly,2027-03-01 14:00,2027-03-01 06:00", "row 2 has a date"),
        ("shifts", "Date,Hours\n2027-03-01,8", "row 2 has a date"),
        ("shifts", "Day,Hours\nMon-Thu,8-16\nFri,8-1", "row 3.*'8-1'"),
        ("shifts", "Day,Start,End\nMon-Fri,9,5", "row 2.*12-hour"),
        ("shifts", "Day,Start,End\nSat,00:00,00:00", "row 2 runs from 0 to 0"),
        ("shifts", "Day,Start,End,Hours\nMon,06:00,14:00,7.5", "less breaks"),
        ("shifts", "Day,Start,End\nMon,06:00,14:00\nFry,06:00,14:00", "row 3.*'Fry'"),
        ("shifts", "Machine,Day,Hours\nM,Mon,6-14\nN,Mon,6-22", "the orders name none"),
        ("closed", "Date\n2027-03-02\n2027-02-30", "row 3.*'2027-02-30'"),
        ("closed", "Date\n2027-03-02\nMarch 4", "row 3.*'March 4'"),
        ("closed", "From,To,Hours\n2027-03-02 08:00,2027-03-02 10:00,3", "row 2.*'Hours'"),
        ("closed", "From,Duration\n2027-03-02 08:00,3", "row 2.*has no unit"),
        ("closed", "Holiday,Date,Observed\nMay,2027-05-01,2027-05-03", "further date"),
    ],
)
def test_no_cell_of_a_calendar_is_passed_over(read, tmp_path, kind, content, message):
    with pytest.raises(ValueError, match=message):
        calendar_of(read, tmp_path, kind, content)


def test_machines_and_their_rows_are_matched_or_doubted(read, tmp_path):
    orders = {"table": "p,d,machine\n1,1,Saw\n1,1,Mill", "machine": "Mill"}
    for content in (
        'Line,Days,Hours\nAll,Mon,6-14\n"Mill, Saw",Sat,6-12',
        "Days,Saw,Mill\nMon,8-9,6-14\nSat,,6-12",
    ):
        found = calendar_of(read, tmp_path, "shifts", content, **orders)
        assert found == "Mon 06:00-14:00; Sat 06:00-12:00."
    with pytest.warns(smtwt.InputWarning) as caught:
        calendar_of(read, tmp_path, "shifts", "Machine,Days,Hours\nMill 1,Mon,6-14", **orders)
    assert ["'Mill 1' are not used" in str(x.message) for x in caught] == [True, False]


def test_flags_add_up_and_go_before_a_saved_plan(read, tmp_path):
    options = {"shifts": ["Mon 8-16", "Sat 8-12"], "closed": ["2.3.2027", "2027-03-04 10:00-12:00"]}
    problem = read("p,d\n1,1", start="2027-03-01T06:00[Europe/Berlin]", unit="h", **options)
    assert problem.calendar.shifts == "Mon 08:00-16:00; Sat 08:00-12:00"
    smtwt.write(smtwt.solve(problem), tmp_path / "plan.csv")
    again = smtwt.read(tmp_path / "plan.csv", shifts="Tue 6-7", start="2027-03-01T06:00")
    assert (again.calendar.shifts, len(again.calendar.closed)) == ("Tue 6-7", 2)
    assert again.start == problem.start
    assert "whole week, Mon 08:00-16:00; Sat 08:00-12:00" in " ".join(again.notes)


def test_more_ways_to_give_the_rules(read):
    table = "job,p,Fixed start,Time,Hard deadline,Hour\na,1,2027-03-01,10:00,2027-03-02,06:00"
    problem = read(table, **DATED)
    assert (problem.fixed_start[0], problem.deadline[0], smtwt.solve(problem).cost) == (4, 24, 0)
    problem = read("p,d,Hard deadline,Penalty per order\n1,5,yes,500\n1,7,no,")
    assert (problem.deadline[0], problem.late_penalty.tolist()) == (5, [500, 0])
    table = "job,p,d,Status,Predecessor\n01,1,1,open,\n02,1,1,cancelled,1\n03,1,1,open,2"
    assert read(table).precedences.tolist() == [[0, 1]]


@pytest.mark.parametrize(
    ("table", "options", "doubt"),
    [
        ("job,p,d,Only once\na,1,1,\nb,1,1,a", {}, "names other orders.*predecessors="),
        ("job,p,d,Frozen\na,1,1,yes\nb,1,1,no", {}, "'Fixed start'"),
        ("job,p,d,Flat penalty\na,1,1,5", {"late_penalty": 1}, "late_penalty= had no effect"),
        ("p (days),d\n1,9", {"shifts": "Mon 6-14", "start": "2027-03-01"}, "24 hours of work"),
    ],
)
def test_a_rule_that_may_be_missed_is_a_doubt(read, table, options, doubt):
    with pytest.warns(smtwt.InputWarning, match=doubt):
        read(table, **options)


def test_too_many_precedences_are_refused(read, monkeypatch):
    with pytest.raises(ValueError, match="precedences has more than 1,000,000"):
        smtwt.Problem([1, 1], 1, 1, precedences=itertools.repeat((0, 1)))
    monkeypatch.setattr("smtwt._io.tables.rules.MOST_PRECEDENCES", 2)
    with pytest.raises(ValueError, match="4.*Predecessors.*the limit of 2 precedences"):
        read(ORDERS, **DATED)


def chained(done, links):
    rows = (
        f"J{row},1,1,{'done' if mark else ''},{';'.join(f'J{a}' for a, b in links if b == row)}"
        for row, mark in enumerate(done)
    )
    return "\n".join(["job,p,d,Status,Predecessors", *rows])


def test_finished_orders_pass_their_predecessors_on(read):
    rng = random.Random(0)
    for _ in range(60):
        done = [False, *(rng.random() < 0.6 for _ in range(7))]
        links = [pair for pair in itertools.combinations(range(8), 2) if rng.random() < 0.3]
        closed = set(links)
        for middle in itertools.compress(range(8), done):
            closed |= {(a, d) for a, b in closed for c, d in closed if b == middle == c}
        problem = read(chained(done, links))
        found = [] if problem.precedences is None else problem.names[problem.precedences].tolist()
        assert sorted(found) == sorted(
            [f"J{a}", f"J{b}"] for a, b in closed if not done[a] and not done[b]
        )


def test_only_what_open_orders_pass_on_counts_towards_the_limit(read, monkeypatch):
    monkeypatch.setattr("smtwt._io.tables.rules.MOST_PRECEDENCES", 100)
    chain = list(itertools.pairwise(range(20, 40)))
    after = chained([True] * 40 + [False] * 20, chain + [(39, row) for row in range(40, 60)])
    assert not read(after).precedences.size
    before = chained([False] * 20 + [True] * 20, chain + [(row, 20) for row in range(20)])
    with pytest.raises(ValueError, match=r"through finished orders.*limit of 100 precedences"):
        read(before)
