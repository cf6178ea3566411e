"""Tables that we wrote ourselves, and that come back as the next day's orders."""

import json
from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import numpy as np

from ..._base.clock import SECONDS, moment, seconds_from
from ..._core.base.types import Floats
from ..._data.columns import (
    FORBIDDEN_COLUMN,
    LAST_COLUMNS,
    MACHINE_MARK,
    OF_CALENDARS,
    OPTIONS_COLUMN,
    RESULTS,
    RUNNING_COLUMN,
    SETTING_COLUMNS,
    START_COLUMN,
    UNIT_COLUMN,
    UNSAID,
    are_old_results,
    without_unit,
)
from ..._data.fields import FIELDS, FLAG, NONE
from ..._words.headings import role_of
from ..._words.vocabulary import alike, key, listed
from ..cells.column import Column, text_of
from ..cells.numbers import numbers_in
from ..kept_options import checked_options
from ..settings import FOR_ALL_JOBS, Purpose, Saved, Settings, some
from .grid import Table
from .old_times import guess_clock, old_lengths, old_starts, were_late
from .roles import KEYWORD_OF, PROGRESS, TERMS, Roles, fit_of, is_called

_INPUTS = {
    "job": "names", "duration": "p", "weight": "w", "due": "d", "release": "release",
    "earlinessweight": "earliness_weight", "harddeadline": "hard_deadline",
    "fixedstart": "fixed_start", "predecessors": "predecessors", "latepenalty": "flat_penalty",
    "pausable": "pausable",
}  # fmt: skip
_LEFT_OUT, _CHANGE = "left out", "change"


class Written:
    """Takes the old results out of a plan. For any other table, `pinned` stays empty."""

    def __init__(self, table: Table, settings: Settings) -> None:
        self.pinned: Roles = {}
        self.had_setups = self.gave_start = False
        self._left_out: Column | None = None
        self._setups: Column | None = None  # before each order
        self._starts: Floats | None = None
        self._brought_forward = 0.0  # seconds by which the start is before the old one
        own: dict[str, Column] = {}
        self._own = own
        for column in table.columns:
            own.setdefault(key(without_unit(column.heading)), column)
        stale = [own[name] for name in RESULTS if name in own and name != "setup"]
        self.old: set[str] | None = None  # the headings that it was written with
        if _is_plan(own):
            self.pinned = {role: own[name] for name, role in _INPUTS.items() if name in own}
            self.pinned |= _terms(table, settings)
            if (mark := own.get(key(_LEFT_OUT))) and mark.heading == _LEFT_OUT:
                leads = set(table.columns[table.columns.index(mark) :]).issuperset(stale)
                if leads or "rejection_cost" in self.pinned:  # or else it is the user's own
                    stale.append(mark)
                    self._left_out = mark
            change = own.get(_CHANGE)
            if change and all(
                table.columns.index(change) < table.columns.index(x) for x in stale if x is not mark
            ):
                stale.append(change)
            for column in (x for x in table.columns if x.heading.endswith(MACHINE_MARK)):
                self.pinned.setdefault("machine", column)
            last = [table.columns.index(own[x]) for x in map(key, LAST_COLUMNS) if x in own]
            self.old = set(table.header[: max(last) + 1 if last else None])
            setup = own.get("setup")
            if setup and table.columns.index(setup) == table.columns.index(own["duration"]) + 1:
                stale.append(setup)
                self._setups = setup
                self.had_setups = any(text_of(cell) not in ("", "0") for cell in setup.cells)
            if forbidden := own.get(key(FORBIDDEN_COLUMN)):
                stale.append(forbidden)
                self.had_setups = True
            if "paused" in own and any(key(each) in own for each in SETTING_COLUMNS.values()):
                stale.append(own["paused"])
            settings.exact_midnights = table.origin.is_frame and key(UNIT_COLUMN) not in own
            settings.is_plan = True
            stale += [own[x] for x in map(key, (RUNNING_COLUMN, OPTIONS_COLUMN)) if x in own]
            self._recall_options(settings)
            if settings.purpose is Purpose.ORDERS:
                settings.notes.append("This is a plan, whose old times and costs are replaced.")
            else:
                self._take_as_saved(settings)
        else:
            stale = []
        if saved := _old_start(own):
            stale.append(own[key(START_COLUMN)])
            given = settings.start
            self.gave_start, settings.start = not given, given or saved
            if given and not given.tzinfo:
                settings.start = given.replace(tzinfo=saved.tzinfo)
            self._brought_forward = seconds_from(settings.start, saved)
        for name, heading in SETTING_COLUMNS.items():
            if key(heading) in own:
                stale.append(own[key(heading)])
                if name not in OF_CALENDARS:
                    _recall(name, own, None, settings)
        table.columns = [each for each in table.columns if each not in stale]
        results = {name: each for name, each in own.items() if name in RESULTS and each in stale}
        self._results = results if are_old_results(results) else {}

    def _recall_options(self, settings: Settings) -> None:
        """They are about the list that the plan was made from, and are only passed on."""
        column = self._own.get(key(OPTIONS_COLUMN))
        if column and column.distinct:
            try:
                settings.kept |= checked_options(json.loads(column.distinct[0]))
            except (ValueError, RecursionError):
                settings.doubt_plan(
                    "settings",
                    f"{OPTIONS_COLUMN!r} has been changed, so the plan no longer tells how its "
                    "orders were read. Give those flags again, and delete that column.",
                )

    def _take_as_saved(self, settings: Settings) -> None:
        """An earlier release carried the progress of orders unused, and the first one no start."""
        begun = [x for x in self.old or () if role_of(x) in PROGRESS]
        settings.borrow("carry", begun)
        if key(START_COLUMN) not in self._own:
            guess_clock(self._own, settings)

    def running_rows(self, settings: Settings) -> list[int]:
        """Those that were running when the plan began. That says nothing of another start."""
        column = self._own.get(key(RUNNING_COLUMN)) if self.pinned else None
        rows = [row for row in range(len(column.cells)) if _tick(column, row)] if column else []
        if rows and self._brought_forward:
            settings.notes.append(
                "What was running at the old start is planned as any other order. Say what runs "
                f"now with {settings.flag('running', 'JOB')}."
            )
            return []
        return rows

    def new_rows(self, settings: Settings) -> set[int]:
        """Those that have been added since, and so are no part of a previous plan."""
        starts = self._own.get("start") if self.pinned else None
        if settings.purpose is not Purpose.PREVIOUS or not starts or not starts.sample:
            return set()
        marks = self._left_out
        return {k for k, x in enumerate(starts.texts) if not x and not (marks and _tick(marks, k))}

    def shown_setups(
        self, live: Sequence[int], size: float | None, settings: Settings
    ) -> Floats | None:
        """The setup before each order, so that a plan that has lost its setups keeps its times."""
        if settings.purpose is Purpose.ORDERS or not self.had_setups or not self._setups:
            return None
        return np.nan_to_num(old_lengths(self._setups, size, settings))[list(live)]

    def with_results(self, extra: dict[str, Any], live: Sequence[int]) -> dict[str, Any]:
        """The old results, and then the columns that are carried."""
        if not self._results:
            return extra
        old = {name: [each.cells[row] for row in live] for name, each in self._results.items()}
        return old | {name + " (input)" * (name in RESULTS): cells for name, cells in extra.items()}

    def recall_by_machine(self, machines: Column | None, settings: Settings) -> None:
        """What has to wait until the column of machines is known."""
        for name in OF_CALENDARS:
            if key(SETTING_COLUMNS[name]) in self._own:
                _recall(name, self._own, machines, settings)

    def read_starts(self, size: float | None, settings: Settings) -> None:
        """`size` is the table's unit in seconds."""
        if self.pinned and "start" in self._own and settings.purpose is not Purpose.ORDERS:
            self._starts = old_starts(self._own["start"], size, settings)

    def saved(self, rows: Sequence[int], settings: Settings) -> Saved:
        """`rows` are the indices of a machine's orders."""
        marks, late = self._left_out, self._results.get("tardiness")
        order = [job for job, row in enumerate(rows) if not (marks and _tick(marks, row))]
        if len(order) < len(rows) and settings.purpose is Purpose.ORDERS:
            settings.notes.append("A new plan chooses again which orders to leave out.")
        if self._starts is None:
            return Saved(order)
        was_late = were_late(late.holding([late.cells[row] for row in rows])) if late else None
        return Saved(order, self._starts[list(rows)], was_late)

    def report(
        self, has_setups: bool, has_finished: bool, release: Floats | None, settings: Settings
    ) -> None:
        if self.had_setups and not has_setups:
            allowed = ", and no change is forbidden" if key(FORBIDDEN_COLUMN) in self._own else ""
            fate = "they now count as 0"
            if settings.purpose is not Purpose.ORDERS:
                fate = "each order keeps the setup that it had"
            settings.doubt_plan(
                "setups",
                f"This plan was made with setups, which its table does not hold, so {fate}"
                f"{allowed}. Give them again with {settings.flag('setups', 'FILE')}.",
            )
        old_start = self._brought_forward / SECONDS.get(settings.unit or "", 1)
        if old_start > 0 and release is not None and np.isclose(release, old_start).any():
            settings.doubts.append(
                "An order that was available from the old start has that as its release date. "
                "Empty those cells, to let it start earlier."
            )
        for role, column in self.pinned.items():
            name = KEYWORD_OF.get(role, role)
            if name in FOR_ALL_JOBS and "" in column.texts and getattr(settings, name) is None:
                self._doubt_blanks(name, column, settings)
        if self.gave_start and (has_finished or settings.purpose is Purpose.ORDERS):
            (settings.doubts if has_finished else settings.notes).append(
                f"The start is the file's own, {settings.start}. For another, use "
                f"{settings.flag('start', 'now')} or a date and time."
            )

    def _doubt_blanks(self, name: str, column: Column, settings: Settings) -> None:
        """A flag for all orders is saved in each row, and so does not reach the new ones."""
        blanks = [row for row, text in enumerate(column.texts) if not text]
        planned = (each.texts[row] for each in self._results.values() for row in blanks)
        if FIELDS[name].missing is NONE and (not self._results or any(planned)):
            return  # the plan itself was written with empty cells
        if len(column.distinct) == 1 and key(text := column.distinct[0]) not in ("yes", "0"):
            settings.doubts.append(
                f"{column.heading!r} is {text!r} for all orders but row "
                f"{some(column.rows[row] for row in blanks)}, where it is empty and so does not "
                "hold. Fill it in."
            )

    def is_next_day(self, has_finished: bool) -> bool:
        return bool(self.pinned and (has_finished or self._brought_forward))

    def report_old_start(self, has_finished: bool, settings: Settings) -> None:
        """For a workbook whose own setups say how a machine starts."""
        if self.is_next_day(has_finished):
            settings.doubts.append(
                "The setups before the first order are those of the old plan. Say what each "
                f"machine is set up for now with {settings.flag('after', 'JOB')}."
            )


def _is_plan(own: dict[str, Column]) -> bool:
    """Even if some of the results have been deleted."""
    results = own.keys() & {"start", "end", "tardiness", "cost"}
    enough = 2 if key(UNIT_COLUMN) in own else 3 if "tardiness" in own else 4
    return own.keys() >= {"job", "duration", "weight", "due"} and len(results) >= enough


def _terms(table: Table, settings: Settings) -> Roles:
    """An earlier release may have carried a column with such a heading, so `carry` goes first."""
    kept = (x for x in table.columns if not any(is_called(x.heading, y) for y in settings.carry))
    headed = {without_unit(each.heading): each for each in kept}
    found = {role: headed.get(FIELDS[role].heading) for role in TERMS}
    return {role: column for role, column in found.items() if column and fit_of(column)}


def _old_start(own: dict[str, Column]) -> datetime | None:
    if not own.keys() >= {key(START_COLUMN), key(UNIT_COLUMN)}:
        return None
    cells = set(filter(text_of, own[key(START_COLUMN)].cells))
    try:
        starts = {moment(START_COLUMN, cell) for cell in cells}
    except (TypeError, ValueError):
        return None
    return starts.pop() if len(starts) == 1 else None


def _tick(column: Column, row: int) -> bool:
    if (word := key(column.texts[row])) and word not in listed("words", "yes") | listed(
        "words", "no"
    ):
        raise column.error(row, "must be yes or no")
    return word in listed("words", "yes")


def _owners(machines: Column | None, count: int) -> list[str]:
    return list(map(alike, machines.texts)) if machines else [""] * count


def _recall(name: str, own: dict[str, Column], machines: Column | None, settings: Settings) -> None:
    """Take up a column with one value for the whole plan, or of a calendar for each machine."""
    column, counts = own[key(SETTING_COLUMNS[name])], dict[str, Counter[str]]()
    planned = own["start"] if machines and "start" in own else column  # and not added since
    for owner, text, old in zip(
        _owners(machines, len(column.texts)), column.texts, planned.texts, strict=True
    ):
        if text or old:
            counts.setdefault(owner, Counter())[text] += 1
    if getattr(settings, name) not in (None, []) and name not in ("closed", "open", "shifts"):
        return
    if name == "shifts" and settings.shifts and set(column.distinct) <= {UNSAID}:
        return
    if UNSAID in column.distinct:
        settings.doubt_plan(
            name,
            f"{column.heading!r} is not used, since it lacks its value. Read the plan's .json, or "
            f"use {settings.flag(name, '...')}.",
        )
        return
    if name == "shifts" and column.texts and not column.distinct:
        settings.doubt_plan(
            name,
            f"{column.heading!r} is empty, so the plan's shifts are lost. Give them with "
            f"{settings.flag(name, '...')}.",
        )
    spelling = {alike(text): text for text in machines.distinct} if machines else {}
    for owner, found in counts.items():
        text = found.most_common(1)[0][0]
        if len(found) > 1 and not (name == "shifts" and settings.shifts):
            settings.doubts.append(
                f"{column.heading!r} differs from row to row"
                + (f" of {spelling[owner]!r}" if owner else "")
                + f". The commonest counts: {text!r}."
            )
        if not text:
            continue
        if name in OF_CALENDARS:
            settings.saved_calendars.setdefault(owner, {})[name] = (
                [text] if name in ("closed", "open") else text
            )
            continue
        row = column.texts.index(text)
        if FIELDS[name].kind is FLAG:
            setattr(settings, name, _tick(column, row))
            continue
        if not (value := numbers_in(column, "," if "," in text else ".").values[row]) >= 0:
            raise column.error(row, "must be a number of at least 0")
        saved = own[key(UNIT_COLUMN)].texts[row] if key(UNIT_COLUMN) in own else ""
        scale = SECONDS[settings.unit] / SECONDS[saved] if settings.unit and saved in SECONDS else 1
        setattr(settings, name, float(value) * scale)
