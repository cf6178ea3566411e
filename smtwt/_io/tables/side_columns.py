"""The further columns of a table of setups or stops. One that could matter is reported."""

from collections.abc import Container

from ..._words.headings import hints, role_of
from ..._words.measures import of_heading
from ..._words.vocabulary import alike, key, listed
from ..cells.column import Column
from ..cells.numbers import is_blank
from ..settings import Settings
from .leftovers import counts_rows
from .roles import is_called, says


def is_carried(heading: str, settings: Settings) -> bool:
    """Whether the caller says that a column or a sheet has no meaning for the plan."""
    settings.side_headings.append(heading)
    return any(heading == name or is_called(heading, name) for name in settings.use("carry"))


def is_cost(heading: str) -> bool:
    return "w" in hints(heading) or of_heading(heading).money


def is_incidental(column: Column) -> bool:
    """An id, a crew, a cost or a remark."""
    heading = column.heading
    if role_of(heading) in ("names", "other") or heading == "#" or of_heading(heading).money:
        return True
    return says(heading, "incidental") or counts_rows(column)


def objects(column: Column) -> bool:
    """Whether a remark, such as "not allowed" or "cancelled", speaks against its own row."""
    return any(says(text, "barred") or says(text, "void") for text in column.distinct[:1000])


def machine_column(columns: list[Column], known: Container[str]) -> Column | None:
    """The one that says whose each row is: by its heading, or by the orders' own machines."""

    def merit(column: Column) -> tuple[bool, bool, bool]:
        heading = column.heading
        hinted = "machine" in hints(heading) and not (of_heading(heading).unit or is_cost(heading))
        names = any(alike(x) in known and (hinted or not x.isdigit()) for x in column.distinct)
        return role_of(heading) == "machine", names, hinted

    best = max(columns, key=merit, default=None)
    return best if best and any(merit(best)) else None


def report_unused(column: Column, table: str, advice: str, settings: Settings) -> None:
    """A yes in every row changes nothing under a heading such as "Allowed" or "Planned"."""
    heading, texts = column.heading, set(column.texts)
    affirmed = key(heading) in listed("words", "allowed") | listed("words", "open")
    affirmed &= all(key(text) in listed("words", "yes") for text in texts)
    if not affirmed and not all(map(is_blank, texts)):
        confirm = f"To confirm it, use {settings.flag('carry', column.heading)}."
        sentences = f"The column {column.heading!r} of the {table} is not used.", advice, confirm
        settings.doubts.append(" ".join(filter(None, sentences)))
