"""Puts users' text into a workbook as text."""

from typing import Any


def write_text(sheet: Any, row: int, place: int, text: str, style: Any = None) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # which old XlsxWriters pass on as XML
        sheet.write_rich_string(row, place, *text.partition("r"), *filter(None, [style]))
    else:
        sheet.write_string(row, place, text, style)
