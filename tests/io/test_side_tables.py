"""Further columns of setups and stops: whatever could matter is used, reported or refused."""

import pytest
import xlsxwriter

import smtwt

DATED = {"start": "2027-03-01T06:00", "unit": "hours"}
ORDERS = "job,machine,family,p,d\nA,Saw,oat,1,1\nB,Saw,nut,1,1\nC,Saw,rye,1,1"
TWO_MACHINES = ORDERS + "\nD,Mill,oat,1,1"
STOP = "2027-03-01 09:00,2027-03-01 12:00"
MORNING = (("2027-03-01T09:00:00", "2027-03-01T12:00:00"),)
TUESDAY = (("2027-03-02T00:00:00", "2027-03-03T00:00:00"),)


@pytest.fixture
def beside(read, tmp_path):
    def beside(kind, content, orders=ORDERS, **options):
        (tmp_path / "side.csv").write_text(content, "utf-8")
        return read(orders, **{kind: tmp_path / "side.csv"}, **DATED, **options)

    return beside


@pytest.mark.parametrize(
    ("content", "closed"),
    [
        (f"service_id,machine,start,end\nSV_204,Saw,{STOP}", MORNING),
        (f"ID,From,To\n20270304,{STOP}", MORNING),
        (f"Ticket,From,To\nMT-2027-004,{STOP}", MORNING),
        (f"#,From,To,Crew,Cost\n1,{STOP},2,12.50", MORNING),
        (f"From,To,Crew size,Cost (EUR),Reason\n{STOP},Team 2,1.200,Lathe check", MORNING),
        (f"From,To,Planned\n{STOP},yes", MORNING),
        (f"From,To,duration_hours\n{STOP},3", MORNING),
        (f"From,To,Length\n{STOP},180", MORNING),
        (f"From,To,Downtime (min)\n{STOP},180", MORNING),
        (f"From,To,Duration\n{STOP},3:00", MORNING),
        (f"From,To,Duration\n-,-,-\n{STOP},3 h", MORNING),
        (f"From,To,Duration\n{STOP},PT3H", MORNING),
        (f"uuid,From,To,Created,Labour hours\n3f2a9c1e-0b7d-4c55,{STOP},2027-01-05,6", MORNING),
        (f"Máquina,Inicio,Fin,Coste\nSaw,{STOP},120", MORNING),
        (f"Lp.,Początek,Koniec,Koszt\n1,{STOP},200", MORNING),
        (f"编号,开始,结束\n7,{STOP}", MORNING),
        (f"From,To,Duration,Cost\n-,-,min,$\n{STOP},1.8E+02,5", MORNING),
        (f"Stops as of 2027-02-20\nFrom,To\n{STOP}", MORNING),
        ("From,Duration (h)\n2027-03-01 09:00,3", MORNING),
        ("Date,Start,Minutes\n2027-03-01,09:00,180", MORNING),
        ("From,To\n2027-03-01 09:00,2027-03-01 12:00\n", MORNING),
        ("No,Date,Name,Days\n7,2027-03-02,Fair,1", TUESDAY),
        ("From,Days\n2027-03-01,2", (("2027-03-01T00:00:00", "2027-03-03T00:00:00"),)),
        (f"Asset,From,To\nSaw,{STOP}\nLathe,2027-03-02,2027-03-03", MORNING),
        (f"Where,From,To\nSaw,{STOP}\nLathe,2027-03-02,2027-03-03", MORNING),
    ],
)
@pytest.mark.filterwarnings("ignore:.*rows for 'Lathe' are not used")
def test_a_list_of_stops(beside, content, closed):
    assert beside("closed", content).calendar.closed == closed


def test_another_machines_stop_never_closes_this_one_unnoticed(beside):
    with pytest.warns(smtwt.InputWarning, match="'Lathe' are not used"):
        assert beside("closed", f"Asset,From,To\nLathe,{STOP}").calendar is None
    with pytest.raises(ValueError, match="'Where' may name machines"):
        beside("closed", f"Where,From,To\nPress 2,{STOP}")
    with pytest.warns(smtwt.InputWarning, match="'Where'.*If it names machines"):
        beside("closed", f"Where,From,To\nBig Bertha,{STOP}")


@pytest.mark.parametrize(
    ("kind", "content", "heading"),
    [
        ("closed", f"From,To,Capacity\n{STOP},50%", "Capacity"),
        ("closed", f"From,To,Paid\n{STOP},no", "Paid"),
        ("closed", f"From,To,Cancelled\n{STOP},yes", "Cancelled"),
        ("closed", f"From,To,Note\n{STOP},service postponed", "Note"),
        ("setups", "from,to,time,forbidden\n*,*,1,\noat,nut,0,at night", "forbidden"),
        ("setups", "from,to,time,note\n*,*,1,\noat,nut,0,not allowed", "note"),
        ("closed", "Date,Hours\n2027-03-02,4", "Hours"),
        ("setups", "from,to,time,allowed\n*,*,1,yes\noat,nut,0,", "allowed"),
        ("setups", "from,to,time,state\n*,*,1,\noat,nut,0,forbidden", "state"),
        ("setups", "from,to,time,cost\n*,*,1,5", "cost"),
    ],
)
def test_a_further_column_is_a_doubt_until_it_is_carried(beside, kind, content, heading):
    with pytest.warns(smtwt.InputWarning, match=f"'{heading}' of the .* is not used.*--carry"):
        doubted = beside(kind, content)
    assert beside(kind, content, carry=[heading]) == doubted
    assert doubted.calendar.closed if kind == "closed" else doubted.setup.any()
    with pytest.raises(ValueError, match="unknown column 'Nonesuch'"):
        beside(kind, content, carry=[heading, "Nonesuch"])


@pytest.mark.parametrize(
    "content",
    [
        "from,to,time\nnut,oat,4\nnut,,3\n,,1",
        "```csv\nfrom,to,time\nnut,oat,4\nnut,*,3\n*,*,1\n```",
        "id,from,to,time,note\n7,nut,oat,4,slow\n9,nut,*,3,\n12,*,*,1,",
        "from,to,time\n-,-,min\nnut,oat,240\nnut,*,180\n*,*,60",
        "machine_group,from,to,time\nMill,*,*,9\nSaw,nut,oat,4\nSaw,nut,*,3\nSaw,*,*,1",
        "where,from,to,time\nMill,*,*,9\nSaw,nut,oat,4\nSaw,nut,*,3\n,*,*,1",
    ],
)
def test_a_list_of_setups(beside, content):
    assert beside("setups", content).setup.tolist() == [[0, 1, 1], [4, 0, 3], [1, 1, 0]]


@pytest.mark.parametrize(
    ("content", "orders", "message"),
    [
        ("from,to,time\n,oat,4\n,nut,3\n,rye,1", ORDERS, "empty 'from' may mean any"),
        (",oat,nut,rye\noat,0,x,1\nnut,1,0,1\nrye,1,1,0", ORDERS, "'x'.*not allowed.*'never'"),
        ("from,to,time,allowed\n*,*,1,yes\noat,nut,,yes", ORDERS, "empty. If a change is not"),
        ("machine,from,oat,nut\nSaw,oat,0,1\nSaw,nut,1,0", ORDERS, "matrix holds for all"),
        ("from,to,Saw,Mill\n*,*,1,2", TWO_MACHINES, "a column for each machine"),
        ("site,from,to,time\nx,*,*,1\ny,*,*,2", ORDERS, "twice, for 'x' and 'y' under 'site'"),
        ("machine,from,to,time\nx,*,*,1\ny,*,*,2", "family,p,d\na,1,1", "the orders name none"),
    ],
)
def test_a_refusal_of_setups_names_its_cause(beside, content, orders, message):
    with pytest.raises(ValueError, match=message):
        beside("setups", content, orders)


@pytest.mark.parametrize("name", ["Maintenance", "Wartung", "Mantenimiento", "Sheet2"])
def test_a_sheet_that_may_hold_stops_is_a_doubt(tmp_path, name):
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        for title, content in ("Orders", ORDERS), (name, f"From,To\n{STOP}"):
            sheet = book.add_worksheet(title)
            for row, line in enumerate(content.splitlines()):
                sheet.write_row(row, 0, line.split(","))
    with pytest.warns(smtwt.InputWarning, match=f"'{name}' is not read.*--closed {name}"):
        smtwt.read(path, **DATED)
    assert smtwt.read(path, closed=name, **DATED).calendar.closed == MORNING
    assert smtwt.read(path, carry=name, **DATED).calendar is None


def test_a_stop_of_several_machines(beside):
    for cell in "Mill/Saw", "Mill and Saw", "Mill; Saw":
        content = f"Machine,From,To\n{cell},{STOP}"
        assert beside("closed", content, TWO_MACHINES, machine="Saw").calendar.closed == MORNING
    with pytest.warns(smtwt.InputWarning, match="'Note'.*If it names machines"):
        beside("closed", f"From,To,Note\n{STOP},Mill: gear 2", TWO_MACHINES, machine="Saw")


def test_an_unknown_unit_after_an_underscore_in_setups(beside):
    with pytest.warns(smtwt.InputWarning, match="'ticks' in 'time_ticks' may be a unit"):
        beside("setups", "from,to,time_ticks\n*,*,1")
    problem = beside("setups", "from,to,time_ticks\n*,*,1", unit_of={"setups": "30 min"})
    assert problem.setup.max() == 0.5


def test_a_stop_keeps_its_own_zone(read, tmp_path):
    (tmp_path / "stops.csv").write_text("From,To\n2027-03-01T08:00Z,2027-03-01T11:00Z")
    options = {"start": "2027-03-01T06:00[Europe/Berlin]", "closed": tmp_path / "stops.csv"}
    assert smtwt.solve(read("p (h),d (h)\n4,0", **options)).pauses == (((3, 6),),)
