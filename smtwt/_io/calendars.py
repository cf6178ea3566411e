"""Each machine's calendar. Flags go before sheets, and those before what a plan was saved with."""

import os
import re
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from .._base.closed_days import Span, are_whole_days, dated_spans, spans_without
from .._base.shifts import days_in, week_text
from .._data.calendar import Calendar, span_times
from .._data.problem import Problem
from .._data.working_time import WorkingTime
from .._words.vocabulary import alike
from .cells.dates import stamp_of
from .formats.grids import grids_in
from .settings import Settings, some
from .tables.calendar_rows import is_end
from .tables.calendar_tables import Entry, read_entries, spans_in
from .tables.grid import Grid, within
from .tables.roles import header_merit, says
from .tables.side_columns import is_carried

_KINDS = "closed", "shifts"
TABLE_FILE = re.compile(r"(?i)\.(csv|tsv|txt|md|xls[xmb]?|ods)$")  # and not hours, or a sheet
_MOST_LISTED = 8  # spans in a note
_INSTANT = timedelta(microseconds=1)


def _kind(name: str) -> str | None:
    """By a sheet's name."""
    return next((kind for kind in _KINDS if says(name, kind)), None)


def take_sheets(grids: dict[str, Grid], settings: Settings) -> dict[str, Grid]:
    """Out of a workbook's sheets: those that are asked for, or named as calendars."""
    found = [
        name
        for name, grid in grids.items()
        if name in (*settings.shifts, *settings.closed, *settings.open)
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
        self._typed: list[Span] = []  # the extra hours that no table gives
        for kind in *_KINDS, "open":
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
                self._read(grid, _kind(name) or "")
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
                self._read(grid, kind)
        elif isinstance(source, os.PathLike) or (is_text and TABLE_FILE.search(source)):
            with within(source):
                grids = grids_in(source, settings)
                named = [name for name in grids if _kind(name) in (kind, "closed")]
                for name in named if len(grids) > 1 and named else list(grids)[:1]:
                    own = _kind(name) if len(grids) > 1 else None
                    self._read(grids[name], own or kind)
        elif kind == "shifts":
            self._entries.append(Entry(None, "hours", Calendar.weekly(source).shifts))
        else:
            spans = spans_in(source, kind, settings)
            self._entries += [Entry(None, kind, each) for each in spans]
            self._typed += spans if kind == "open" else []

    def _read(self, grid: Grid, kind: str) -> None:
        entries = read_entries(grid, kind, self._machines, self._settings)
        self._entries += [
            x._replace(kind="roster") if (kind, x.kind) == ("shifts", "open") else x
            for x in entries
        ]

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
        hours, off, closed, extra, roster = (
            [x.value for x in own if x.kind == kind]
            for kind in ("hours", "off", "closed", "open", "roster")
        )
        fields: dict[str, Any] = {} if problem.calendar is None else problem.calendar._arguments()
        saved = saved or self._inherited(problem, bool(hours))
        fields |= saved
        if self._any_shifts and not hours and not fields.get("shifts"):
            settings.doubts.append(f"{problem.machine!r} has no shifts, and runs around the clock.")
        if not own and not saved and not (fields and settings.lateness):
            return problem.calendar
        if problem.start is None and (
            own or any(saved.get(x) for x in ("shifts", "closed", "open"))
        ):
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
        if problem.start is not None:
            if roster and not (fields.get("shifts") or len(fields.get("breaks", ()))):
                closed.append(self._between_shifts(roster, problem))
            fields |= _dates(fields, dated_spans(closed), extra, roster, problem.start)
        fields["lateness"] = settings.use("lateness") or fields.get("lateness", "clock")
        calendar = Calendar(**fields)
        self._describe(problem, calendar)
        self._doubt_idle_hours(problem, fields, [*extra, *roster])
        return calendar

    def _inherited(self, problem: Problem, has_hours: bool) -> dict[str, Any]:
        settings = self._settings
        fields = (
            settings.before.calendar(problem)
            if settings.before and not settings.is_complete
            else {}
        )
        taken = {
            "the shifts": (fields.get("shifts") or len(fields.get("breaks", ()))) and not has_hours,
            "the closed days": fields.get("closed"),
            "the extra hours": fields.get("open"),
            "--lateness working": fields.get("lateness") == "working" and not settings.lateness,
        }
        settings.inherited += [words for words, is_taken in taken.items() if is_taken]
        return fields

    def _between_shifts(self, roster: list[Span], problem: Problem) -> Span:
        """Without hours for every week, the machine is off between the roster's shifts."""
        assert problem.start is not None
        days = [
            problem.start.date(),
            *(x.date() for begin, end in roster for x in (begin, end - _INSTANT)),
        ]
        last = max(days[1:])
        self._settings.doubts.append(
            f"After {last}, when its roster ends, {problem.machine or 'the machine'} runs around "
            "the clock. Give it hours for every week too, to which the roster adds."
        )
        return dated_spans([(min(days), last)])[0]

    def _doubt_idle_hours(self, problem: Problem, fields: dict[str, Any], new: list[Span]) -> None:
        """Extra hours that add nothing may have a wrong date, or be meant as shorter ones."""
        if not (new and problem.start and problem.unit):
            return
        times = span_times(new, problem.start, problem.unit).clip(0)
        others = {name: value for name, value in fields.items() if name != "open"}
        usual = Calendar(**others)._until(problem.start, problem.unit, times.max())
        worked = WorkingTime(usual).passed(times.ravel()).reshape(-1, 2)
        is_past, adds = times[:, 1] == 0, ~np.isclose(np.diff(worked), np.diff(times)).ravel()
        for place in np.flatnonzero(~adds).tolist():
            if new[place] in self._typed or not is_past[place]:
                cause = "they are over at the start"
                if not is_past[place]:
                    cause = f"{problem.machine or 'the machine'} is on then anyway"
                text = _span_text(*(each.isoformat() for each in new[place]))
                self._settings.doubts.append(f"The extra hours {text} add nothing, since {cause}.")
                break

    def _describe(self, problem: Problem, calendar: Calendar) -> None:
        settings = self._settings
        hours = week_text(calendar.shifts) if calendar.shifts else "as saved" * len(calendar.breaks)
        settings.notes.append(
            f"{repr(problem.machine) if len(self._machines) > 1 else 'The machine'} works "
            + (hours or "around the clock")
            + _listed(", and is closed", calendar.closed)
            + _listed(", with extra hours", calendar.open)
            + ". Lateness counts working time" * (calendar.lateness == "working")
            + "."
        )
        if calendar.shifts and settings.long_unit:
            settings.doubts.append(
                f"A duration in {settings.long_unit} counts 24 hours of work for a day. If a day "
                f"is one shift, use {settings.flag('unit_of', {'p': '8h'})}."
            )


def _dates(
    old: dict[str, Any], closed: list[Span], extra: list[Span], roster: list[Span], start: datetime
) -> dict[str, Any]:
    """The closed days and the extra hours of a calendar. What is said later goes before the old."""
    was_closed, was_open = (dated_spans(old.get(name, ()), name) for name in ("closed", "open"))
    closed = list(set(closed).difference(was_closed))
    rostered = {begin.date() for begin, _ in roster}
    opened = [*extra, *roster]
    stops = [each for each in was_closed if not are_whole_days(each)]
    stops = spans_without(stops, list(set(opened).difference(was_open)), start)
    was_open = spans_without([x for x in was_open if x[0].date() not in rostered], closed, start)
    days = filter(are_whole_days, was_closed)
    calendar = Calendar(closed=[*days, *stops, *closed], open=[*was_open, *opened])
    return {"closed": sorted(set(calendar.closed)), "open": sorted(set(calendar.open))}


def _span_text(begin: str, end: str) -> str:
    if (begin[10:], end[10:]) != ("T00:00:00",) * 2:
        return f"{begin[:16]}..{end[:16]}"
    last = (datetime.fromisoformat(end) - timedelta(1)).date().isoformat()
    return last if last == begin[:10] else f"{begin[:10]}..{last}"


def _listed(lead: str, spans: tuple[tuple[str, str], ...]) -> str:
    texts = ", ".join(_span_text(*each) for each in spans[:_MOST_LISTED])
    more = f" and {len(spans) - _MOST_LISTED} more" if len(spans) > _MOST_LISTED else ""
    return f"{lead} {texts}{more}" if spans else ""
