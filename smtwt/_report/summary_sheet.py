"""A workbook's sheet of totals."""

from collections.abc import Callable
from typing import Any

from .._base.spoken import counted
from .._data.columns import PART_NAMES, SUMMARY_TITLE
from .._io.formats.documents import machine_names
from .differences import TITLE, Differences
from .figures import Figures
from .left_out import left_out
from .text_cells import write_text

WIDTHS = 34, 22, 70
MOST_LINES = 200  # of notes, of broken rules, and of orders that are left out
MOST_NAMED = 20  # orders, for each kind of difference from the previous plan
LINE_LENGTHS = 26, 80  # characters, of a value and of a remark
LINE_HEIGHT, HIGHEST_ROW = 15, 400  # points
_LABELS = PART_NAMES | {"penalties": "penalties", "setups": "setups"}  # which formulas may look up

Row = tuple[str, Any, str]  # what it is, its value, and a remark


def _sections(figures: Figures) -> dict[str, list[Row]]:
    voice, use = figures.voice, figures.use
    unit = f" ({voice.unit})" if voice.unit else ""

    def timed(label: str, time: float, remark: str = "") -> Row:
        return label + unit, time, remark or (voice.work(time) if unit and time else "")

    def moment(label: str, time: float) -> Row:
        return (label + unit, time, "") if voice.start is None else (label, voice.date(time), "")

    sections: dict[str, list[Row]] = {
        "Cost": [
            ("Total", figures.cost, ""),
            *((_LABELS[x].capitalize(), y, "") for x, y in figures.parts.items()),
        ],
        "Orders": [
            ("Planned", figures.running, ""),
            *([("Left out", figures.left_out, "")] if figures.optional else []),
            ("Late", figures.late, ""),
            timed(
                "Longest lateness",
                figures.longest,
                (voice.late(figures.longest) + voice.of_lateness) * bool(unit and figures.late),
            ),
        ],
        **({TITLE: _differences(figures.differences)} if figures.differences else {}),
        "The machine": [
            moment("From", 0),
            moment("All is done", figures.last),
            timed("Running", use.work),
            timed("Changeovers", use.setups, counted(figures.changes, "changeover")),
            timed("Idle", use.idle),
            timed("Off", use.off),
            (
                "Use (%)",
                round(100 * use.work / (figures.open or 1), 1),
                "Running, as a share of its open time",
            ),
        ],
        "How good it is": [
            ("This plan", *figures.quality()),
            *((f"Against {each.name}", *figures.saving(each)) for each in figures.baselines),
        ],
    }
    if len(figures.plans) > 1:
        machines = zip(machine_names(figures.plans), figures.plans, strict=True)
        sections["Cost by machine"] = [_machine(name, Figures([plan])) for name, plan in machines]
    if figures.left_out:
        sections["Cost of each order left out"] = _left_out(figures)
    return sections


def _differences(differences: Differences) -> list[Row]:
    lists = differences.lists(MOST_NAMED)
    rows: list[Row] = [(x, len(names), lists.get(x, "")) for x, names in differences.names.items()]
    if freezing := differences.freezing():
        rows.append(("Frozen", len(differences.frozen), freezing[1]))
    if stability := differences.stability():
        rows.append(("Cost of stability", differences.stability_cost, stability[1]))
    return rows


def _machine(name: str, own: Figures) -> Row:
    others = f", {own.left_out:,} left out" if own.left_out else ""
    return name, own.cost, f"{own.late:,} of {own.count:,} late{others}. {own.quality()[0]}."


def _left_out(figures: Figures) -> list[Row]:
    rows: list[Row] = [(x.name, x.cost, x.machine) for x in left_out(figures.plans, MOST_LINES)]
    if more := figures.left_out - len(rows):
        rest = max(figures.parts.get("rejections", 0) - sum(cost for _, cost, _ in rows), 0)
        rows.append((f"And {more:,} more", rest, "The sheet Plan has them all"))
    return rows


def fill_summary(sheet: Any, style: Callable[..., Any], figures: Figures) -> None:
    """Text goes in as text, whatever it begins with."""
    title, text = (
        style(bold=True, bottom=1, font_color="#26415e"),
        style(text_wrap=True, valign="top"),
    )
    for place, width in enumerate(WIDTHS):
        sheet.set_column(place, place, width)
    sheet.hide_gridlines(2)
    sheet.write_string(0, 0, SUMMARY_TITLE, style(bold=True, font_size=16))
    row = 0

    def begin(heading: str) -> int:
        for place, each in enumerate((heading, "", "")):
            sheet.write(row + 2, place, each, title)
        return row + 2

    for heading, rows in _sections(figures).items():
        row = begin(heading)
        for label, value, remark in rows:
            row += 1
            write_text(sheet, row, 0, label[:1000], text)
            texts = zip((str(value), remark), LINE_LENGTHS, strict=True)
            if (height := LINE_HEIGHT * max(-(-len(x) // most) for x, most in texts)) > LINE_HEIGHT:
                sheet.set_row(row, min(height, HIGHEST_ROW))
            if isinstance(value, str):
                wraps = len(value) > LINE_LENGTHS[0]
                look = style(align="right", valign="top", bold=True, text_wrap=wraps)
                write_text(sheet, row, 1, value, look)
            else:
                numeric = isinstance(value, int | float)
                form = ("#,##0.00" if value % 1 else "#,##0") if numeric else "ddd yyyy-mm-dd hh:mm"
                sheet.write(row, 1, value, style(num_format=form, valign="top", bold=True))
            write_text(
                sheet,
                row,
                2,
                remark[:3000],
                style(text_wrap=True, valign="top", align="left", indent=1, font_color="#5a6571"),
            )
    lists = {"Rules that it breaks": figures.violations, "Doubts about the input": figures.doubts}
    for heading, lines in (lists | {"How the input was read": figures.notes}).items():
        row = begin(heading) if lines else row
        for line in lines[:MOST_LINES]:
            row += 1
            sheet.merge_range(row, 0, row, 2, "", text)
            write_text(sheet, row, 0, line[:3000], text)
            sheet.set_row(row, min(LINE_HEIGHT * (1 + len(line) // sum(WIDTHS)), HIGHEST_ROW))
