"""A cell means the same in xlsx and in ods, and however an exporter spells the file."""

import re
import zipfile
from datetime import date, datetime

import pytest
import xlsxwriter

import smtwt

DATED = {"start": "2027-03-01T08:00", "unit": "hours"}
TUESDAY, NINE = 46448, 9 / 24  # 2 March 2027, as a spreadsheet counts
MOMENT = "dd.mm.yyyy hh:mm"
STRUCK = {"font_strikeout": True}

# By name: a heading, its three cells, their format, and the attribute with its right value.
SHEETS = {
    "quoted unit": ("p", [30, 90, 6], '0 "min"', "p", [0.5, 1.5, 0.1]),
    "escaped unit": ("p", [30, 90, 6], r"0\ \m\i\n", "p", [0.5, 1.5, 0.1]),
    "unit in sections": ("d", [30, -90, 6], '0 "min";[Red]-0 "min"', "d", [0.5, -1.5, 0.1]),
    "rate": ("w", [24, 48, 72], '0.00 "EUR/day"', "w", [1, 2, 3]),
    "mass": ("w", [24, 48, 72], '0.0 "kg"', "w", [1, 1, 1]),
    "money": ("w", [24, 48, 1072], "[$$-409]#,##0.00", "w", [24, 48, 1072]),
    "percent": ("w", [0.5, 1, 2], "0%", "w", [0.5, 1, 2]),
    "pieces": ("w", [3, 4, 5], '0 "pcs"', "w", [3, 4, 5]),
    "prefix": ("job", [1001, 7, 12345], r"\S\-0000", "names", ["S-1001", "S-0007", "S-12345"]),
    "quoted prefix": ("job", [1, 2, 3], '"H"0', "names", ["H1", "H2", "H3"]),
    "prefix like a unit": ("job", [1001, 2, 3], '"S "0', "names", ["S 1001", "S 2", "S 3"]),
    "zeros": ("job", [1, 20, 300], "00000", "names", ["00001", "00020", "00300"]),
    "midnight": ("d", [TUESDAY, TUESDAY + NINE, TUESDAY + 0.5], MOMENT, "d", [16, 25, 28]),
    "days": ("d", [TUESDAY, TUESDAY + 1, TUESDAY + 2], "d mmm yyyy", "d", [40, 64, 88]),
    "last second": ("d", [TUESDAY + 1 - 1e-7] * 3, MOMENT, "d", [40, 40, 40]),
    "never": ("d", [TUESDAY, TUESDAY, 2958465], 14, "d", [40, 40, 40 + 24 * (2958465 - TUESDAY)]),
    "negative span": ("d", [-1.5 / 24, 1.25, -2], "[h]:mm", "d", [-1.5, 30, -48]),
    "long clock": ("p", [1.25, NINE, 0], "hh:mm", "p", [30, 9, 0]),
    "empty formula": ("release", ['=IF(1=1,"",2)', 2, '=""'], "General", "release", [0, 2, 0]),
}


def write(path, heading="d", cells=(1, 2, 3), style=None, row_style=None, total=False):
    columns = {"job": ["A", "B", "C"], "p": [1, 2, 3], "d": [4, 5, 6], heading: cells}
    with xlsxwriter.Workbook(path) as book:
        sheet, own = book.add_worksheet(), book.add_format({"num_format": style or "General"})
        for place, (name, values) in enumerate(columns.items()):
            sheet.write(0, place, name)
            for row, value in enumerate(values, 1):
                look = book.add_format(row_style) if row_style and row == 2 else None
                formula = [""] * str(value).startswith("=")
                sheet.write(row, place, value, look or (own if name == heading else None), *formula)
        if total:
            sheet.write_formula("B5", "=SUBTOTAL(9,B2:B4)", None, 6)
    return path


@pytest.fixture(scope="module")
def saved(tmp_path_factory, libreoffice):
    """By suffix: the folder with every sheet, as LibreOffice saves it."""
    folder = tmp_path_factory.mktemp("sheets")
    paths = [write(folder / f"{name}.xlsx", *each[:3]) for name, each in SHEETS.items()]
    paths.append(write(folder / "struck.xlsx", row_style=STRUCK))
    paths.append(write(folder / "total.xlsx", total=True))
    paths.append(write(folder / "shifts.xlsx", "p", [1, 2, 3], '0 "shifts"'))
    return {suffix: libreoffice(paths, suffix) for suffix in ("xlsx", "ods")}


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
@pytest.mark.parametrize("name", SHEETS)
def test_a_format_means_the_same_in_both(saved, name, suffix):
    dated = DATED if name in ("midnight", "days", "last second", "never") else {"unit": "hours"}
    problem = smtwt.read(saved[suffix] / f"{name}.{suffix}", **dated)
    assert getattr(problem, SHEETS[name][3]).tolist() == SHEETS[name][4]


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_so_do_marks(saved, suffix):
    with pytest.warns(smtwt.InputWarning, match="Row 3 is struck through"):
        smtwt.read(saved[suffix] / f"struck.{suffix}")
    assert len(smtwt.read(saved[suffix] / f"total.{suffix}")) == 3
    with pytest.raises(ValueError, match="'1 shifts' is not"):
        smtwt.read(saved[suffix] / f"shifts.{suffix}")


def rewritten(path, content=lambda text: text, name=lambda text: text):
    with zipfile.ZipFile(path) as old:
        parts = {name(each): content(old.read(each).decode()) for each in old.namelist()}
    with zipfile.ZipFile(path, "w") as new:
        for each, text in parts.items():
            new.writestr(each, text)
    return path


@pytest.mark.parametrize("number", [34, 35, 55, 56, 71, 81])
def test_built_in_formats_of_asia(tmp_path, number):
    def renumber(text):
        return text.replace('numFmtId="14"', f'numFmtId="{number}"')

    path = rewritten(write(tmp_path / "a.xlsx", "d", [TUESDAY] * 3, 14), renumber)
    assert smtwt.read(path, **DATED).d.tolist() == [40] * 3
    path = rewritten(write(tmp_path / "b.xlsx", "p", [NINE] * 3, 14), renumber)
    assert smtwt.read(path).p.tolist() == [9] * 3


@pytest.mark.parametrize(
    ("heading", "style", "texts", "values"),
    [
        ("d", 14, ["2027-03-02T00:00:00", "2027-03-02T09:00:00Z", "2027-03-03"], [40, 25, 64]),
        ("d", None, ["2027-03-02", "2027-03-02T09:00", "2027-03-02T23:59:59.99"], [40, 25, 40]),
        ("p", "h:mm", ["09:00:00", "PT26H30M", "1899-12-30T01:30:00"], [9, 26.5, 1.5]),
    ],
)
def test_dates_saved_as_iso_text(tmp_path, heading, style, texts, values):
    def as_text(text):
        return re.sub(r"><v>77(\d)</v>", lambda x: f' t="d"><v>{texts[int(x[1])]}</v>', text)

    path = rewritten(write(tmp_path / "a.xlsx", heading, [770, 771, 772], style), as_text)
    assert getattr(smtwt.read(path, **DATED), heading).tolist() == values


@pytest.mark.parametrize("spell", [str.upper, str.lower, lambda name: name.replace("/", "\\")])
def test_parts_are_found_however_they_are_spelt(tmp_path, spell):
    path = rewritten(write(tmp_path / "a.xlsx"), name=spell)
    assert smtwt.read(path).names.tolist() == ["A", "B", "C"]


def test_an_escaped_surrogate_pair_is_one_letter(tmp_path):
    path = rewritten(write(tmp_path / "a.xlsx"), lambda x: x.replace(">A<", ">_xD83D__xDE00_<"))
    assert smtwt.read(path).names[0] == "\U0001f600"


def test_a_time_in_text_is_rounded_to_the_second(read):
    assert read("p,d\n1,2027-03-02 23:59:59.99\n", **DATED).d.tolist() == [40]


@pytest.mark.parametrize("suffix", [".xlsx", ".csv"])
@pytest.mark.parametrize("start", ["1899-12-20T08:00", "1900-02-20T08:00", "2027-03-01T08:00"])
def test_the_ends_of_the_calendar_read_back(tmp_path, start, suffix):
    begin = datetime.fromisoformat(start)
    d = [begin.replace(day=25), date(1900, 6, 1), date(9999, 12, 31)]
    problem = smtwt.Problem([200, 300, 1], 1, d, start=begin, unit="hours")
    smtwt.write(smtwt.evaluate(problem, [0, 1, 2]), path := tmp_path / ("plan" + suffix))
    again = smtwt.read(path)
    assert (again.start, again.d.tolist()) == (begin, problem.d.tolist())


def test_a_name_that_looks_like_rich_text_stays_text(tmp_path):
    names = ["<r>a & b</r>", "<r><t>x</t></r>"]
    plan = smtwt.evaluate(smtwt.Problem([1, 2], 1, 0, names=names), names)
    smtwt.write(plan, tmp_path / "plan.xlsx")
    assert smtwt.read(tmp_path / "plan.xlsx").names.tolist() == names
