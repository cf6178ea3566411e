"""Text with any separator: CSV, TSV, Markdown, and columns lined up with spaces."""

import csv
import io
import re
from collections.abc import Sequence
from operator import methodcaller

from ..._words.headings import recognised
from ..tables.grid import HEADER_WITHIN, Grid, Origin

_END = "\x01"  # a last row, which an open quote would swallow
_RULE = re.compile(r"[ |+:=-]*--[ |+:=-]*")


def text_grid(text: str, name: str = "") -> Grid:
    """The separator is the one that shows most known headings, or else the commonest."""
    head = re.split(r"\r\n?|\n", text[:50_000])[:HEADER_WITHIN]
    if any("|" in line for line in head) and any(map(_RULE.fullmatch, head)):
        return _grid([_markdown_row(line) for line in _lines(text)], Origin(name, "|"))

    def merit(separator: str) -> tuple[int, int]:
        rows = [line.replace('"', "").split(separator) for line in head]
        split = [row for row in rows if len(row) > 1]
        known = max(map(recognised, (*split, [row[0] for row in split])))
        return known, len(split)

    separator = max("\t;,|", key=merit)
    if merit(separator)[0] < 2:
        for gap in r"\s{2,}", r"\s+":
            rows = [re.split(gap, line.strip()) for line in head if line.strip()]
            even = len(set(map(len, rows[1:]))) <= 1 < len(rows[-1] if rows else ())
            if even and (recognised(rows[0]) > 1 or not merit(separator)[1]):
                return _grid([re.split(gap, x.strip()) for x in _lines(text)], Origin(name, " "))
    origin = Origin(name, separator)
    return _regular(text, origin) or _grid(_quoted(text, separator), origin)


def _lines(text: str) -> list[str]:
    return (text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text).split("\n")


def _markdown_row(line: str) -> list[str]:
    if _RULE.fullmatch(line):
        return []
    cells = re.split(r"(?<!\\)\|", re.sub(r"^\||(?<!\\)\|$", "", line.strip()))
    plain = (re.sub(r"^(\*\*|__|`|\*)(.+)\1$", r"\2", cell.strip()) for cell in cells)
    return [re.sub(r"\\([|_*])", r"\1", cell) for cell in plain]


def _grid(rows: Sequence[Sequence[str]], origin: Origin) -> Grid:
    numbers = [number for number, row in enumerate(rows, 1) if "".join(row).strip()]
    return Grid.of_rows([rows[number - 1] for number in numbers], numbers, origin)


def _regular(text: str, origin: Origin) -> Grid | None:
    """The quick way, for rows of one length without quotes, padding or gaps."""
    separator = origin.separator
    if '"' in text or separator + " " in text:
        return None
    lines = _lines(text.rstrip("\r\n"))
    count, counts = len(lines), set(map(methodcaller("count", separator), lines))
    if len(counts) > 1:
        return None
    width, joined = counts.pop() + 1, separator.join(lines)
    del lines
    cells = joined.split(separator)
    columns = [cells[place::width] for place in range(width)]
    if min(columns[0]) < "!":  # an empty cell or a space first
        return None
    return Grid(columns, range(1, count + 1), origin)


def _quoted(text: str, separator: str) -> list[Sequence[str]]:
    reader = csv.reader(
        io.StringIO(f"{text}\n{_END}", newline=""),
        delimiter=separator,
        skipinitialspace=True,
        strict=False,
    )
    try:
        rows: list[Sequence[str]] = list(map(tuple, reader))  # which spares the collector
    except csv.Error as error:
        raise ValueError(f"line {reader.line_num}: {error}. Is a quote left open?") from None
    if rows.pop() != (_END,):
        raise ValueError(f"row {len(rows) + 1} opens a quote that is never closed")
    if reader.line_num > len(rows) + 1:
        _refuse_open_quote(rows, separator)
    return rows


def _refuse_open_quote(rows: list[Sequence[str]], separator: str) -> None:
    """A cell may hold line breaks, but one that holds whole rows has swallowed them."""
    for number, row in enumerate(rows, 1):
        for cell in row:
            lines = cell.splitlines()[1:]
            if any(line.count(separator) >= max(len(row) - 1, 2) for line in lines):
                raise ValueError(f"row {number} opens a quote that takes in the rows after it")
