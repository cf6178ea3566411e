"""Today's list is read with the settings of the previous plan."""

from datetime import datetime, timedelta

import pytest

import smtwt

MONDAY, TUESDAY = "2027-03-01T06:00", "2027-03-02T06:00"
HEAD = "job,Family,Time,Fee,d,Lot no\n"
ORDERS = HEAD + "A,red,4,9,5,7\nB,white,3,9,9,3\nC,red,6,1,40,8\n"
SETUPS = "from,to,time (h)\n*,*,5\nred,white,1\nwhite,red,0.5\nblue,red,3\nred,blue,2\n"
FLAGS = {
    "columns": {"w": "Fee"}, "unit_of": {"p": "h"}, "carry": ["Lot no"], "late_penalty": 7,
    "shifts": "Mon-Fri 06:00-14:00", "closed": "2027-03-04", "open": "2027-03-06 06:00-10:00",
    "setup_cost": 2, "grace": 1, "lateness": "working",
}  # fmt: skip


@pytest.fixture
def save(tmp_path):
    def save(problems, suffix=".xlsx"):
        problems = problems if isinstance(problems, list) else [problems]
        plans = [smtwt.evaluate(each, range(len(each))) for each in problems]
        smtwt.write(plans[0] if len(plans) == 1 else plans, tmp_path / f"plan{suffix}")
        return tmp_path / f"plan{suffix}"

    return save


@pytest.fixture
def setups(tmp_path):
    (tmp_path / "setups.csv").write_text(SETUPS)
    return tmp_path / "setups.csv"


@pytest.fixture
def monday(read, setups):
    return read(ORDERS, start=MONDAY, setups=setups, **FLAGS)


@pytest.mark.parametrize("suffix", [".xlsx", ".json", None])
def test_settings_pass_from_day_to_day(read, save, setups, monday, suffix):
    problem = monday
    for start, rows in (
        (TUESDAY, "C,red,6,1,40,8\nD,red,1,1,50,2\n"),
        ("2027-03-03T06:00", "D,red,1,1,5,2\nE,blue,1,1,9,4\nF,green,1,1,9,6\nG,pink,1,1,9,1\n"),
    ):
        previous = save(problem, suffix) if suffix else smtwt.evaluate(problem, range(len(problem)))
        problem = read(HEAD + rows, start=start, previous=previous)
        after = "white" if start == TUESDAY else "red"
        assert problem == read(HEAD + rows, start=start, setups=setups, after=after, **FLAGS)
    (note,) = (each for each in problem.notes if each.startswith("Inherited"))
    assert all(x in note for x in ("setups", "shifts", "closed", "extra", "w=Fee", "--grace"))


def test_they_pass_through_a_plan_that_is_solved_again(read, save, monday):
    again = save(smtwt.read(save(monday), closed="2027-03-05"))
    problem = read(ORDERS, start=MONDAY, previous=again)
    assert problem.w.tolist() == [9, 9, 1] and len(problem.calendar.closed) == 2


def test_a_csv_holds_all_but_the_setups(read, save, setups, monday):
    path = save(monday, ".csv")
    with pytest.warns(smtwt.InputWarning, match="previous plan was made with setups"):
        read(ORDERS, start=MONDAY, previous=path)
    assert read(ORDERS, start=MONDAY, previous=path, setups=setups) == monday


def test_flags_and_the_files_own_word_go_first(read, save, monday):
    orders = "job,Family,Duration (min),w,d\nA,red,30,1,600\n"
    problem = read(orders, start=MONDAY, previous=save(monday), shifts="Mon 6-7", late_penalty=1)
    assert (problem.unit, problem.p[0], problem.calendar.shifts) == ("minutes", 30, "Mon 6-7")
    assert (problem.late_penalty[0], problem.grace[0]) == (1, 60)
    assert problem.setup_cost == pytest.approx(2 / 60)


def test_a_lost_role_is_a_doubt(read, save, monday):
    with pytest.warns(smtwt.InputWarning, match="had its weight from 'Fee'"):
        read("job,Family,Time,d\nA,red,1,1\n", start=MONDAY, previous=save(monday))


def test_what_does_not_fit_the_file_is_passed_over(read, save):
    flags = {"charset": "cp1250", "decimal": ",", "date_order": "dmy", "headings": "job,p,w,d"}
    flags |= {"priorities": {"High": 5}, "unit": "hours", "start": MONDAY}
    path = save(read("Żuk;1,500;High;02/03/2027".encode("cp1250"), **flags))
    problem = read("Żuk;2,500;High;03/04/2027".encode("cp1250"), previous=path, start=MONDAY)
    assert (problem.names[0], problem.p[0], problem.w[0], problem.d[0]) == ("Żuk", 2.5, 5, 810)
    problem = read("job,p,Penalty,d\nŻuk,2.5,3,03/13/2027", previous=path, start=MONDAY)
    assert (problem.names[0], problem.p[0], problem.w[0], problem.d[0]) == ("Żuk", 2.5, 3, 306)
    with pytest.raises(ValueError, match="'Low'.*Taken from the previous plan: .*High=5"):
        read("job,p,Priority,d\nŻuk,2,Low,1", previous=path, start=MONDAY)


def test_a_family_that_the_setups_lack_names_the_flag(read, save, setups):
    setups.write_text("from,to,time\nred,white,1\nwhite,red,1\n")
    path = save(read("job,family,p,d\nA,red,1,1\nB,white,1,1", setups=setups))
    with pytest.raises(ValueError, match="previous plan: .* 'blue'.*--setups"):
        read("job,family,p,d\nA,red,1,1\nB,blue,1,1", previous=path)


@pytest.mark.parametrize(
    ("start", "done", "flags", "family"),
    [
        ("2027-03-01T07:00", "", {}, "red"),
        ("2027-03-01T12:00", "A", {}, "white"),
        (TUESDAY, "AB", {}, "white"),
        ("2027-03-03T06:00", "A", {}, "red"),  # the shop is behind
        ("2027-03-01T07:00", "AB", {}, "white"),  # it is ahead
        (TUESDAY, "AB", {"after": "blue"}, "blue"),
    ],
)
def test_the_machine_is_set_up_for_what_it_did_last(read, save, monday, start, done, flags, family):
    head, *rows = ORDERS.splitlines()
    orders = "\n".join([head + ",Status", *(x + ",done" * (x[0] in done) for x in rows)])
    problem = read(orders, start=start, previous=save(monday), **flags)
    assert f"The machine is set up for {family!r}." in problem.notes


def test_without_a_start_it_is_now_or_the_previous_plans(read, save):
    def start_after(days):
        old = (datetime.now() + timedelta(days)).replace(microsecond=0)
        path = save(read("job,p (h),d\nA,48,1", start=old))
        return (read("job,p,d\nA,48,1", previous=path).start - old) / timedelta(1)

    assert (start_after(3), start_after(-1)) == (0, pytest.approx(1, abs=0.01))
    with pytest.warns(smtwt.InputWarning, match="that plan is over.*--start now"):
        assert start_after(-9) == 0


@pytest.mark.parametrize("suffix", [".xlsx", ".json"])
def test_each_machine_has_its_own_and_a_new_one_what_they_share(tmp_path, save, setups, suffix):
    (orders := tmp_path / "a.csv").write_text(
        "job,family,p (h),d,machine\nA,red,1,1,M\nB,white,1,1,N"
    )
    (tmp_path / "stops.csv").write_text("machine,date\nM,2027-03-04\n,2027-03-05")
    flags = {"shifts": "Mon-Fri 6-14", "closed": tmp_path / "stops.csv", "setups": setups}
    path = save(smtwt.read_all(orders, start=MONDAY, **flags), suffix)
    orders.write_text("job,family,p,d,machine\nC,blue,1,1,M\nD,red,1,1,N\nE,red,1,1,O")
    problems = smtwt.read_all(orders, start=TUESDAY, previous=path)
    assert [len(each.calendar.closed) for each in problems] == [2, 1, 1]
    assert [each.initial_setup.tolist() for each in problems[:2]] == [[2], [0.5]]


def test_a_plan_made_in_python_passes_on_its_breaks_and_one_setup(read):
    calendar = smtwt.Calendar([(8, 24)], 24)
    plan = smtwt.solve([1], 1, 1, names=["A"], setup=2, calendar=calendar, start=MONDAY, unit="h")
    problem = read("job,p,d\nA,3,1\nB,3,9", previous=plan, start="2027-03-01T10:00")
    assert smtwt.evaluate(problem, [0, 1]).start.tolist() == [0, 21]
