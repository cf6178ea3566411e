"""Fuzzes a parser with atheris: python tests/fuzz.py KIND, for ten minutes unless told otherwise.

Input may be refused with a ValueError, and with nothing else. None may take 10 s or 2 GB.
"""

import csv
import io
import pkgutil
import sys
import tempfile
import warnings
import zipfile
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from json import dumps, loads
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["smtwt"]):
    import smtwt
    from smtwt._cli import main
    from smtwt._io.formats.number_formats import ORIGIN, number_format

    for module in pkgutil.walk_packages(import_module("smtwt._io").__path__, "smtwt._io."):
        import_module(module.name)

warnings.simplefilter("ignore", smtwt.InputWarning)

HERE, KIND = Path(__file__).parent, sys.argv.pop(1)
DOCS, FOLDER = HERE.parent / "docs", Path(tempfile.mkdtemp())
INPUT, SHEET = FOLDER / "input", "xl/worksheets/sheet1.xml"
DATED = {"start": "2027-03-01T08:00", "unit": "hours"}
LIMITS = "-max_total_time=600", "-timeout=10", "-rss_limit_mb=2000", f"-artifact_prefix={FOLDER}/"

smtwt.write(smtwt.read(DOCS / "week.csv", **DATED), FOLDER / "seed.xlsx")
with zipfile.ZipFile(FOLDER / "seed.xlsx") as seed:
    PARTS = {name: seed.read(name) for name in seed.namelist()}
smtwt.write(smtwt.solve(smtwt.read(DOCS / "week.csv", **DATED)), FOLDER / "seed.json")
smtwt.write(smtwt.read(DOCS / "contracts.csv"), FOLDER / "contracts.json")
SAVED = loads((FOLDER / "seed.json").read_text())
INPUT.touch()
SEEDS = {  # a line is a cell, where the input is not a file
    "text": [
        *(path.read_bytes() for path in DOCS.glob("*.csv")),
        b"p;w;d\n1,5;1.200,5;3/4/27 1:30 PM\n2h;1;14 Mar 2027\n",
        b"| Job | Qty | Rate (pcs/h) | Due week | Status | Machine |\n|---|---|\n"
        b"|a|3|2|W9|done|M|\n"
        b"|b|1|2|10|open|M|\n|c|1|2||x|N|\n|Total|5|\n",
        b"Job,a,b\nRun time (min/pc),1h30,PT2H\nQuantity,1,2\nDue,1,\n"
        b"Penalty (EUR/Tag),2 EUR/h,1\n",
        b"job,p,Due date,Due time,setup time,r\na,1,2027-03-01,1:30 pm,2,1\n",
        b"job,p,d,deadline,fixed start,pausable,flat penalty\na,1,2,9,,no,3\nb,2,1,,4,yes,\n",
        b"job,start,end,due,duration,weight,release,Bay (machine),time unit,plan start,plan shifts,"
        b"plan closed,On hold\na,0,1,2,1,1,0,M,hours,2027-03-01T08:00,Mon 6-14,2027-03-02,\n"
        b"b,,,2,1,1,,N,,,,,no\n",
        b"job,p,d,Qty,Produced,Time left,Status\na,4,1,8,2,,in progress\nb,1,1,1,,0.5,\n",
        b"from,to,time,machine\n*,*,1,all\nred,white,2,M; N\nstart,*,1,\n",
        b"2\n1 2 3\n4 5 6\n",
        b"1\n1\n1 2 3\n",
        b"2\n0 1\n1 0\n0 9\n0 9\n",
        b"2 0\n0 1 2 9 1 1\n99999 3\n0 1 2 9 1 1\n3 99999\n",
        b"NAME: a\nTYPE: SOP\nDIMENSION: 3\nEDGE_WEIGHT_SECTION\n3\n0 1 9\n-1 0 1\n-1 -1 0\nEOF\n",
        b"Problem Instance\nProcess Times:\n1\nWeights:\n1\nDuedates:\n1\nSetup Times:\n-1 0 1\n"
        b"End Problem Specification\n",
    ],
    "json": [
        (HERE / "released" / "result-version-1.json").read_bytes(),
        (FOLDER / "contracts.json").read_bytes(),
        b'[{"p": 1, "d": "2"}]',
        b'{"a": {"p": 1, "d": 1803888000000}}',
        b'{"columns": ["p", "d"], "index": ["a"], "data": [[1, 2]]}',
        b'{"format": "smtwt-problem", "version": 2, "p": [1, 2], "w": [1, 1], "d": [1, null], '
        b'"precedences": [[0, 1]], "deadline": [9, 9], "calendar": {"breaks": [[1, 2]], '
        b'"period": 5}}',
    ],
    "workbook": [PARTS[SHEET]],
    "ods": [
        b'<office:automatic-styles><number:number-style style:name="N"><number:number '
        b'number:min-integer-digits="2"/><number:text> h</number:text></number:number-style>'
        b'<number:date-style style:name="D"><number:day/><number:hours/></number:date-style>'
        b'<style:style style:name="a" style:family="table-cell" style:data-style-name="N">'
        b'<style:text-properties style:text-line-through-style="none"/></style:style>'
        b'<style:style style:name="b" style:family="table-cell" style:data-style-name="D"/>'
        b"</office:automatic-styles><office:body><office:spreadsheet><table:table><table:table-row>"
        b'<table:table-cell office:value-type="string"><text:p>p</text:p></table:table-cell>'
        b'<table:table-cell office:value-type="string"><text:p>d</text:p></table:table-cell>'
        b'</table:table-row><table:table-row table:number-rows-repeated="2"><table:table-cell '
        b'table:style-name="a" office:value-type="float" office:value="2"/><table:table-cell '
        b'table:style-name="b" office:value-type="date" office:date-value="2027-03-02T10:00:00"/>'
        b"</table:table-row></table:table></office:spreadsheet></office:body>"
    ],
    "formats": [b'0.0 "min"\n1.5', b"[$-409]d/m/yy h:mm AM/PM;@\n46450.5", b"\\S\\-0000\n12"],
    "machines": [
        b"Machine\nRate L1 (per hour)\nDuration L2 (h)\nL1; L2\n5\n1:30\nany\n-\n2",
        b"Line\nL1\nL2 min/piece\nL1 or L3\n0\n3\n\n2\n",
    ],
    "terms": [
        b"Outsourcing price\nGrace (h)\n150 EUR\n4\n\n1 d",
        b"Penalty step\nPenalty cap\n1 d\n600\n2\n",
        b"Cost curve\nPredecessors\n0=5; 4=0; 8=20\n\n\na+12h",
    ],
    "shifts": [
        b"Mon-Fri 06:00-14:00 14:30-22:00; Sat 6am-12pm; Wed 12-14 off\n2027-03-02",
        b"Mo,Di 22:00-06:00; Sun 22:00 - Fri 22:00\n2027-12-24..2027-12-31, 2027-W10",
        b"daily 0-24\n2027-03-02 12:00-16:00",
        b"Day,From,To,Machine\nMon-Fri,06:00,14:00,\nMaintenance Wed,10:00,12:00,\n",
        b"Date,From,To\n2027-03-06,22:00,06:00\n2027-03-08..2027-03-12,06:00,14:00\n",
        b"From,To,Mon,Tue,Wed\n06:00,14:00,x,x,\n",
        b"From,To\n2027-03-02,2027-03-03\n04.03.2027,\n",
    ],
    "predecessors": [
        b"Predecessors\nA\nB\nC\n\nA\nA; B\ndone",
        b'Successors\n1\n02\nx, y\n[2, "x, y"]\n\n1FS and 2\nopen',
    ],
    "settings": [
        b"shifts = ['Mon-Fri 6-14']\nstart = 2027-03-01T08:00:00\nopen = '2027-03-06 22:00-06:00'\n"
        b"no-pausable = false\nfreeze = '8h'\nseed = 1\nskip_rows = [3]\n[column]\nw = ''\n",
    ],
    "record": [
        b'{"columns": {"w": "Penalty"}, "unit_of": {"p": "h"}, "carry": ["a"], "grace": "2 h"}',
        b'{"revision": {"added": [0], "moved": [], "newly_late": [], "no_longer_late": [], '
        b'"frozen": [1], "removed": ["x"], "freeze": 1, "stability_cost": 2, "palette": {"a": 1}}}',
    ],
    "units": [
        b"Duration (min)\nPenalty (EUR/day)\nDue [h]\n1:30\n2 EUR/h\nPT90M\n8h",
        b"Run time (s/piece)\nStrafe pro Tag\nDue week\n1h 30min\n1.200,5\nKW 9\n",
        b"Rate (pcs/shift)\nWeight (kg)\nDue date\n3\n1\n14 Mar 2027 1:30 pm\n7.5 hours",
    ],
}


def plan(path, **options):
    with suppress(ValueError):
        for problem in smtwt.read_all(path, **options)[:1]:
            str(smtwt.solve(problem, method="edd"))


def saved_plan(path):
    with suppress(ValueError):
        str(smtwt.read_plan(path))
    plan(DOCS / "week.csv", previous=path)


def cells(data, count):
    return (data.decode(errors="replace").split("\n", count - 1) + [""] * count)[:count]


def table(*rows):
    with INPUT.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, escapechar="\\").writerows(rows)
    return INPUT


def any_file(data):
    INPUT.write_bytes(data)
    plan(INPUT, **DATED if len(data) % 2 else {})
    saved_plan(INPUT)


def text(data):
    any_file(data)
    plan(DOCS / "week.csv", setups=INPUT, **DATED)


def json(data):
    any_file(data)
    with suppress(ValueError):
        str(smtwt.read_result(INPUT))


def workbook(data):
    with zipfile.ZipFile(INPUT, "w") as book:
        for name, content in (PARTS | {SHEET: data}).items():
            book.writestr(name, content)
    plan(INPUT, **DATED if len(data) % 2 else {})
    saved_plan(INPUT)


def ods(data):
    spaces = {"number": "datastyle"} | {x: x for x in ("office", "style", "table", "text")}
    names = " ".join(
        f'xmlns:{short}="urn:oasis:names:tc:opendocument:xmlns:{space}:1.0"'
        for short, space in spaces.items()
    )
    root = f"<office:document-content {names}>".encode()
    with zipfile.ZipFile(INPUT, "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("content.xml", root + data + b"</office:document-content>")
    plan(INPUT, **DATED)


def formats(data):
    code, number = cells(data, 2)
    with suppress(ValueError):
        str(number_format(code).read(float(number), ORIGIN))


def machines(data):
    found = cells(data, 9)
    rows = ["Job", "Qty", "d", *found[:3]], ["a", 2, 1, *found[3:6]], ["b", 3, 2, *found[6:]]
    with suppress(ValueError):
        str(smtwt.assign(smtwt.read_all(table(*rows)), time_limit=0.002))


def terms(data):
    found = cells(data, 6)
    rows = ["Job", "p", "d", *found[:2]], ["a", 2, 1, *found[2:4]], ["b", 3, 2, *found[4:]]
    plan(table(*rows), unit="hours")


def shifts(data):
    with suppress(ValueError):
        calendar = smtwt.Calendar.weekly(*cells(data, 2))
        str(smtwt.solve([3, 9], 1, 5, method="edd", calendar=calendar, **DATED))
    with suppress(ValueError):
        calendar = smtwt.Calendar.weekly("Mon 6-14", open=data.decode(errors="replace"))
        str(smtwt.solve([3, 9], 1, 5, method="edd", calendar=calendar, pausable=False, **DATED))
    if data.count(b",") > 1:
        (FOLDER / "calendar").write_bytes(data)
        option = {"shifts" if len(data) % 2 else "closed": FOLDER / "calendar"}
        plan(table("pd", "35"), **option, **DATED)


def predecessors(data):
    heading, *names, one, two, three, status = cells(data, 8)
    rows = zip(names, "123", "321", (one, two, three), (status, "", ""), strict=True)
    plan(table(("Job", "p", "d", heading, "Status"), *rows))


def settings(data):
    INPUT.write_bytes(data)
    with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
        main(["check", str(DOCS / "week.csv"), "--settings", str(INPUT)])


def record(data):
    """As a plan's settings, and as more of its fields."""
    with suppress(ValueError, RecursionError):
        content = loads(data)
        more = content if isinstance(content, dict) else {}
        INPUT.write_text(dumps(SAVED | {"settings": content} | more))
    saved_plan(INPUT)


def units(data):
    *found, unit = cells(data, 7)
    path = table(["Job", "Qty", *found[:3]], ["a", 2, *found[3:]], ["b", 3, 1, 1, 1])
    plan(path, unit_of={"p": unit} if unit else {}, **DATED if len(data) % 2 else {})


(FOLDER / "corpus").mkdir()
for number, content in enumerate(SEEDS[KIND]):
    (FOLDER / "corpus" / str(number)).write_bytes(content)
atheris.Setup([sys.argv[0], *LIMITS, *sys.argv[1:], str(FOLDER / "corpus")], globals()[KIND])
atheris.Fuzz()
