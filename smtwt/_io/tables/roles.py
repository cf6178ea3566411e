"""Which column fills which role."""

import re
from collections.abc import Mapping

from ..._base.checks import unknown
from ..._base.clock import SECONDS
from ..._words.headings import FIRST, WEAK, Fit, hints, parse, parts, role_of, tokens
from ..._words.measures import of_heading
from ..._words.vocabulary import key, listed, meanings
from ..cells.column import Column, text_of
from ..cells.moments import holds_clocks, holds_dates
from ..cells.numbers import amount_of, is_blank, is_numeric, seconds_of
from ..settings import Settings
from .curves import is_curve
from .grid import Table

MEANINGS = {
    "p": "duration",
    "w": "weight",
    "d": "due date",
    "release": "release date",
    "earliness_weight": "earliness weight",
    "family": "family",
    "names": "job name",
    "quantity": "quantity",
    "piece_time": "time per piece",
    "rate": "rate",
    "setup_time": "setup time",
    "due_clock": "time of day due",
    "release_clock": "time of day released",
    "deadline_clock": "time of day of the hard deadline",
    "start_clock": "time of day of the fixed start",
    "machine": "machine",
    "status": "status",
    "done": "mark for done",
    "cancelled": "second mark for done",
    "unit": "unit of time",
    "produced": "quantity produced",
    "remaining": "time remaining",
    "hard_deadline": "hard deadline",
    "fixed_start": "fixed start",
    "predecessors": "predecessors",
    "successors": "successors",
    "flat_penalty": "penalty that is paid once",
    "pausable": "mark for pausable",
    "unbroken": "mark for not pausable",
    "rejection_cost": "cost of leaving an order out",
    "grace": "grace period",
    "late_step": "penalty step",
    "late_cap": "penalty cap",
    "cost_curve": "cost curve",
}
RULES = list(MEANINGS)[list(MEANINGS).index("hard_deadline") :]
TERMS = RULES[RULES.index("rejection_cost") :]
PAID_ONCE = "flat_penalty", "rejection_cost", "late_cap"
TIMINGS = "p", "piece_time", "rate"
PROGRESS = "produced", "remaining"
LENGTHS = "grace", "late_step"
CLOCKS = {
    "d": "due_clock",
    "release": "release_clock",
    "hard_deadline": "deadline_clock",
    "fixed_start": "start_clock",
}
KEYWORD_OF = {"hard_deadline": "deadline", "flat_penalty": "late_penalty"}  # where they differ
NO_DUE_DATES = "none"  # the heading of an empty column that stands in for them
Roles = dict[str, Column]


def role_named(name: str) -> str:
    """A role as the caller names it: by our word, or by any usual heading."""
    role = name if name in MEANINGS else role_of(name)
    role = {"due_week": "d", "priority": "w"}.get(role or "", role)
    if role not in MEANINGS:
        raise ValueError(unknown("meaning of a column", name, MEANINGS))
    return role


def is_called(heading: str, name: object) -> bool:
    return key(parts(heading)[0]) == key(parts(str(name))[0]) != ""


def columns_called(table: Table, name: object) -> list[Column]:
    exact = [each for each in table.columns if each.heading == str(name).strip()]
    found = exact or [each for each in table.columns if is_called(each.heading, name)]
    if not found:
        raise ValueError(unknown("column", name, filter(None, table.header)))
    return found


def carried_columns(table: Table, settings: Settings) -> list[Column]:
    """A name may be meant for a table of setups or stops. `sources` checks that afterwards."""
    sources = settings.closed, settings.shifts, settings.calendar_sheets, settings.side_headings
    aside = settings.setups is not None or any(sources) or bool(settings.open)
    is_optional = aside or "carry" in settings.standing
    settings.side_headings += table.header * aside
    return [
        each
        for name in settings.use("carry")
        if not (is_optional or name in settings.lent.get("carry", ()))
        or any(x == name or is_called(x, name) for x in table.header)
        for each in columns_called(table, name)
    ]


def header_merit(header: list[str], settings: Settings) -> int:
    """4 if the row has both durations and due dates."""
    found = {fit.role for cell in header if cell and (fit := parse(cell)[0])}
    for name, heading in settings.columns.items():
        if heading and any(is_called(cell, heading) for cell in header):
            found.add(role_named(name))
    timed = found & {"p", "piece_time", "rate"} or (found & {"quantity"} and len(found) > 2)
    merit = 2 * bool(timed) + 2 * bool(found & {"d", "due_week", "hard_deadline", "cost_curve"})
    return merit if merit == 4 else merit + bool(found & {"w", "names"})


def fit_of(column: Column) -> Fit | None:
    """By its heading, unless its unit or its cells say otherwise."""
    fit, measure = parse(column.heading)[0], of_heading(column.heading)
    if fit is None:
        return None
    role = fit.role
    if role in ("p", "piece_time", "rate", "quantity") and measure.per_time and not measure.money:
        role = "rate"
    elif role in ("p", "rate") and measure.pieces and not measure.per_time:
        role = "piece_time"
    elif role == "w" and not measure.unit and says(column.heading, "once"):
        role = "flat_penalty"
    elif role == "d" and says(column.heading, "hard"):
        role = "hard_deadline"
    elif role == "w" and _is_mass(column):
        role = "mass"
    elif (
        (role == "setup_time" and not is_numeric(column))
        or (role in PROGRESS and not _holds_progress(fit, column))
        or (role == "release" and fit.rank != FIRST and _holds_words(column))
        or (role == "w" and holds(column, listed("units", "mass")))
        or (role in ("rate", *LENGTHS) and measure.money)
        or (role in TERMS and not _holds_terms(role, column))
        or (role == "unit" and not holds(column, _units_of_time()))
        or (role == "done" and not (holds(column, ticks()) or holds_dates(column)))
        or (role == "status" and fit.rank == WEAK and not holds_statuses(column))
        or (role in ("release", "machine", "setup_time") and fit.rank == WEAK)
    ):
        return None
    return fit._replace(role=role)


def says(heading: str, kind: str) -> bool:
    """Whether some words of the heading, in a row, are in that list."""
    words, known = tokens(heading[:200]), listed("words", kind)
    return any(
        "".join(words[k : k + size]) in known for k in range(len(words)) for size in (1, 2, 3)
    )


def second_role(heading: str) -> str | None:
    """What a due date or a weight with this heading is, where it stands beside another."""
    role = role_of(heading)
    if role == "d" and says(parts(heading)[0], "deadline"):
        return "hard_deadline"
    penalty = role == "w" and key(parts(heading)[0]) in listed("words", "penalty")
    measure = of_heading(heading)
    return "flat_penalty" if penalty and not (measure.unit or measure.strange) else None


def _holds_words(column: Column) -> bool:
    return bool(column.sample) and not any(re.search(r"\d", text_of(x)) for x in column.sample)


def _holds_progress(fit: Fit, column: Column) -> bool:
    """Figures, and no shares. A bare "Remaining" may be a quantity, unless it names a time."""
    measure, filled = of_heading(column.heading), [x for x in column.sample if not is_blank(x)]
    if measure.grave or measure.money or (filled and not is_numeric(column)):
        return False
    if fit.role == "produced":
        return not measure.unit and not holds_dates(column)
    return fit.rank < WEAK or bool(measure.unit) or any(seconds_of(x) >= 0 for x in filled)


def _holds_terms(role: str, column: Column) -> bool:
    """Not words alone, nor a sum that is a share or goes by time, nor a curve without points."""
    measure = of_heading(column.heading)
    if role in PAID_ONCE and (measure.unit or measure.grave):
        return False
    fits = is_curve if role == "cost_curve" else re.compile(r"\d").search
    return any(map(fits, column.distinct)) or all(map(is_blank, column.distinct))


def fit_in(table: Table, place: int) -> Fit | None:
    """A column of units speaks of the one before it."""
    columns, fit = table.columns, fit_of(table.columns[place])
    if fit and fit.role == "w":
        about = (x for x in columns if key(columns[place].heading) in key(x.heading))
        if any(holds(x, listed("units", "mass")) for x in (*columns[place + 1 :][:1], *about)):
            return fit._replace(role="mass")
    if fit and (fit.role, fit.rank) == ("unit", WEAK):
        return fit if place and role_of(columns[place - 1].heading) in TIMINGS else None
    return fit


def _is_mass(column: Column) -> bool:
    amounts = (amount_of(text_of(cell))[1] for cell in column.sample)
    measures = [of_heading(column.heading), *amounts]
    return any(each.mass and not each.money and not each.unit for each in measures)


def _units_of_time() -> set[str]:
    return {word for word, kind in meanings("units").items() if kind in SECONDS}


def ticks() -> frozenset[str]:
    return listed("words", "yes") | listed("words", "no") | statuses()


def statuses() -> frozenset[str]:
    return listed("words", "done") | listed("words", "open") | listed("words", "running")


def holds(column: Column, words: frozenset[str] | set[str]) -> bool:
    return bool(column.sample) and all(
        key(text) in words or is_blank(text) for text in map(text_of, column.sample)
    )


def holds_statuses(column: Column) -> bool:
    keys = [key(text_of(cell)) for cell in column.sample]
    return 2 * sum(each in statuses() for each in keys) > len(keys)


def assign(table: Table, pinned: Mapping[str, Column], settings: Settings) -> Roles:
    """`pinned` has the roles that a written plan settles. The caller's word goes before all."""
    chosen = {role_named(name): heading for name, heading in settings.columns.items()}
    roles = {role: column for role, column in pinned.items() if role not in chosen}
    for role, heading in chosen.items():
        if heading:
            roles[role] = _one_of(role, columns_called(table, heading), settings)
    carried = carried_columns(table, settings)
    offers: dict[str, list[tuple[Fit, Column]]] = {}
    for place, column in enumerate(table.columns):
        if column not in roles.values() and column not in carried and (fit := fit_in(table, place)):
            offers.setdefault(fit.role, []).append((fit, column))

    def fill(role: str, source: str = "") -> bool:
        if role not in roles and role not in chosen and (found := offers.get(source or role)):
            roles[role] = _best(role, found, settings, bool(pinned))
        return role in roles

    for role, clock in CLOCKS.items():
        _pair_clock(role, clock, offers, roles, chosen)
    for role, source in ("d", "due_week"), ("w", "priority" if settings.priorities else ""):
        _set_apart(role, offers, role in roles or source in offers, chosen)
    fill("d") or fill("d", "due_week")
    timings = [role for role in ("p", "piece_time", "rate") if role in roles]
    ranks = {role: min(x[0].rank for x in offers[role]) for role in TIMINGS if role in offers}
    if not timings:
        any(map(fill, sorted(ranks, key=lambda role: ranks[role] == WEAK)))
    for role in "w", "release", "earliness_weight", "family", "setup_time", "machine", "status":
        fill(role)
    for role in "unit", "names", *RULES:
        fill(role)
    if "done" not in chosen:  # "Shipped" and "Cancelled" may stand side by side
        marks = zip(("done", "cancelled"), offers.get("done", ()), strict=False)
        roles |= {role: column for role, (_, column) in marks if role not in chosen}
    if settings.priorities and "w" not in roles:
        fill("w", "priority")
    fill("remaining")
    if fill("produced") | _needs_quantity(roles):
        fill("quantity")
    if "produced" in roles and "quantity" not in roles:
        heading = roles.pop("produced").heading
        settings.doubts.append(
            f"{heading!r} shortens no order, since no column is known as the quantity. Name that "
            f"with {settings.column('quantity', 'HEADING')}, or use "
            f"{settings.flag('carry', heading)}."
        )
    for role, clock in CLOCKS.items():
        if role in roles and clock not in roles and clock not in chosen:
            _clock_beside(table, role, roles, carried)
    aimed = (
        settings.makespan_weight
        or settings.setup_cost
        or roles.keys() & {"hard_deadline", "cost_curve"}
    )
    if "d" not in roles and ("d" in chosen or aimed) and table.columns:
        roles["d"] = Column(NO_DUE_DATES, [""] * len(table), table.columns[0].rows)
        table.columns.append(roles["d"])
    _require(table, roles, settings)
    if "names" not in roles and "names" not in chosen:
        _guess_names(table, roles, carried)
    return {role: roles[role] for role in MEANINGS if role in roles}


def _set_apart(
    role: str,
    offers: dict[str, list[tuple[Fit, Column]]],
    filled: bool,
    chosen: Mapping[str, object],
) -> None:
    """A deadline beside a due date is the hard one, and a penalty beside a weight is paid once."""
    found = offers.get(role, [])
    second = [offer for offer in found if second_role(offer[1].heading)]
    others = [x for x in found if x not in second and x[0].rank < WEAK and x[1].sample]
    if len(second) == 1 and (filled or others):
        name = second_role(second[0][1].heading) or ""
        if name not in offers and name not in chosen:
            found.remove(second[0])
            offers[name] = second


def _needs_quantity(roles: Roles) -> bool:
    measured = (roles[role] for role in ("p", "w", "earliness_weight", *PAID_ONCE) if role in roles)
    return "p" not in roles or any(of_heading(each.heading).pieces for each in measured)


def _one_of(role: str, columns: list[Column], settings: Settings) -> Column:
    if len(columns) > 1 and role != "names":
        one, other = (each.heading for each in columns[:2])
        advice = f"Choose with {settings.column(role, one)} or {settings.column(role, other)}"
        if role == "w":
            advice += f". If one is paid once, use {settings.column('flat_penalty', other)}"
        raise ValueError(
            f"the columns {one!r} and {other!r} could both be the {MEANINGS[role]}. "
            + (advice if one != other else "Rename one")
        )
    return columns[0]


def _best(role: str, offers: list[tuple[Fit, Column]], settings: Settings, quiet: bool) -> Column:
    offers = sorted(offers, key=lambda offer: offer[0])
    filled = [offer for offer in offers if offer[1].sample] or offers[:1]
    if role == "names":
        return filled[0][1]
    (best, first), rivals = filled[0], [each for fit, each in filled[1:] if fit.rank < WEAK]
    equals = [each for fit, each in filled if fit.rank == best.rank]
    if role == "w" and key(first.heading) == "weight":  # which is as likely a mass
        equals = [first, *rivals]
    if role in ("status", "unit") or best.rank != FIRST:
        equals = [first, *(each for each in equals[1:] + rivals if each.cells != first.cells)]
    _one_of(role, equals, settings)
    for rival in () if quiet else rivals:
        if rival.cells != first.cells:
            settings.doubts.append(
                f"{first.heading!r} is taken for the {MEANINGS[role]}, and {rival.heading!r} is "
                f"not. Choose with {settings.column(role, first.heading)} or "
                f"{settings.column(role, rival.heading)}."
            )
    return first


def _pair_clock(
    role: str,
    clock: str,
    offers: dict[str, list[tuple[Fit, Column]]],
    roles: Roles,
    chosen: Mapping[str, object],
) -> None:
    """Of "Due date" and "Due time", the one may hold days and the other times of day."""
    found = offers.get(role, [])
    dated = [roles[role]] if role in roles else [each for _, each in found]
    clocks = [offer for offer in found if holds_clocks(offer[1], "time" in key(offer[1].heading))]
    if len(clocks) == 1 and clock not in chosen and any(map(holds_dates, dated)):
        found.remove(clocks[0])
        roles[clock] = clocks[0][1]


def _clock_beside(table: Table, role: str, roles: Roles, carried: list[Column]) -> None:
    following = table.columns[table.columns.index(roles[role]) + 1 :][:1]
    for column in following:
        free = column not in roles.values() and column not in carried
        fit = parse(column.heading)[0]
        named = column.heading.startswith("column ") or column.heading == roles[role].heading
        vague = fit is not None and (fit.role == "clock" or (fit.role, fit.rank) == ("p", WEAK))
        bare = fit is not None and fit.role == "clock"
        if free and (named or vague) and holds_clocks(column, bare) and holds_dates(roles[role]):
            roles[CLOCKS[role]] = column


def _require(table: Table, roles: Roles, settings: Settings) -> None:
    for role in "p", "d":
        if role not in roles and (role == "d" or not roles.keys() & set(TIMINGS)):
            header = [each for each in table.header if each]
            free = (each for each in table.columns if each not in roles.values())
            likely = [
                each.heading
                for each in free
                if role in hints(each.heading) and (is_numeric(each) or holds_dates(each))
            ]
            advice = f"Name it with {settings.column(role, 'HEADING')}"
            if len(likely) == 1:
                advice = f"If it is {likely[0]!r}, use {settings.column(role, likely[0])}"
            if sum(each[0].isdigit() for each in header) >= 2:
                advice = (
                    "If the file has no header, list its columns, in the manner of "
                    + settings.flag("headings", ["job", "p", "w", "d"])
                )
            raise ValueError(
                f"none of the columns {header[:30]} is known as the {MEANINGS[role]}. {advice}"
            )


def _guess_names(table: Table, roles: Roles, carried: list[Column]) -> None:
    """The first column names the jobs, if it is text that never repeats."""
    first = table.columns[0]
    free = first not in roles.values() and first not in carried and role_of(first.heading) is None
    wordy = free and len(first.cells) > 1 and not is_numeric(first) and not holds_dates(first)
    if wordy and len(first.distinct) >= len(first.cells) - 1:
        roles["names"] = first
