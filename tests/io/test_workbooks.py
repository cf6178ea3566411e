"""Workbooks, with all that a sheet can hide."""

import zipfile
from datetime import date, datetime, timedelta

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

import smtwt

DATED = {"start": "2027-03-01T08:00", "unit": "hours"}
ROWS = [["job", "duration", "weight", "due"], ["007", 1.5, 2, 1200], ["Äpfel", 2, 1, 3]]
EXPECTED = smtwt.Problem([1.5, 2], [2, 1], [1200, 3], names=["007", "Äpfel"])


@pytest.fixture
def book(tmp_path):
    """Calls a function with a workbook and its sheet of orders, and reads the result."""

    def book(change, options=None, **keywords):
        with xlsxwriter.Workbook(tmp_path / "a.xlsx", options) as made:
            sheet = made.add_worksheet("Orders")
            for row, cells in enumerate(ROWS):
                sheet.write_row(row, 0, cells)
            change(made, sheet)
        return smtwt.read(tmp_path / "a.xlsx", **keywords)

    return book


def test_a_workbook_and_frames_agree(tmp_path, frames):
    columns = {
        "Order": ["01", "02"],
        "Duration": [timedelta(minutes=80), timedelta(hours=30)],
        "Due": [date(2027, 3, 1), date(2027, 3, 2)],
        "Release": [datetime(2027, 3, 1, 9), datetime(2027, 3, 1, 10, 30)],
    }
    formats = None, "[h]:mm", "dd/mm/yyyy", "dd/mm/yyyy hh:mm"
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for place, ((name, cells), style) in enumerate(
            zip(columns.items(), formats, strict=True), 1
        ):
            sheet.write_column(
                2, place, [name, *cells], book.add_format({"num_format": style or "@"})
            )
        setups = book.add_worksheet("Setups")
        for row, cells in enumerate([["from", "to", "time"], ["01", "02", 0.5], ["02", "01", 0]]):
            setups.write_row(row, 0, cells)
    problem = smtwt.read(tmp_path / "a.xlsx", **DATED)
    assert (problem.p.tolist(), problem.d.tolist()) == ([4 / 3, 30], [16, 40])
    assert (problem.release.tolist(), problem.setup[0, 1]) == ([1, 2.5], 0.5)
    assert smtwt.solve(problem).optimal
    setups = frames.DataFrame({"from": ["01", "02"], "to": ["02", "01"], "time": [0.5, 0]})
    assert smtwt.Problem.from_frame(frames.DataFrame(columns), setups=setups, **DATED) == problem


def test_an_open_document_sheet(tmp_path):
    rows = [["job", "duration", "weight", "due"], ["007", 1.5, 2, 1200], ["Äpfel", 2, 1, 3]]
    pd.DataFrame(rows[1:], columns=rows[0]).to_excel(tmp_path / "a.ods", index=False)
    assert smtwt.read(tmp_path / "a.ods") == EXPECTED


def test_hidden_rows_are_reported_and_can_be_left_out(book):
    def hide(_, sheet):
        sheet.set_row(1, options={"hidden": True})

    with pytest.warns(smtwt.InputWarning, match="hidden.*: 2.*--hidden skip"):
        assert book(hide) == EXPECTED
    assert book(hide, hidden="plan") == EXPECTED
    assert book(hide, hidden="skip").p.tolist() == [2]


def test_a_hidden_sheet_of_orders_is_reported(book):
    def add(made, _):
        old = made.add_worksheet("Old")
        old.write_row(0, 0, ["p", "d"]), old.write_row(1, 0, [1, 1]), old.hide()

    with pytest.warns(smtwt.InputWarning, match="hidden sheet 'Old'"):
        assert book(add) == EXPECTED
    assert len(book(add, sheet="Old")) == 1


def test_formulas_count_by_their_saved_values_and_are_refused_without(book, tmp_path):
    assert book(lambda _, sheet: sheet.write_formula("B2", "=3/2", None, 1.5)) == EXPECTED
    assert book(lambda _, sheet: sheet.write_formula("B4", "=SUM(B2:B3)")) == EXPECTED
    with pytest.raises(ValueError, match="row 2, column 'weight'.*never calculated"):
        book(lambda _, sheet: sheet.write_formula("C2", "=1+1"))
    with pytest.raises(ValueError, match="row 3, column 'due': '#N/A'"):
        book(lambda _, sheet: sheet.write_formula("D3", "=NA()", None, "#N/A"))
    made = openpyxl.Workbook()
    for row in ["p", "d"], [1, "=A2+1"]:
        made.active.append(row)
    made.save(tmp_path / "b.xlsx")
    with pytest.raises(ValueError, match="column 'd'.*never calculated"):
        smtwt.read(tmp_path / "b.xlsx")


def test_what_a_format_shows_counts(book):
    def units(made, sheet):
        sheet.write_column("B2", [90, 120], made.add_format({"num_format": '0 "min"'}))
        sheet.write_column("C2", [7, 8], made.add_format({"num_format": '0.0 "kg"'}))

    problem = book(units, unit="hours")
    assert (problem.p.tolist(), problem.w.tolist()) == ([1.5, 2], [1, 1])
    with pytest.warns(smtwt.InputWarning, match="struck through.*--skip-rows 2"):
        book(lambda made, x: x.write_row("A2", ROWS[1], made.add_format({"font_strikeout": True})))


def test_a_merged_cell_holds_for_its_rows(book):
    assert book(lambda _, sheet: sheet.merge_range("D2:D3", 7)).d.tolist() == [7, 7]
    with pytest.warns(smtwt.InputWarning, match="merged duration"):
        book(lambda _, sheet: sheet.merge_range("B2:B3", 7))


@pytest.mark.parametrize("options", [{}, {"date_1904": True}], ids=str)
def test_formats_tell_days_from_moments_and_from_long_durations(book, options):
    def fill(made, sheet):
        day, moment, clock = (
            made.add_format({"num_format": x}) for x in (14, "d.m.yy h:mm", "h:mm")
        )
        sheet.write_row(3, 0, ["x", 1, 1])
        sheet.write_number("B2", 26.5 / 24, clock)
        sheet.write_datetime("D2", date(2027, 3, 2), day)
        sheet.write_datetime("D3", datetime(2027, 3, 2, 9), moment)
        sheet.write_datetime("D4", datetime(2027, 3, 2, 10), day)

    problem = book(fill, options, **DATED)
    assert (problem.p[0], problem.d.tolist()) == (26.5, [40, 25, 26])


@pytest.mark.parametrize("cell", ["XFD1048576", "B900000", "CZ5"])
def test_a_stray_cell_is_reported_and_costs_nothing(book, cell):
    with pytest.warns(smtwt.InputWarning, match="Left out.*'x'"):
        assert book(lambda _, sheet: sheet.write(cell, "x")) == EXPECTED


def test_a_sheet_that_may_hold_the_setups_is_reported(book):
    def add(made, _):
        sheet = made.add_worksheet("Sheet2 (min)")
        for row, cells in enumerate([["", "007", "Äpfel"], ["007", 0, 30], ["Äpfel", 60, 0]]):
            sheet.write_row(row, 0, cells)

    with pytest.warns(smtwt.InputWarning, match="If it holds the setups"):
        book(add)
    assert book(add, setups="Sheet2 (min)", unit="h").setup.tolist() == [[0, 0.5], [1, 0]]


def test_an_open_document_with_merged_hidden_and_endless_rows(tmp_path):
    def row(*values, **attributes):
        made = table.TableRow(**attributes)
        for value in values:
            cell = table.TableCell(**value) if isinstance(value, dict) else table.TableCell()
            if isinstance(value, str):
                cell.addElement(text.P(text=value))
            made.addElement(table.CoveredTableCell() if value is None else cell)
        sheet.addElement(made)

    document, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Orders")
    row("p", "d")
    row(
        {"valuetype": "time", "timevalue": "PT26H30M00S"},
        {"valuetype": "float", "value": 9, "numberrowsspanned": 2},
    )
    row("2", None, visibility="filter")
    row({"numbercolumnsrepeated": 16384}, numberrowsrepeated=10**6)
    document.spreadsheet.addElement(sheet)
    document.save(tmp_path / "a.ods")
    with pytest.warns(smtwt.InputWarning, match="hidden"):
        problem = smtwt.read(tmp_path / "a.ods", unit="hours")
    assert (problem.p.tolist(), problem.d.tolist()) == ([26.5, 2], [9, 9])


def test_a_binary_workbook(tmp_path):
    made = xlwt.Workbook()
    sheet = made.add_sheet("Orders")
    for row, cells in enumerate(ROWS, 2):
        for place, cell in enumerate(cells, 1):
            sheet.write(row, place, cell)
    made.save(tmp_path / "a.xls")
    assert smtwt.read(tmp_path / "a.xls") == EXPECTED
    (tmp_path / "b.xls").write_bytes((tmp_path / "a.xls").read_bytes()[:900])
    with pytest.raises(ValueError, match="cannot be read"):
        smtwt.read(tmp_path / "b.xls")


def test_workbooks_that_would_fill_the_memory_are_refused(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "sparse.xlsx") as made:
        sheet = made.add_worksheet()
        for place in range(8000):
            sheet.write(place, place, 1)
    with (
        zipfile.ZipFile(
            tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1
        ) as made,
        made.open("xl/sharedStrings.xml", "w") as part,
    ):
        for _ in range(51):
            part.write(bytes(10**7))
    for name in "sparse.xlsx", "packed.xlsx":
        with pytest.raises(ValueError, match="more than the limit"):
            smtwt.read(tmp_path / name)
