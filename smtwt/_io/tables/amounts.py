"""The numbers of a table's orders, all in one unit of time."""

import copy
import re
from itertools import pairwise
from typing import Any

import numpy as np

from ..._base.clock import SECONDS
from ..._core.base.types import Floats
from ..._data.columns import UNIT_COLUMN
from ..._words.headings import FIRST, parse, parts, role_of, tokens
from ..._words.measures import of_heading, of_words, strange_ending
from ..._words.vocabulary import key, listed
from ..cells.column import Column
from ..cells.dates import stamp_of
from ..cells.moments import coded_dates, holds_dates, read_dates, refuse_lookalikes
from ..cells.numbers import CURRENCY, is_blank, is_numeric, says_none
from ..settings import Settings, some
from .curves import Points
from .grid import Table
from .progress import shortened
from .roles import (
    CLOCKS,
    LENGTHS,
    MEANINGS,
    NO_DUE_DATES,
    PAID_ONCE,
    TIMINGS,
    Roles,
    holds,
    role_named,
    says,
    second_role,
)
from .units import (
    column_size,
    doubt_ending,
    need_unit,
    read_times,
    row_sizes,
    told_size,
    unit_named,
)
from .weights import priority_advice, read_priorities, read_rates


class Amounts:
    """`values` has p, w and d, and perhaps others by their roles."""

    def __init__(self, table: Table, roles: Roles, settings: Settings) -> None:
        self._table, self._roles, self._settings = table, dict(roles), settings
        self.units: dict[str, str] = {}  # by role, in words
        self.bare_size: float | None = None  # of a duration that names no unit
        self.table_size: float | None = None  # of any number that names none
        self.values: dict[str, Any] = {"p": self._durations()}
        self._whole = self.values["p"]
        if settings.unit is None and settings.before is not None and settings.before.first.unit:
            settings.borrow("unit", settings.before.first.unit)
        remaining = None
        if "remaining" in roles:
            size = column_size("remaining", roles["remaining"], settings) or self.bare_size
            remaining = self._times("remaining", size, blanks=True)
        self._remaining = remaining
        self.durations = self.values["p"] = self._shortened(self._whole)
        points = Points(roles["cost_curve"], settings) if "cost_curve" in roles else None
        if points:  # whose times are read as the other dates are
            self._roles["cost_curve"] = points.times
        self._due_and_release_dates()
        if "setup_time" in roles:
            column = roles["setup_time"]
            size = column_size("setup_time", column, settings) or self.bare_size
            self.values["setup_time"] = np.nan_to_num(self._times("setup_time", size, blanks=True))
        for role in "w", "earliness_weight":
            if role in roles:
                self.values[role] = self._weights(role)
        for role in filter(roles.__contains__, (*PAID_ONCE, *LENGTHS)):
            try:
                self.values[role] = (self._length if role in LENGTHS else self._paid_once)(role)
            except ValueError as error:
                unused = settings.column(role, None)
                raise ValueError(f"{error}. To leave that column unused, {unused}") from None
        if points:
            self.values["cost_curve"] = self._curves(points)
        self._check_sense()
        self._doubt_endings()

    def _shortened(self, durations: Floats) -> Floats:
        return shortened(durations, self._remaining, self._table, self._roles, self._settings)

    def durations_by(self, role: str, column: Column, counts: list[bool]) -> Floats:
        """As another column has them, in the rows in which it counts."""
        other, notes = copy.copy(self), len(self._settings.notes)
        other._roles = {x: y for x, y in self._roles.items() if x not in TIMINGS} | {role: column}
        other.units = {}
        found = self._shortened(np.where(counts, other._durations(), self._whole))
        del self._settings.notes[notes:]
        return found

    def _times(self, role: str, size: float | Floats | None, **how: bool) -> Floats:
        values = read_times(self._roles[role], size, self._settings, **how)
        self.units[role] = self._in_words(None if isinstance(size, np.ndarray) else size)
        return values

    def _in_words(self, size: float | None) -> str:
        if size is None:
            return self._settings.unit or ""
        unit = unit_named(size)
        return unit if size == SECONDS[unit] else f"{size / SECONDS[unit]:g} {unit}"

    def _durations(self) -> Floats:
        roles, settings = self._roles, self._settings
        role = next(role for role in TIMINGS if role in roles)
        column, measure = roles[role], of_heading(roles[role].heading)
        beside_units = any(of_heading(each.heading).unit for each in roles.values())
        size: float | Floats | None = column_size(role, column, settings, beside_units)
        if size is None and "unit" not in roles and role == "p":
            size = self._size_in_titles()
        if "unit" in roles and size is None and len(column.cells):
            size = row_sizes(roles["unit"], settings)
            if size.min() == size.max():
                size = float(size[0])
                self.table_size = size if roles["unit"].heading.lower() == UNIT_COLUMN else None
        if not isinstance(size, np.ndarray):
            self.bare_size = size
            own = size or SECONDS.get(settings.unit or "")
            told = told_size((role, column.heading), settings)
            settings.long_unit = (
                unit_named(own) if own and own >= SECONDS["days"] and not told else ""
            )
        if role == "rate" or (measure.per_time and role == "p"):
            return self._quantity(role) * self._time_for_one(role, self.bare_size)
        times = self._times(role, size, leads=True)
        if role == "p" and not measure.pieces:
            return times
        return self._quantity(role) * times / (measure.pieces or 1)

    def _size_in_titles(self) -> float | None:
        """From "Durations in minutes" above the table, or "Orders (min)" on its tab."""
        for title in (*self._table.titles, self._table.origin.name):
            words = tokens(title[:200])
            led = [b for a, b in pairwise(words) if a in listed("units", "in") and len(b) > 2]
            unit = of_words(led or tokens(parts(title)[1]))
            if unit.unit and not unit.per_time and not re.search(r"\d", parts(title)[1]):
                self._settings.notes.append(
                    f"Durations are in {unit.unit}, as {title[:60]!r} says."
                )
                return SECONDS[unit.unit]
        return None

    def _time_for_one(self, role: str, size: float | None) -> Floats:
        column, settings = self._roles[role], self._settings
        rates, sizes = read_rates(column, size, settings)
        if not rates.all():
            raise column.error(int(rates.argmin()), "must be above 0")
        if not np.isnan(sizes).all():
            settings.unit = settings.unit or unit_named(np.nanmin(sizes))
        elif settings.unit:
            told = settings.flag("unit_of", {role: "UNIT"})
            settings.doubts.append(
                f"{column.heading!r} is taken to be per {settings.unit[:-1]}. "
                f"Say what it is per with {told}."
            )
        unit = SECONDS.get(settings.unit or "", 1)
        self.units[role] = f"per {self._in_words(size).removesuffix('s')}" if settings.unit else ""
        return np.where(np.isnan(sizes), unit, sizes) / unit / rates

    def _quantity(self, role: str) -> Floats | float:
        column, settings = self._roles[role], self._settings
        if "quantity" not in self._roles:
            if "quantity" in map(role_named, settings.columns):
                return 1.0
            raise ValueError(
                f"{column.heading!r} goes by the piece, but no column is known as the quantity. "
                f"Name it with {settings.column('quantity', 'HEADING')}, or if every order is one "
                f"piece use {settings.column('quantity', None)}"
            )
        counts = self._roles["quantity"]
        own, theirs = of_heading(counts.heading).mass, of_heading(column.heading).mass
        if own and theirs and own != theirs:
            raise ValueError(f"{counts.heading!r} is in {own}, but {column.heading!r} in {theirs}")
        how = "divided by" if role == "rate" else "times"
        what = "duration" if role in TIMINGS else MEANINGS[role]
        what = "weight" if role == "earliness_weight" else what
        settings.notes.append(f"A {what} is {counts.heading!r} {how} {column.heading!r}.")
        return read_rates(counts, None, settings)[0]

    def _due_and_release_dates(self) -> None:
        roles, settings, dated = self._roles, self._settings, {}
        for role in filter(roles.__contains__, (*CLOCKS, "cost_curve")):
            column = roles[role]
            if role == "hard_deadline" and holds(
                column, listed("words", "yes") | listed("words", "no")
            ):
                continue
            told = told_size((role, column.heading), settings)
            if not told and (holds_dates(column) or role_of(column.heading) == "due_week"):
                dated[role] = column
                continue
            size = column_size(role, column, settings) or self.table_size
            if not size and (coded := coded_dates(column, settings, self._table.origin.is_json)):
                dated[role] = coded
                self._refuse_milliseconds()
                continue
            if settings.start and not size and column.sample:
                refuse_lookalikes(column, settings)
            self.values[role] = self._times(role, size, signed=True, blanks=True)
        if dated:
            clocks = {role: roles[CLOCKS[role]] for role in dated if CLOCKS.get(role) in roles}
            self.values |= read_dates(dated, clocks, settings)
            self.units |= dict.fromkeys(dated, "dates")
        if "hard_deadline" in roles.keys() - self.values.keys():
            ticks = [key(text) in listed("words", "yes") for text in roles["hard_deadline"].texts]
            self.values["hard_deadline"] = np.where(ticks, self.values["d"], np.nan)
            settings.notes.append(
                f"A yes under {roles['hard_deadline'].heading!r} binds the due date."
            )
        rows = [roles["d"].rows[int(k)] for k in np.flatnonzero(np.isnan(self.values["d"]))]
        if rows:
            note = (
                f"{len(rows)} order(s) have no due date, and so are never late: row {some(rows)}."
            )
            if cut := self._table.origin.short.intersection(rows):
                note += f" Row {min(cut)} ends early: is it complete?"
            doubtful = cut or (
                len(rows) == len(self.values["d"]) and roles["d"].heading != NO_DUE_DATES
            )
            (settings.doubts if doubtful else settings.notes).append(note)

    def _refuse_milliseconds(self) -> None:
        """Beside its dates, pandas writes a timedelta as a bare number too."""
        column, settings = self._roles.get("p"), self._settings
        if column is None or told_size(("p", column.heading), settings):
            return
        if all(isinstance(cell, int) and cell and cell % 1000 == 0 for cell in column.sample):
            told = settings.flag("unit_of", {"p": "ms"})
            raise column.error(
                0,
                f"may be milliseconds, as pandas writes them. If so, use {told}, or else its unit",
            )

    def _weights(self, role: str) -> Floats:
        column, settings = self._roles[role], self._settings
        if role == "w" and settings.priorities:
            return read_priorities(column, settings)
        if role == "w" and column.sample and not is_numeric(column) and _wordy(column):
            raise ValueError(f"the column {column.heading!r} {priority_advice(column, settings)}")
        lacking = (np.array(column.texts, object) == "") if second_role(column.heading) else False
        for index in np.flatnonzero(lacking & ~np.isnan(self.values["d"]))[:1].tolist():
            raise ValueError(
                f"{column.error(index, '')}. If that column is paid once, use "
                f"{settings.column('flat_penalty', column.heading)}"
            )
        size = column_size(role, column, settings) or self.table_size
        values, sizes = read_rates(
            column, size, settings, role != "w" or np.isnan(self.values["d"])
        )
        if role == "w" and not values.all() and "" in column.texts:
            settings.doubts.append(
                f"{column.row(column.texts.index('')).capitalize()} has neither a weight nor a due "
                "date, and is planned as an order. If it is one, give it the weight 0."
            )
        if not np.isnan(sizes).all():
            unit = need_unit(f"column {column.heading!r}", settings)
            values = np.where(np.isnan(sizes) | (sizes == unit), values, values * unit / sizes)
        self.units[role] = f"per {self._in_words(size).removesuffix('s')}" if settings.unit else ""
        pieces = of_heading(column.heading).pieces
        return values * self._quantity(role) / pieces if pieces else values

    def _sums(self, column: Column, blanks: bool) -> Floats:
        values, sizes = read_rates(column, None, self._settings, blanks)
        for index in np.flatnonzero(~np.isnan(sizes))[:1].tolist():
            raise column.error(index, "goes by time, but the column is taken to be paid once")
        return values

    def _paid_once(self, role: str) -> Floats:
        column = self._roles[role]
        measure = of_heading(column.heading)
        if role == "flat_penalty":
            values = self._sums(column, blanks=True)
        elif measure.unit or measure.grave:
            raise ValueError(
                f"the {MEANINGS[role]} is a sum of money, but the heading {column.heading!r} has "
                "another unit. Give each order its sum"
            )
        else:
            column = _without_noes(column)
            values = self._sums(column, blanks=True)
            values[[is_blank(text) for text in column.texts]] = np.nan
        return values * self._quantity(role) / measure.pieces if measure.pieces else values

    def _length(self, role: str) -> Floats:
        column = self._roles[role] = _without_noes(self._roles[role])
        for text in filter(CURRENCY.search, column.distinct):
            raise column.error(column.texts.index(text), "must be a length of time")
        size = column_size(role, column, self._settings) or self.table_size
        values = self._times(role, size, blanks=True)
        if role == "late_step" and not values.all():
            raise column.error(
                int((values == 0).argmax()), "must be above 0, or empty for no steps"
            )
        return values

    def _curves(self, points: Points) -> list[Any]:
        dates = points.times.distinct if self.units["cost_curve"] == "dates" else ()
        for text in [x for x in dates if ":" not in x and stamp_of(x).seconds is None][:1]:
            cause = "is taken for the beginning of that day. Give it a time, such as 24:00"
            self._settings.doubts.append(
                f"In {points.times.error(points.times.texts.index(text), cause)}."
            )
        return points.curves(self.values["cost_curve"], self._sums(points.costs, blanks=False))

    def _check_sense(self) -> None:
        """Numbers that were read well, and are still unlikely to mean that."""
        p, d, settings = self.values["p"], self.values["d"], self._settings
        due, known = self._roles["d"], d[~np.isnan(d)]
        told = settings.flag("unit_of", {"d": "UNIT"})
        if len(p) and not p.any():
            settings.doubts.append("Every duration is 0. Were the formulas calculated?")
        if "p" in self._roles and (rows := self._table.merged.get(self._roles["p"].heading)):
            settings.doubts.append(
                f"A merged {MEANINGS['p']} is counted for each of its rows, such as {min(rows)}."
            )
        release = self._roles.get("release")
        if release and _may_be_ticks(release) and not column_size("release", release, settings):
            settings.doubts.append(
                f"{release.heading!r} is taken for release dates, though 0 and 1 may mean no and "
                f"yes. Say what it counts with {settings.flag('unit_of', {'release': 'UNIT'})}, or "
                f"to leave it unused, {settings.flag('carry', release.heading)}."
            )
        if len(known) < 2 or self.units["d"] == "dates" or column_size("d", due, settings):
            return
        if self.bare_size and not self.table_size and 0 < known.max() < p.min():
            settings.doubts.append(
                f"{due.heading!r} names no unit. It is taken in {settings.unit}, which makes every "
                f"order late even if it goes first. Say what it counts with {told}."
            )
        if known.min() >= 43_000 and known.max() < 50_000 and p.sum() < known.min() / 2:
            settings.doubts.append(
                f"{due.heading!r} may hold a spreadsheet's numbers for dates. If so, say when the "
                f"machine is free: {settings.flag('start', 'now')}, or a date and time."
            )

    def _doubt_endings(self) -> None:
        """The last word of an unknown heading such as Rok_dani may be an unknown unit."""
        settings, endings = self._settings, {}
        for role in "p", "piece_time", "setup_time", *CLOCKS, *LENGTHS:
            column = self._roles.get(role)
            if column and column.sample and self.units.get(role, "dates") != "dates":
                told = told_size((role, column.heading), settings)
                endings[role] = "" if told else strange_ending(column.heading)
        if len(set(endings.values())) > 1 or settings.start:
            for role in filter(endings.get, endings):
                doubt_ending(self._roles[role].heading, role, settings)
        if "w" in self._roles and settings.unit and not settings.priorities:
            doubt_ending(self._roles["w"].heading, "w", settings)


def _without_noes(column: Column) -> Column:
    """A "no" among an order's terms says that it has none."""
    noes = set(filter(says_none, column.distinct))
    pairs = zip(column.cells, column.texts, strict=True)
    return (
        column.holding(["" if text in noes else cell for cell, text in pairs]) if noes else column
    )


def _may_be_ticks(column: Column) -> bool:
    """Under a heading such as "Material available", which could be a question.

    One with a word such as "time" or "date" could not.
    """
    fit = parse(column.heading)[0]
    usual = fit is not None and fit.role == "release" and fit.rank != FIRST
    return usual and set(column.distinct) == {"0", "1"} and not says(column.heading, "neutral")


def _wordy(column: Column) -> bool:
    return all(isinstance(cell, str) and cell.strip()[0] not in "#=" for cell in column.sample)
