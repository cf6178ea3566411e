"""Tables whose orders may run on several machines. Each machine gets all that it could run."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import SequenceMatcher

from ..._base.checks import shown, unknown
from ..._core.base.types import Floats
from ..._words.headings import parts
from ..._words.vocabulary import alike, key
from ..cells.column import Column
from ..settings import Purpose, Settings, some
from .amounts import Amounts
from .grid import Table
from .machines import choices_in, require_few
from .roles import Roles, carried_columns, columns_called, fit_of, role_named
from .timings import Timing, find_timings, has_common_timing

HEADING = "machine"  # where the table has no such column
ALIKE = 0.75  # how similar two spellings must be to be a doubt


class Choices:
    """It is false for a table that gives each order one machine and one duration.

    The columns for each machine leave the table. If none is for all, a stand-in takes their place.
    """

    def __init__(self, table: Table, settings: Settings) -> None:
        self._settings, self._count = settings, len(table)
        self.machines: dict[str, str] = {}  # their spellings, by that of `alike`
        self._timings: dict[str, Timing] = {}
        self._column = _machine_column(table, settings)
        self._cells: dict[str, list[str] | None] = {}  # by text: its machines, or None for any
        self._inputs: dict[str, Sequence[object]] = {}  # the columns that are only carried
        self._chooses = False
        if settings.purpose is Purpose.PREVIOUS or _has_no_machines(settings):
            return
        texts = list(dict.fromkeys(self._column.texts)) if self._column else [""]
        cells = choices_in(texts, [parts(x)[0].strip() for x in table.header], settings.is_plan)
        named = {alike(x): x for each in reversed(cells.values()) for x in each or ()}
        timings = {} if settings.is_plan else find_timings(table, named, settings)
        self._has_common = has_common_timing(table, timings.values(), settings)
        if not named and (len(timings) < 2 or self._has_common):
            timings = {}
        self._cells = choices_in(texts, [x.machine for x in timings.values()], settings.is_plan)
        self._gather(timings)
        self._chooses = bool(self.machines) and any(
            len(x or "..") > 1 for x in self._cells.values()
        )
        if timings and (self._chooses or not self._has_common):
            self._take_out(table, timings)

    def __bool__(self) -> bool:
        return self._chooses or bool(self._timings)

    def _gather(self, timings: dict[str, Timing]) -> None:
        """Those that an empty cell stands for. A previous plan's still exist."""
        names = [x for each in self._cells.values() for x in each or ()]
        names[:0] = (each.machine for each in timings.values())
        if self._column and None in self._cells.values() and (before := self._settings.before):
            names += [x.problem.machine for x in before.plans if x.problem.machine and not timings]
        for name in names:
            self.machines.setdefault(alike(name), name)

    def _take_out(self, table: Table, timings: dict[str, Timing]) -> None:
        self._timings, own = timings, [each.column for each in timings.values()]
        if not self._has_common:
            first = next(iter(timings.values()))
            cells = [
                next((x.column.cells[row] for x in timings.values() if x.has(row)), "")
                for row in range(self._count)
            ]
            stand_in = Column(first.heading, cells, first.column.rows, first.column.across)
            table.columns.insert(table.columns.index(first.column), stand_in)
        table.columns = [each for each in table.columns if each not in own]

    def allot(self, roles: Roles, live: Sequence[int]) -> Roles:
        """Settle where each open order can run. In the roles that it returns, an order has a
        machine only if it is known to be there: by a flag, its cell, or the previous plan."""
        require_few(len(self.machines), HEADING, self._settings)
        self._names = roles["names"].texts if "names" in roles else []
        self._rows = next(iter(roles.values()))
        self._allowed = {row: self._able(row) for row in live}
        self._require_names(live)
        self._describe()
        owners = list(map(self._owner, range(self._count)))
        self._settings.running = [self._pin(each, owners) for each in self._settings.running]
        self._owners = Column(HEADING, owners, self._rows.rows)
        self._owners.__dict__["distinct"] = list(self.machines.values())
        return roles | {"machine": self._owners}

    def _listed(self, row: int) -> list[str] | None:
        return self._cells[self._column.texts[row] if self._column else ""]

    def _called(self, row: int) -> str:
        return self._rows.row(row) + (f" ({shown(self._names[row])})" if self._names else "")

    def _able(self, row: int) -> list[str]:
        listed, timings = self._listed(row), self._timings
        names = list(self.machines if listed is None else dict.fromkeys(map(alike, listed)))
        if not timings:
            return names
        able = [x for x in names if (timings[x].has(row) if x in timings else self._has_common)]
        if listed is not None and (lacking := [x for x in names if x not in able]):
            if self._has_common:
                return names
            name, known = self.machines[lacking[0]], (each.machine for each in timings.values())
            cause = f"no column has its times: {unknown('machine', name, known)}"
            if lacking[0] in timings:
                cause = f"{timings[lacking[0]].column.heading!r} gives it no time"
            raise ValueError(f"{self._called(row)} lists {name!r}, but {cause}")
        if not able:
            headings = some(each.column.heading for each in timings.values())
            raise ValueError(
                f"no machine can run {self._called(row)}: it has no time in {headings}"
            )
        return able

    def _require_names(self, live: Sequence[int]) -> None:
        counts = Counter(self._names[row] for row in live) if self._names else Counter[str]()
        if self._chooses and (twice := [x for x, count in counts.items() if count > 1 and x]):
            raise ValueError(
                f"several rows are named {some(twice, 3)}, and orders that may change machines "
                "need names of their own. If another column tells them apart, use "
                f"{self._settings.column('names', 'HEADING')}"
            )

    def _describe(self) -> None:
        settings, free = self._settings, sum(len(each) > 1 for each in self._allowed.values())
        how = "" if settings.for_command else " Give the problems of `read_all` to `assign`."
        if settings.machine is not None and self._chooses:
            settings.notes.append(f"{settings.machine} gets every order that it could run.")
        elif self._chooses:
            names = some(self.machines.values(), 9)
            settings.notes.append(f"{free} order(s) may run on several of {names}.{how}")
        if self._timings:
            headings = some((each.column.heading for each in self._timings.values()), 9)
            text = (
                f"Each machine has its own times: {headings}. Without one, it cannot run an order."
            )
            if self._column is None:
                text += (
                    " An order runs on one of them, and not on each in turn. To confirm it, add a "
                    "column 'Machine', which may be empty."
                )
            (settings.notes if self._column else settings.doubts).append(text)
        alone = {alike(x[0]) for x in self._cells.values() if x and len(x) == 1}
        for name in (x for x in self.machines if x not in alone and x not in self._timings):
            if twin := next((x for x in self.machines if _is_misspelt(name, x)), None):
                pair = some(sorted(self.machines[each] for each in (name, twin)))
                settings.doubts.append(
                    f"{pair} are taken for different machines. If they are one, spell them alike."
                )

    def _owner(self, row: int) -> str:
        listed = self._allowed.get(row) or list(map(alike, self._listed(row) or self.machines))
        if len(listed) > 1 and self._names and self._settings.before:
            former = self._settings.before.machine_of(self._names[row])
            listed = [each for each in listed if each == former]
        return self.machines[listed[0]] if len(listed) == 1 else ""

    def _pin(self, text: str, owners: list[str]) -> str:
        """Of a running order, which may be given as MACHINE=JOB."""
        machine, sign, name = (each.strip() for each in text.partition("="))
        if not sign or text in self._names:
            return text
        if alike(machine) not in self.machines:
            raise ValueError("running: " + unknown("machine", machine, self.machines.values()))
        for row in (
            x for x in self._allowed if self._names and alike(self._names[x]) == alike(name)
        ):
            if alike(machine) not in self._allowed[row]:
                raise ValueError(f"running: {self._called(row)} cannot run on {machine!r}")
            owners[row] = self.machines[alike(machine)]
        return name

    def hold(self, running: set[int]) -> set[int]:
        """The running orders stay on their machines. Returns those whose machine is known."""
        for row in sorted(running):
            if owner := self._owners.texts[row]:
                self._allowed[row] = [alike(owner)]
                continue
            name = self._names[row] if self._names else str(row)
            example = f"{self.machines[self._allowed[row][0]]}={name}"
            text = (
                f"{self._called(row)} is running, but nothing says on which machine. Name that in "
                f"its cell, or use {self._settings.flag('running', example)}"
            )
            if alike(name) in map(alike, self._settings.running):
                raise ValueError(text)
            self._settings.doubts.append(f"{text[0].upper()}{text[1:]}.")
        return {row for row in running if self._owners.texts[row]}

    @property
    def pools(self) -> bool:
        """Whether some order is left to several machines."""
        return self._chooses and any(len(each) > 1 for each in self._allowed.values())

    def rows_by_machine(self) -> dict[str | None, list[int] | None]:
        """As indices among the open orders."""
        groups: dict[str, list[int]] = {name: [] for name in self.machines}
        for index, names in enumerate(self._allowed.values()):
            for name in names:
                groups[name].append(index)
        return {self.machines[name]: rows for name, rows in groups.items() if rows}

    def durations(self, machine: str, amounts: Amounts) -> Floats:
        """Of all open orders. Those that the machine cannot run get any."""
        common: Floats = amounts.durations
        if (timing := self._timings.get(alike(machine))) is None:
            return common
        rows, column = list(self._allowed), timing.column
        has = list(map(timing.has, rows))
        cells = [column.cells[row] if own else 1 for row, own in zip(rows, has, strict=True)]
        own = column.of_parts(cells, rows)
        own.heading = timing.heading
        try:
            return amounts.durations_by(timing.role, own, has)
        except ValueError as error:
            raise ValueError(str(error).replace(repr(own.heading), repr(column.heading))) from None

    def carried(
        self, machine: str, extra: dict[str, Sequence[object]]
    ) -> dict[str, Sequence[object]]:
        """Its own name fills the column of machines. What the table said is only carried."""
        rows, heading = list(self._allowed), self._column.heading if self._column else HEADING
        said = [self._column] if self._column and self._column.distinct and self._chooses else []
        if not self._inputs:
            columns = [*said, *(each.column for each in self._timings.values())]
            self._inputs = {f"{x.heading} (input)": [x.cells[k] for k in rows] for x in columns}
        return extra | {heading: [machine] * len(rows)} | self._inputs


def _has_no_machines(settings: Settings) -> bool:
    return any(role_named(x) == "machine" and not y for x, y in settings.columns.items())


def _machine_column(table: Table, settings: Settings) -> Column | None:
    for name, heading in settings.columns.items():
        if role_named(name) == "machine":
            return columns_called(table, heading)[0] if heading else None
    carried = carried_columns(table, settings)
    offers = [(fit, x) for x in table.columns if (fit := fit_of(x)) and fit.role == "machine"]
    found = sorted(
        (x for x in offers if x[1] not in carried), key=lambda x: (not x[1].sample, x[0])
    )
    return found[0][1] if found else None


def _is_misspelt(one: str, other: str) -> bool:
    """Numbers and single letters tell machines apart, unless they look alike."""
    if one == other:
        return False
    shapes = [
        re.sub(r"(?<!\d)0+", "", key(x).translate(str.maketrans("oli", "011")))
        for x in (one, other)
    ]
    marks = [re.findall(r"[1-9]\d*|\b[a-z]+$(?<!\w{3})", x) for x in (one, other)]
    return shapes[0] == shapes[1] or (
        marks[0] == marks[1] and SequenceMatcher(None, key(one), key(other)).ratio() >= ALIKE
    )
