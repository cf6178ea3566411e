"""Each machine's calendar. Flags go before sheets, and those before what a plan was saved with."""

import os
import re
from datetime import datetime, timedelta
from typing import Any

from .._base.shifts import days_in, week_text
from .._data.calendar import Calendar
from .._data.problem import Problem
from .._words.vocabulary import alike
from .cells.dates import stamp_of
from .formats.grids import grids_in
from .settings import Settings, some
from .tables.calendar_rows import is_end
from .tables.calendar_tables import Entry, closed_in, read_entries
from .tables.grid import Grid, within
from .tables.roles import header_merit, says
from .tables.side_columns import is_carried

_KINDS = "closed", "shifts"


def _kind(name: str) -> str | None:
    """By a sheet's name."""
    return next((kind for kind in _KINDS if says(name, kind)), None)


def take_sheets(grids: dict[str, Grid], settings: Settings) -> dict[str, Grid]:
    """Out of a workbook's sheets: those that are asked for, or named as calendars."""
    found = [
        name
        for name, grid in grids.items()
        if name in (*settings.shifts, *settings.closed)
        or (_kind(name) and all(header_merit(line, settings) < 4 for line in grid.top()))
    ]
    return {name: grids.pop(name) for name in found}


def report_stops(unread: dict[str, Grid], settings: Settings) -> None:
    """Sheets that may say when the machine is off, by their name or by their From and To."""
    for name, grid in unread.items():
        top = [line[:20] for line in grid.top()[:10]]
        ranged = any(sum(map(is_end, x)) > 1 and header_merit(x, settings) < 4 for x in top)
        dated = any(stamp_of(cell).days or days_in(cell) for line in top for cell in line)
        if dated and (ranged or says(name, "stopped")) and not is_carried(name, settings):
            settings.doubts.append(
                f"The sheet {name!r} is not read. If it says when the machine is off, use "
                f"{settings.flag('closed', name)}; if not, {settings.flag('carry', name)}."
            )


class Calendars:
    def __init__(self, machines: list[str], settings: Settings) -> None:
        self._machines, self._settings, self._entries = machines, settings, list[Entry]()
        sheets = dict(settings.calendar_sheets)
        for kind in _KINDS:
            for source in settings.use(kind):
                self._take(kind, source, sheets)
        for name, grid in sheets.items():
            if _kind(name) == "shifts" and settings.shifts:
                settings.notes.append(f"The sheet {name!r} gives way to the shifts that are given.")
                continue
            try:
                if not settings.start:
                    raise ValueError(
                        f"it needs {settings.flag('start', 'now')}, or a date and time"
                    )
                self._entries += read_entries(grid, _kind(name) or "", machines, settings)
            except ValueError as error:
                settings.doubts.append(f"No machine stops for the sheet {name!r}: {error}.")
        self._match()
        self._by_machine: dict[str | None, list[int]] = {}  # places of entries; None: for all
        for place, entry in enumerate(self._entries):
            owner = None if entry.machine is None else alike(entry.machine)
            self._by_machine.setdefault(owner, []).append(place)
        self._any_shifts = any(x.kind == "hours" for x in self._entries) or any(
            each.get("shifts", "24/7") != "24/7" for each in settings.saved_calendars.values()
        )

    def _take(self, kind: str, source: Any, sheets: dict[str, Grid]) -> None:
        settings, is_text = self._settings, isinstance(source, str)
        if is_text and source in settings.calendar_sheets:
            sheets.pop(source, None)
            with within(f"sheet {source!r}"):
                grid = settings.calendar_sheets[source]
                self._entries += read_entries(grid, kind, self._machines, settings)
        elif isinstance(source, os.PathLike) or (
            is_text and re.search(r"(?i)\.(csv|tsv|txt|md|xls[xmb]?|ods)$", source)
        ):
            with within(source):
                grids = grids_in(source, settings)
                named = [name for name in grids if _kind(name) in (kind, "closed")]
                for name in named if len(grids) > 1 and named else list(grids)[:1]:
                    own = _kind(name) if len(grids) > 1 else None
                    self._entries += read_entries(
                        grids[name], own or kind, self._machines, settings
                    )
        elif kind == "shifts":
            self._entries.append(Entry(None, "hours", Calendar.weekly(source).shifts))
        else:
            self._entries += [Entry(None, "closed", each) for each in closed_in(source, settings)]

    def _match(self) -> None:
        """Report the entries for machines that the orders do not have."""
        named = dict.fromkeys(each.machine for each in self._entries if each.machine)
        known = set(map(alike, self._machines))
        if not self._machines and len(set(map(alike, named))) == 1:
            self._entries = [each._replace(machine=None) for each in self._entries]
            self._settings.notes.append(
                f"The orders name no machine, and are taken to be on {next(iter(named))!r}, whose "
                "calendar this is."
            )
        elif named and not self._machines:
            raise ValueError(
                f"the calendar is for the machines {some(named)}, but the orders name none. Give "
                "them a machine column, or keep one machine's rows"
            )
        elif strange := [x for x in named if alike(x) not in known]:
            self._settings.doubts.append(
                f"The calendar's rows for {some(strange)} are not used: no order is on it."
            )

    def of(self, problem: Problem) -> Calendar | None:
        settings, machine = self._settings, alike(problem.machine or "")
        saved = settings.saved_calendars.get(machine) or settings.saved_calendars.get("", {})
        places = self._by_machine.get(None, []) + self._by_machine.get(machine, [])
        own = [self._entries[place] for place in sorted(places)]
        hours, off, closed = (
            [x.value for x in own if x.kind == k] for k in ("hours", "off", "closed")
        )
        fields: dict[str, Any] = {} if problem.calendar is None else problem.calendar._arguments()
        fields |= saved
        if self._any_shifts and not hours and not fields.get("shifts"):
            settings.doubts.append(f"{problem.machine!r} has no shifts, and runs around the clock.")
        if not own and not saved and not (fields and settings.lateness):
            return problem.calendar
        if problem.start is None and (own or saved):
            raise ValueError(
                "shifts and closed days need the date at which the plan begins: "
                f"{settings.flag('start', 'now')}, or a date and time"
            )
        if hours or off:
            old, text = (
                fields.get("shifts"),
                "; ".join([*(hours or [fields.get("shifts") or "24/7"]), *off]),
            )
            if len(fields.get("breaks", ())):
                settings.notes.append("The shifts that are given replace the plan's own breaks.")
            alone = len(hours) == 1 and not off
            fields |= {"breaks": (), "period": None, "shifts": text if alone else week_text(text)}
            if hours and old not in (None, "24/7") and week_text(old) != week_text(text):
                settings.notes.append(
                    f"The shifts that are given replace the plan's whole week, {week_text(old)}. "
                    "To add to it, give those hours as well."
                )
        fields["closed"] = sorted(set(Calendar(closed=[*fields.get("closed", ()), *closed]).closed))
        fields["lateness"] = settings.use("lateness") or fields.get("lateness", "clock")
        calendar = Calendar(**fields)
        self._describe(problem, calendar)
        return calendar

    def _describe(self, problem: Problem, calendar: Calendar) -> None:
        def span(begin: str, end: str) -> str:
            if (begin[10:], end[10:]) != ("T00:00:00",) * 2:
                return f"{begin[:16]}..{end[:16]}"
            last = (datetime.fromisoformat(end) - timedelta(1)).date().isoformat()
            return last if last == begin[:10] else f"{begin[:10]}..{last}"

        settings, closed = self._settings, [span(*each) for each in calendar.closed]
        hours = week_text(calendar.shifts) if calendar.shifts else "as saved" * len(calendar.breaks)
        more = f" and {len(closed) - 8} more" * (len(closed) > 8)
        settings.notes.append(
            f"{repr(problem.machine) if len(self._machines) > 1 else 'The machine'} works "
            + (hours or "around the clock")
            + f", and is closed {', '.join(closed[:8])}{more}" * bool(closed)
            + ". Lateness counts working time" * (calendar.lateness == "working")
            + "."
        )
        if calendar.shifts and settings.long_unit:
            settings.doubts.append(
                f"A duration in {settings.long_unit} counts 24 hours of work for a day. If a day "
                f"is one shift, use {settings.flag('unit_of', {'p': '8h'})}."
            )
