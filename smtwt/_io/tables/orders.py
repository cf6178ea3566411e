"""From a table of orders to a `Problem` for each machine."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..._base.arrays import for_caller
from ..._core.base.types import Floats
from ..._data.columns import SETUPS_SHEET
from ..._data.origin import Origin
from ..._data.problem import Problem
from ..._words.headings import FIRST, parse, role_of
from ..cells.column import Column, Uncalculated, text_of
from ..cells.numbers import settle_decimal
from ..kept_options import options_to_keep
from ..known_setups import SETUPS_LOST
from ..settings import FOR_ALL_JOBS, Purpose, Settings, some
from .amounts import Amounts
from .changeovers import Changeovers
from .choices import Choices
from .grid import Grid, Table, find_table, headed, within
from .inherited import fit_headings, fit_roles, inherited_setups, last_labels, take_costs
from .leftovers import review
from .machines import (
    known_machines,
    links_by_machine,
    machines_of,
    report_kept_links,
    rows_by_machine,
)
from .plans import Written
from .progress import INCLUDED, running_rows
from .roles import (
    KEYWORD_OF,
    LENGTHS,
    MEANINGS,
    PAID_ONCE,
    PROGRESS,
    Roles,
    assign,
    columns_called,
    header_merit,
    role_named,
    second_role,
)
from .rows import left_out
from .rules import LINKS, pausable, precedences
from .setups import read_setups
from .symbols import settle_symbols
from .terms import report_terms
from .units import for_all_jobs

MOST_SETUP_TIMES = 1000  # different ones, for a matrix to hold the orders' own
_NUMERIC = (
    "p",
    "piece_time",
    "rate",
    "quantity",
    "setup_time",
    "d",
    "release",
    "w",
    "earliness_weight",
    "hard_deadline",
    "fixed_start",
    *PROGRESS,
    *PAID_ONCE,
    *LENGTHS,
)
_OPPOSITES = {"pausable": ["unbroken"]}
_ALSO_CARRIED = "family", "machine", "status", "done", "cancelled", "quantity"


def order_table(grid: Grid, settings: Settings) -> Table:
    if settings.is_soft("headings") and any(header_merit(x, settings) >= 4 for x in grid.top()):
        settings.drop("headings")
    if not (headings := settings.use("headings")):
        return find_table(grid, lambda header: header_merit(header, settings), enough=4)
    if len(headings) != len(grid.columns):
        raise ValueError(
            f"it has {len(grid.columns)} columns, but {len(headings)} headings are given"
        )
    first = next(iter(grid.top()), [""])
    counted = first[0] == str(len(grid.numbers) - 1) and not any(first[1:])
    return headed(grid, headings, int(counted))


def to_problems(
    table: Table, settings: Settings, setups: tuple[str, Table] | None
) -> list[Problem]:
    """`setups` has the place that they come from, for messages."""
    for number, column in enumerate(table.columns, 1):
        column.heading = column.heading or f"column {number}"
    written = Written(table, settings)
    settings.require_plan()
    absent, previous = fit_headings(table, settings), settings.before
    _check_settings(table, settings)
    if previous:
        previous.settle_start(settings)
    choices = Choices(table, settings)
    roles = assign(table, written.pinned, settings)
    fit_roles(table, roles, absent, settings)
    written.recall_by_machine(roles.get("machine"), settings)
    settle_symbols(roles, settings)
    settle_decimal([roles[x] for x in _NUMERIC if x in roles], table.origin.separator, settings)
    out = left_out(table, roles, settings, trusted=bool(written.pinned))
    has_finished = bool(out)
    if "names" in roles:
        settings.finished = {roles["names"].texts[row] for row in out}
    out |= written.new_rows(settings)
    live = [k for k in range(len(table)) if k not in out] if out else range(len(table))
    orders, own = _without(table, roles, out)
    owned = choices.allot(roles, live) if choices else roles
    amounts = Amounts(orders, own, settings)
    written.read_starts(amounts.table_size, settings)
    running = running_rows(owned, live, written.running_rows(settings), settings)
    running = choices.hold(running) if choices else running
    if previous:
        take_costs(previous, own, settings)
    place, changeovers = _changeovers(setups, table, owned, live, running, amounts, settings)
    if settings.purpose is not Purpose.PREVIOUS:
        review(orders, own, settings, written.old, written.is_next_day(has_finished))
    has_setups = bool(changeovers) or "setup_time" in own
    written.report(has_setups, has_finished, amounts.values.get("release"), settings)
    if settings.start and not len(orders):
        settings.unit = settings.unit or "hours"
    if settings.start and not settings.unit:
        raise ValueError(
            f"with a start, give the unit of time too, such as {settings.flag('unit', 'hours')}"
        )

    values: dict[str, Any] = {"w": np.ones(len(orders)), **amounts.values}
    report_terms(own, values, amounts.units, written.old, settings)
    pairs = precedences(roles, live, amounts.table_size, settings)
    running = {bisect_left(live, row) for row in running}
    _clear_for_running(values, sorted(running), orders, settings)
    _fold_setup_times(values, own, bool(changeovers), any(x[2] for x in pairs), settings)
    if "names" in own:
        values["names"] = _names(own["names"])
    if (flags := pausable(own, settings)) is not None:
        values["pausable"] = np.array(flags)
    _fill_in(values, own, settings)
    extra = _extra(orders, own, values.get("setup_time"), settings)
    machines = choices.rows_by_machine() if choices else rows_by_machine(own, settings)
    if choices.pools and "names" not in values:
        values["names"] = list(map(str, range(len(orders))))
    links, is_parted = links_by_machine(pairs, machines, values.get("names", []), settings)
    if is_parted:
        extra |= {f"{own[x].heading} (input)": own[x].cells for x in LINKS if x in own}
    if changeovers and role_of(heading := changeovers.column.heading) != "family":
        extra = dict(sorted(extra.items(), key=lambda x: x[0] != heading))  # see `family_labels`
    if written.pinned and len(machines) > 1:
        report_kept_links(orders, settings)
    _describe(orders, own, amounts, extra, bool(changeovers), settings)
    extra = written.with_results(extra, live)
    kept = options_to_keep({role: each.heading for role, each in own.items()}, settings)
    shown = None if has_setups else written.shown_setups(live, amounts.table_size, settings)
    if shown is not None and len(np.unique(shown)) <= MOST_SETUP_TIMES:
        values["setup_time"], kept[SETUPS_LOST] = shown, True
    problems, included = [], values["p"] - amounts.durations
    for machine, rows in machines.items():
        arguments = {KEYWORD_OF.get(x, x): _taken(each, rows) for x, each in values.items()}
        carried = extra
        if choices and machine:
            arguments["p"] = _taken(choices.durations(machine, amounts) + included, rows)
            carried = choices.carried(machine, extra)
        if own.keys() & LINKS:
            arguments["precedences"] = links[machine]
        if "setup_time" in arguments:
            own_times, family = np.unique(arguments.pop("setup_time"), return_inverse=True)
            arguments |= {"family": family, "initial_setup": own_times}
            arguments["setup"] = np.tile(own_times, (len(own_times), 1))
        origin = Origin(kept)
        if changeovers:
            labels = changeovers.labels(_taken(live, rows))
            with within(place):
                arguments |= changeovers.arguments(labels, machine)
                origin = Origin(kept, changeovers.whole_table(labels, machine))
        arguments["extra"] = {name: _taken(cells, rows) for name, cells in carried.items()} or None
        with within(machine if len(machines) > 1 else ""):
            problem = Problem._of(
                arguments | {"start": settings.start, "unit": settings.unit}, choices.pools
            )
        problem.__dict__["_origin"] = origin
        if written.pinned:
            settings.saved[machine] = written.saved(_taken(live, rows), settings)
        for job, row in enumerate(rows or range(len(live))) if running else ():
            if row in running:
                settings.running_jobs[machine] = job
        problems.append(problem._as_read([], [], machine))
    if changeovers:
        changeovers.report_unused()
        if changeovers.uses_start_row and place == f"sheet {SETUPS_SHEET!r}":
            written.report_old_start(has_finished, settings)
    return problems


def _changeovers(
    setups: tuple[str, Table] | None,
    table: Table,
    roles: Roles,
    live: Sequence[int],
    running: set[int],
    amounts: Amounts,
    settings: Settings,
) -> tuple[str, Changeovers | None]:
    """With the place that they come from. They know what each machine is set up for."""
    previous, owners = settings.before, machines_of(roles, len(table))
    machines = list(dict.fromkeys(owners[row] for row in live))
    if "" in machines:  # some orders may go to any
        machines = list(roles["machine"].distinct)
    if setups:
        with within(place := setups[0]):
            times = read_setups(setups[1], amounts.bare_size, known_machines(roles), settings)
    elif previous and previous.has_setups() and machines:
        place, times = "the previous plan", inherited_setups(previous, machines, settings.unit)
        settings.inherited.append("the setups")
    else:
        return "", None
    with within(place):
        changeovers = Changeovers(times, table, roles, live, settings)
    labels = changeovers.column
    if labels not in roles.values():
        settings.carry = [*settings.carry, labels.heading]
    for row in running:
        changeovers.set_up(owners[row], labels.texts[row])
    untold = [each for each in machines if not changeovers.is_told(each)]
    lasts = last_labels(previous, untold, roles, labels, live, settings) if previous else {}
    for machine, (name, label) in lasts.items():
        if changeovers.set_up(machine, label):
            settings.notes.append(
                f"By the previous plan, {machine or 'the machine'} has worked on {name!r} last. If "
                f"not, use {settings.flag('after', 'JOB')}."
            )
    return place, changeovers


def _clear_for_running(
    values: dict[str, Any], rows: list[int], table: Table, settings: Settings
) -> None:
    """An order that has begun needs no setup of its own, and any fixed start of it is over."""
    for name, value in ("setup_time", 0), ("fixed_start", np.nan):
        if name in values:
            values[name][rows] = value
    for column in (x for x in table.columns if x.heading.endswith(INCLUDED) and settings.running):
        if role_of(column.heading.removesuffix(INCLUDED)) == "setup_time":
            settings.doubts.append(
                f"The running order's duration includes its {column.heading!r}. Take that off."
            )


def _check_settings(table: Table, settings: Settings) -> None:
    if settings.h is not None:
        raise ValueError(
            "--h applies to common-due-date benchmark files, and this is an order list"
        )
    for name in settings.unit_of:
        if name != "setups" and name not in MEANINGS:
            columns_called(table, name)


def _without(table: Table, roles: Roles, out: set[int]) -> tuple[Table, Roles]:
    if not out:
        return table, roles
    rest = table.without(out)
    own = {role: rest.columns[table.columns.index(column)] for role, column in roles.items()}
    stray = [x for x in rest.columns if x.heading.startswith("column ") and not x.sample]
    rest.columns = [each for each in rest.columns if each not in stray or each in own.values()]
    return rest, own


def _taken(values: Any, rows: list[int] | None) -> Any:
    if rows is None:
        return values
    return values[rows] if isinstance(values, np.ndarray) else [values[index] for index in rows]


def _fold_setup_times(
    values: dict[str, Any], roles: Roles, both: bool, delayed: bool, settings: Settings
) -> None:
    """Add each order's own setup to its duration, unless a rule or a cost tells the two apart."""
    if "setup_time" not in values:
        return
    heading = roles["setup_time"].heading
    if (both or "family" in roles) and "setup_time" not in map(role_named, settings.columns):
        also = "as well as the changeovers" if both else "even after an order of the same family"
        settings.doubts.append(
            f"{heading!r} is counted for every order, {also}. To confirm it, use "
            f"{settings.column('setup_time', heading)}; to leave it out, "
            f"{settings.column('setup_time', None)}."
        )
    waits = "release" in values and (values["release"] > 0).any()
    apart = bool(roles.keys() & {"fixed_start", "pausable", "unbroken"})
    apart |= bool(settings.setup_cost) or settings.pausable is False or delayed
    apart |= settings.setup_before_release is not None
    if (waits or apart) and not both and len(np.unique(values["setup_time"])) <= MOST_SETUP_TIMES:
        when = "waits for" if settings.setup_before_release is False else "may precede"
        settings.notes.append(f"{heading!r} comes before each order, and {when} its release.")
        return
    values["p"] = values["p"] + values.pop("setup_time")
    settings.notes.append(f"Each duration includes its {heading!r}.")


def _fill_in(values: dict[str, Any], roles: Roles, settings: Settings) -> None:
    """Beside a column, a flag for all orders holds for the empty cells alone."""
    for name in values:
        flag, columns = KEYWORD_OF.get(name, name), [name, *_OPPOSITES.get(name, ())]
        if flag in FOR_ALL_JOBS and getattr(settings, flag) is not None:
            texts = np.array([roles[x].texts for x in columns if x in roles], object)
            if (blank := (texts == "").all(axis=0)).any():
                values[name] = np.where(
                    blank, for_all_jobs(flag, settings.unit, settings), values[name]
                )
            setattr(settings, flag, None)


def _names(column: Column) -> list[str]:
    if "" not in column.texts:
        return column.texts
    return [name or column.row(index) for index, name in enumerate(column.texts)]


def _extra(
    table: Table, roles: Roles, setup_times: Floats | None, settings: Settings
) -> dict[str, Sequence[Any]]:
    """The columns that are carried through to the plan.

    `setup_times` are the orders' own, unless the durations include them. They will be read again.
    """
    role_of = {column: role for role, column in roles.items()}
    extra: dict[str, Sequence[Any]] = {}
    for place, column in enumerate(table.columns):
        role, heading, fit = role_of.get(column), column.heading, parse(column.heading)[0]
        if role == "setup_time" and setup_times is not None:
            unit = f" ({settings.unit})" if settings.unit else ""
            extra["setup time" + unit] = for_caller(setup_times).tolist()
            continue
        if role in ("setup_time", *PROGRESS):
            heading += INCLUDED
            extra.pop(heading, None)
        elif role == "names":
            if (fit and fit.rank == FIRST) or "names" in map(role_named, settings.columns):
                continue
        elif role and role not in _ALSO_CARRIED:
            continue
        cells = column.cells
        if not table.origin.separator and Uncalculated in map(type, cells):
            cells = ["" if isinstance(cell, Uncalculated) else cell for cell in cells]
        if role == "produced":  # where a cell is empty, what was allowed for before still is
            former = next((x.cells for x in table.columns if x.heading == heading), cells)
            cells = [new if text_of(new) else old for new, old in zip(cells, former, strict=True)]
        extra[f"{heading} ({place + 1})" if heading in extra else heading] = cells
    return extra


def _describe(
    table: Table,
    roles: Roles,
    amounts: Amounts,
    extra: dict[str, Any],
    has_setups: bool,
    settings: Settings,
) -> None:
    settings.roles = [(MEANINGS[x], roles[x].heading, amounts.units.get(x, "")) for x in roles]
    taken = ", ".join(f"{meaning}: {heading!r}" for meaning, heading, _ in settings.roles)
    notes = [f"Columns taken for {taken}."]
    if "w" not in roles:
        notes.append("There is no weight column, so every weight is 1.")
    elif second_role(roles["w"].heading) and "w" not in map(role_named, settings.columns):
        once = settings.column("flat_penalty", roles["w"].heading)
        notes.append(f"{roles['w'].heading!r} goes by time. If it is paid once, use {once}.")
    if table.titles:
        notes.append(f"{len(table.titles)} row(s) above the header are taken for a title.")
    if "family" in roles and not has_setups:
        notes.append("No setups are given (--setups), so the families change nothing.")
    unused = set(table.header) - {column.heading for column in roles.values()}
    if carried := [heading for heading in extra if heading in unused]:
        notes.append(f"Carried through: {some(carried, 12)}.")
    if settings.unit:
        notes.append(f"Times are in {settings.unit}, and weights per {settings.unit[:-1]}.")
    if settings.purpose is Purpose.ORDERS or not settings.is_plan:  # or else they are our own
        settings.notes[:0] = notes
    names = roles["names"].texts if "names" in roles else []
    if len(set(names)) < len(names) and (
        twice := [x for x, k in Counter(names).items() if k > 1 and x]
    ):
        settings.doubts.append(
            f"Several rows are named {some(twice, 3)}. Each is planned as an order of its own, in "
            f"any sequence. If another column tells them apart, use "
            f"{settings.column('names', 'HEADING')}."
        )
