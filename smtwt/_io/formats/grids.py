"""The tables in a workbook or a text, whichever it is."""

import re
from pathlib import Path

from ..files import FilePath, load
from ..settings import Settings
from ..tables.grid import Grid
from .charsets import decode
from .delimited import text_grid


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def sheets_of(data: bytes, settings: Settings) -> list[Grid]:
    from .workbooks import sheets  # with its XML parser, which a CSV has no need of

    return sheets(data, settings)


def grids_in(path: FilePath, settings: Settings) -> dict[str, Grid]:
    """By name: the sheets that are not empty, or the text."""
    if not is_workbook(data := load(path)):
        return {Path(path).stem: text_grid(unwrapped(decode(data, settings)), Path(path).stem)}
    grids = {grid.origin.name: grid for grid in sheets_of(data, settings) if grid.numbers}
    if not grids:
        raise ValueError("the workbook is empty")
    return grids


def unwrapped(text: str) -> str:
    """Without a code fence round it, or comments above JSON. Lines keep their numbers."""
    if text.startswith("```") and (end := text.rstrip().removesuffix("```")) != text.rstrip():
        text = re.sub(r"^[^\r\n]*", "", end)
    if comments := re.match(r'(?:(?://|#).*\n){1,100}(?=\s*(?:\{\s*"|\[\s*\{))', text):
        text = "\n" * comments[0].count("\n") + text[comments.end() :]
    return text
