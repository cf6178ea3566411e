"""Fuzzes the readers with atheris: python tests/fuzz.py text|json|workbook -max_total_time=600

A file may be refused with a ValueError, and with nothing else.
"""

import sys
import tempfile
import warnings
import zipfile
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["smtwt"]):
    import smtwt
    import smtwt._io.formats.workbooks
    import smtwt._io.sources

warnings.simplefilter("ignore", smtwt.InputWarning)

HERE, KIND = Path(__file__).parent, sys.argv.pop(1)
DOCS, FOLDER = HERE.parent / "docs", Path(tempfile.mkdtemp())
DATED = {"start": "2027-03-01T08:00", "unit": "hours"}
SHEET = "xl/worksheets/sheet1.xml"

smtwt.write(smtwt.read(DOCS / "week.csv", **DATED), FOLDER / "seed.xlsx")
with zipfile.ZipFile(FOLDER / "seed.xlsx") as seed:
    PARTS = {name: seed.read(name) for name in seed.namelist()}
SEEDS = {
    "text": [
        *(path.read_bytes() for path in DOCS.glob("*.csv")),
        b"p;w;d\n1,5;1.200,5;3/4/27 1:30 PM\n2h;1;14 Mar 2027\n",
        b"| Job | Qty | Rate (pcs/h) | Due week | Status | Machine |\n|---|---|\n"
        b"|a|3|2|W9|done|M|\n"
        b"|b|1|2|10|open|M|\n|c|1|2||x|N|\n|Total|5|\n",
        b"Job,a,b\nRun time (min/pc),1h30,PT2H\nQuantity,1,2\nDue,1,\n"
        b"Penalty (EUR/Tag),2 EUR/h,1\n",
        b"job,p,Due date,Due time,setup time,r\na,1,2027-03-01,1:30 pm,2,1\n",
        b"2\n1 2 3\n4 5 6\n",
        b"1\n1\n1 2 3\n",
        b"Problem Instance\nProcess Times:\n1\nWeights:\n1\nDuedates:\n1\nSetup Times:\n-1 0 1\n"
        b"End Problem Specification\n",
    ],
    "json": [
        (HERE / "released" / "result-version-1.json").read_bytes(),
        b'[{"p": 1, "d": "2"}]',
        b'{"a": {"p": 1, "d": 1803888000000}}',
        b'{"columns": ["p", "d"], "index": ["a"], "data": [[1, 2]]}',
    ],
    "workbook": [PARTS[SHEET]],
}


def read(data):
    path = FOLDER / "input"
    if KIND == "workbook":
        with zipfile.ZipFile(path, "w") as book:
            for name, content in (PARTS | {SHEET: data}).items():
                book.writestr(name, content)
    else:
        path.write_bytes(data)
    with suppress(ValueError):
        for problem in smtwt.read_all(path, **DATED if len(data) % 2 else {})[:1]:
            str(smtwt.solve(problem, method="edd"))
    with suppress(ValueError):
        if KIND == "text":
            smtwt.read(DOCS / "week.csv", setups=path, **DATED)
        elif KIND == "json":
            str(smtwt.read_result(path))


(FOLDER / "corpus").mkdir()
for number, content in enumerate(SEEDS[KIND]):
    (FOLDER / "corpus" / str(number)).write_bytes(content)
atheris.Setup([*sys.argv, str(FOLDER / "corpus")], read)
atheris.Fuzz()
