"""Each column is used as it was meant, or reported, or refused."""

import re

import pytest

import smtwt

BODY = "A,3,2,4\nB,5,1,6\n"
EXPECTED = smtwt.Problem([3, 5], [2, 1], [4, 6], names=["A", "B"])


def essence(problem):
    return [each.tolist() for each in (problem.names, problem.p, problem.w, problem.d)]


@pytest.mark.parametrize("case", [str, str.upper, str.lower])
@pytest.mark.parametrize(
    ("header", "charset"),
    [
        ("Auftragsnr.,Bearbeitungszeit,Vertragsstrafe,Fällig am", "cp1252"),
        ("AUFTRAG,DAUER,STRAFE,FAELLIGKEIT", "ascii"),
        ("N° de commande,Durée d'usinage,Pénalité de retard,Date d'échéance", "cp1252"),
        ("Pedido,Tiempo de proceso,Penalización,Fecha límite", "cp1252"),
        ("Ordem,Duração,Multa,Data de entrega", "cp1252"),
        ("Ordine,Durata,Penale,Scadenza", "cp1252"),
        ("Opdracht,Duur,Boete,Leverdatum", "cp1252"),
        ("Zlecenie,Czas obróbki,Kara,Termin", "cp1250"),
        ("Заказ,Длительность,Штраф,Срок", "cp1251"),
        ("工单号,计划加工时间,权重,交货日期", "gbk"),
        ("訂單,加工時間,權重,交期", "big5"),
        ("注文番号,加工時間,重み,納期", "cp932"),
        ("주문번호,가공 시간,가중치,납기", "cp949"),
        ("Auftrag / Order,Dauer / Duration,权重 Weight,Termin / Due date", "utf-16"),
        ("jobId,plannedDuration,delayPenalty,customerDueDate", "ascii"),
        ("Serial,Est. run time,Late fee,Ship by", "ascii"),
    ],
)
def test_headings_in_many_languages_and_their_code_pages(read, header, charset, case):
    if case is not str and "jobId" in header:
        header = "job_id,planned_duration,delay_penalty,customer_due_date"
    for encoding in "utf-8", charset:
        assert essence(read(f"{case(header)}\n{BODY}".encode(encoding))) == essence(EXPECTED)


@pytest.mark.parametrize(
    ("table", "p", "w", "d"),
    [
        ("p (h);w (EUR/Tag);d (Tage)\n3;48;2", 3, 2, 48),
        ("p (h);Daily penalty;d\n3;48;2", 3, 2, 2),
        ("Durée en minutes;Pénalité (€/j);Échéance (h)\n90;2880;2", 1.5, 120, 2),
        ("Czas trwania w godzinach;Kara (zł/dzień);Termin\n3;48;2", 3, 2, 2),
        ("加工时间（分钟）;罚款（元/天）;交期（小时）\n90;48;2", 1.5, 2, 2),  # noqa: RUF001
        ("Minutes;Penalty/week;due_days\n90;168;1", 1.5, 1, 24),
        ("p;w;d\n2 Std. 30 Min.;48 €/Tag;3 días", 2.5, 2, 72),
        ("p;w;d\nPT1H30M;5;P1DT2H", 1.5, 5, 26),
        ("p;w;d\nmin;EUR/day;days\n90;48;1", 1.5, 2, 24),
        ("p;Unit;w;d\n90;MIN;2;5", 1.5, 2, 5),
        ("Qty;Cycle time (s);w;d\n120;45;1;5", 1.5, 1, 5),
        ("Menge;Bearbeitungszeit (min/100 Stk);w;d\n300;30;1;5", 1.5, 1, 5),
        ("Quantity;Minutes per piece;w;d\n3;30;1;5", 1.5, 1, 5),
        ("Quantity;Unit run time (min);w;d\n3;30;1;5", 1.5, 1, 5),
        ("Quantity;Duration each (min);w;d\n3;30;1;5", 1.5, 1, 5),
        ("Qty;Time/unit (h);w;d\n3;0.5;1;5", 1.5, 1, 5),
        ("Qty;Speed (m/h);w;d\n30;20;1;5", 1.5, 1, 5),
        ("Qty;Unit;p;w;d\n30;m;4;1;5", 4, 1, 5),
        ("p;Weight;Weight unit;d\n3;120;KG;5", 3, 1, 5),
        ("Durations in minutes\np;Penalty (€/24h);due_dates\n90;48;5", 1.5, 2, 5),
        ("Quantity;Pieces per hour;w;d\n30;20;1;5", 1.5, 1, 5),
        ("Quantity (kg);Throughput (kg/min);w;d\n180;2;1;5", 1.5, 1, 5),
        ("Quantity;Duration;Penalty (EUR/piece/day);d\n12;3;4;5", 3, 2, 5),
        ("Quantity;Duration;Cycle time;w;d\n12;3;9;4;5", 3, 4, 5),
        ("Run time (h);Setup (min);w;d\n1;30;4;5", 1.5, 4, 5),
        ("p;Weight;d\n3;120 kg;5", 3, 1, 5),
        ("p;Gewicht [t];Verzugskosten;d\n3;12;2;5", 3, 2, 5),
    ],
)
def test_units_and_quantities(read, table, p, w, d):
    problem = read(table, unit="hours")
    assert (problem.p[0], problem.w[0], problem.d[0]) == pytest.approx((p, w, d))


@pytest.mark.parametrize(
    ("table", "message", "remedy", "values"),
    [
        ("p (shifts),d (h)\n2,5", "shifts.*--unit-of", {"unit_of": {"p": "8h"}}, (16, 1, 5)),
        (
            "p (blips),d (h)\n2,5",
            "blips.*--unit-of",
            {"unit_of": {"p": "days"}, "unit": "h"},
            (48, 1, 5),
        ),
        ("p (h),w (EUR/mo),d\n2,48,5", "mo.*--unit-of", {"unit_of": {"w": "2 d"}}, (2, 1, 5)),
        ("p (h),d (working days)\n2,5", "working days", {"unit_of": {"d": "8 h"}}, (2, 1, 40)),
        ("p,d (h)\n120,5", "names a unit.*--unit minutes", {"unit": "minutes"}, (120, 1, 300)),
        ("p (min/pc),d\n2,5", "quantity", {"columns": {"quantity": None}}, (2, 1, 5)),
        (
            "p,d,Cost of waiting\n2,5,7",
            "w=Cost of waiting",
            {"columns": {"w": "Cost of waiting"}},
            (2, 7, 5),
        ),
        ("p,d,Cost of waiting\n2,5,7", "--carry", {"carry": "Cost of waiting"}, (2, 1, 5)),
        ("p,d,Weight,Late fee\n2,5,700,3", "could both", {"columns": {"w": "Late fee"}}, (2, 3, 5)),
        ("p,d,Prio\n2,5,1\n2,5,2", "1=2,2=1", {"priorities": {1: 2, 2: 1}}, (2, 2, 5)),
        (
            "p,d,Class\n2,5,hoch\n2,5,niedrig",
            "hoch=2,niedrig=1",
            {"columns": {"w": "Class"}, "priorities": {"HOCH": 9, "niedrig": 1}},
            (2, 9, 5),
        ),
        (
            "p,d,Stage\n9,9,shipped\n2,5,open",
            "status=Stage",
            {"columns": {"status": "Stage"}},
            (2, 1, 5),
        ),
        (
            "p,d,Where\n2,5,Press 1\n3,5,Press 2\n4,5,Press 2",
            "machine=Where",
            {"columns": {"machine": "Where"}, "machine": "press 1"},
            (2, 1, 5),
        ),
        ("p,d,Steel arrives\n2,5,3", "release=Steel", {"carry": ["Steel arrives"]}, (2, 1, 5)),
        ("p,d,On hold\n9,9,x\n2,5,", "done=On hold", {"columns": {"done": "On hold"}}, (2, 1, 5)),
        (
            "p,d,Active\n9,9,no\n2,5,yes",
            "--done no",
            {"columns": {"status": "Active"}, "done": "no"},
            (2, 1, 5),
        ),
        ("p,d,Oven\n2,5,K1\n3,5,K2\n4,5,K2", "machine=Oven", {"carry": "Oven"}, (2, 1, 5)),
        ("2 7 5\n3 1 1\n", "no header", {"headings": "p,w,d"}, (2, 7, 5)),
        ("A;2;5\nB;3;1\n", "no header", {"headings": "job,p,d"}, (2, 1, 5)),
    ],
)
def test_a_refusal_leads_to_the_right_reading(read, table, message, remedy, values):
    with pytest.raises(ValueError, match=message):
        read(table)
    problem = read(table, **remedy)
    assert (problem.p[0], problem.w[0], problem.d[0]) == values


@pytest.mark.parametrize(
    ("table", "options", "message", "remedy"),
    [
        ("p,d,Factor\n2,5,7", {}, "'Factor' is not used.*w=Factor", {"columns": {"w": "Factor"}}),
        ("p,w,d,Zeta\n2,1,5,7", {}, "release=Zeta", {"carry": "Zeta"}),
        ("p,d,Depending on\n2,5,A", {}, "predecessors=", {"carry": "Depending on"}),
        ("p,Due,Delivery date\n2,5,7", {}, "'Delivery date' is not", {"columns": {"d": "Due"}}),
        ("p,d,Note\n2,5,cancelled by phone", {}, "--skip-rows 2", {"carry": "Note"}),
        ("p (blips),d\n2,5", {}, "blips", {"unit_of": {"p": "h"}}),
        ("p (min),d\n90,1\n80,2", {}, "names no unit", {"unit_of": {"d": "days"}}),
        ("p,d,Status\n2,5,On hold", {}, "'On hold'.*--done", {"done": "on hold"}),
        ("p,d\n2,5", {"sheet": "Orders"}, "sheet= had no effect", {"sheet": None}),
        ("p,d\n2,5", {"after": "A"}, "after= had no effect", {"after": None}),
        ("p,d\n2,5", {"machine": "M"}, "machine= had no effect", {"machine": None}),
        ("2\n2 5 1\n3 4 1\n", {}, "p, d and w", {"headings": "p,d,w"}),
        ("2,5,1\n3,4,1\n", {}, "p, w and d", {"headings": "p,w,d"}),
        ('p,d\n2,"1,200"', {}, "thousands", {"decimal": "."}),
    ],
)
def test_a_doubt_is_a_warning_until_it_is_settled(read, table, options, message, remedy):
    with pytest.warns(smtwt.InputWarning, match=message) as caught:
        problem = read(table, **options)
    assert len(problem.doubts) == 1 and problem.notes[-1] == problem.doubts[0]
    assert caught[0].filename.endswith("conftest.py")
    assert not read(table, **options | remedy).doubts


def test_ordinary_further_columns_raise_no_doubt(read):
    header = "No,Order,Customer,Product line,State,Qty,Price,Duration,Due,Order date,Colour,Ready"
    rows = "1,A,X,Pumps,TX,5,9.5,3,4,2027-01-01,red,yes\n2,B,Y,Pumps,CA,6,8,5,6,2027-01-02,red,yes"
    problem = read(f"{header}\n{rows}\n3,C,Y,Fans,CA,6,8,5,6,2027-01-02,blue,yes")
    assert (problem.names.tolist(), problem.release, len(problem.extra)) == (
        ["A", "B", "C"],
        None,
        9,
    )


def test_empty_due_and_release_cells(read):
    problem = read("p,w,d,r\n3,1,,2\n4,0,-,\n5,2,1,n/a\n")
    assert problem == smtwt.Problem([3, 4, 5], [1, 0, 2], [None, None, 1], release=[2, 0, 0])


def test_an_orders_own_setup_may_precede_its_release(read):
    problem = read("p,d,Setup time,Release\n3,0,2,10\n1,99,1,0\n")
    assert smtwt.evaluate(problem, [1, 0]).completion.tolist() == [13, 2]


def test_each_machine_is_a_problem(read, tmp_path):
    table = "Job,Work centre,p,d\nA,Saw,1,1\nB,Drill,2,2\nC,SAW ,3,3\n"
    with pytest.raises(ValueError, match="'Saw', 'Drill'.*machine="):
        read(table)
    problems = smtwt.read_all(tmp_path / "orders")
    assert [(x.machine, x.p.tolist()) for x in problems] == [("Saw", [1, 3]), ("Drill", [2])]
    assert read(table, machine="drill") == problems[1]
    assert len(read(table, columns={"machine": None})) == 3
    assert len(read(table.replace("Drill", ""))) == 3  # it may run on any, and there is only one
    with pytest.warns(smtwt.InputWarning, match="different machines"):
        read("Machine,p,d\nM-1,1,1\nM01,1,1\n", machine="M-1")


@pytest.mark.parametrize(
    ("header", "options", "w", "d"),
    [
        ("Processing time (p),Weight (w),Due date (d)", {}, 3, 2),
        ("Processing time (p),Weight (w),Due date (d)", {"unit": "hours"}, 3, 2),
        ("Duration,Weight (w),Due date (d)", {}, 3, 2),
        ("Duration p_j,Weight w_j,Due date d_j", {"unit": "hours"}, 3, 2),
        ("Duration (h),Weight (w),Due date (h)", {}, 3, 2),
        ("Duration p (h),Weight w,Due date d (h)", {}, 3, 2),
        ("Duration (h),Weight [w],Due date (d_j)", {}, 3, 2),
        ("Duration (h),Weight,Due (d)", {}, 3, 48),
        ("Duration (d),Weight (EUR/w),Due (w)", {}, 3 / 7, 14),
        ("Duration (d),Weight (per w),Due (d)", {}, 3 / 7, 2),
    ],
)
def test_the_fields_own_symbols_are_no_units(read, header, options, w, d):
    problem = read(f"{header}\n5,3,2", **options)
    assert (problem.p[0], problem.w[0], problem.d[0]) == (5, pytest.approx(w), d)


@pytest.mark.parametrize(
    ("table", "options", "doubt"),
    [
        ("Duration (h),Weight (w),Due date (d)\n5,3,2", {}, "its letter may be a symbol"),
        ("p,d,Material available\n1,1,yes\n1,1,no", {}, "Row 3 may start at once"),
        ("p,d,Material available\n1,1,FALSE\n1,1,FALSE", {}, "Row 2, 3 may start at once"),
        ("p,d,r,Material ready\n1,1,0,ok\n1,1,0,missing", {}, "'Material ready'"),
        ("p,d,Material available\n1,1,0\n1,1,1", {}, "0 and 1 may mean no and yes"),
        ("p,d,Material\n1,1,ok\n1,1,out of stock", {}, "Row 3 is planned, though"),
        ("p,d,Credit block\n1,1,\n1,1,x", {}, "'Credit block' is not used"),
        ("p,d,Efficiency\n1,1,~85%\n1,1,tbd", {}, "'Efficiency' is not used"),
        ("p (h),d,Kazna_dan\n1,2,3", {"columns": {"w": "Kazna_dan"}}, "'dan'.*may be a unit"),
        ("p,d,Approved\n1,1,yes\n1,1,no", {}, "'Approved' is not used"),
        ("p,d,Efficiency\n1,1,50%\n1,1,87.5 %", {}, "'Efficiency' is not used"),
        ("p,w,d,r,setup,earliness weight,Yield\n1,1,1,0,0,0,0.9", {}, "'Yield' is not used"),
        ("A_sati,B_dani\n1,2", {"columns": {"p": "A_sati", "d": "B_dani"}}, "may be a unit"),
        ("p (h),Rok_dani\n1,2", {"columns": {"d": "Rok_dani"}}, "'dani'.*may be a unit"),
    ],
)
def test_a_column_that_bears_on_the_plan_is_a_doubt(read, table, options, doubt):
    with pytest.warns(smtwt.InputWarning) as doubts:
        read(table, **options)
    assert any(re.search(doubt, str(each.message)) for each in doubts)


def test_an_order_without_a_name_is_called_by_its_row(read):
    assert read("Name,p,d\n,1,1\nB,1,1\n,1,1").names.tolist() == ["row 2", "B", "row 4"]
