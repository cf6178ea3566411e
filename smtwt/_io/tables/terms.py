"""Says what the columns of a contract's terms, outsourcing prices and cost curves are taken for."""

from collections.abc import Container, Mapping
from typing import Any

from ..._base.checks import shown
from ..._data.columns import without_unit
from ..._data.fields import FIELDS
from ..cells.column import Column
from ..cells.numbers import is_blank, says_none
from ..settings import Settings, some
from .roles import LENGTHS, MEANINGS, PAID_ONCE, TERMS, Roles, role_named, says

_EFFECTS = {
    "rejection_cost": "An order with a cost under {heading} may be left out, at that cost.",
    "grace": "Lateness costs nothing within {heading}{unit}.",
    "late_step": "Lateness is paid for each {heading} begun{unit}.",
    "late_cap": "An order's lateness costs at most its {heading}.",
    "cost_curve": "{heading} adds a cost by the time of completion{unit}.",
}
_IF_ZERO = {"rejection_cost": "may be left out for nothing", "late_cap": "may be late for nothing"}
_FORMS = {
    **dict.fromkeys(PAID_ONCE, "a sum of money for each order"),
    **dict.fromkeys(LENGTHS, "a length of time, such as '2 d'"),
    "cost_curve": "points of a completion and its cost, such as '8=0; 16=100'",
}


def doubt_misfit(role: str, column: Column, settings: Settings) -> None:
    """The column is headed as one of the terms, but its unit or its cells are of another kind."""
    for text in [x for x in column.distinct if not is_blank(x) and not says_none(x)][:1]:
        settings.doubts.append(
            f"Not used: {column.heading!r}, which has {shown(text)} in "
            f"{column.row(column.texts.index(text))}. As the {MEANINGS[role]}, it must hold "
            f"{_FORMS[role]}. To carry it through unused, {settings.flag('carry', column.heading)}."
        )


def report_terms(
    roles: Roles,
    values: Mapping[str, Any],
    units: Mapping[str, str],
    old: Container[str] | None,
    settings: Settings,
) -> None:
    """`old` has the headings that a plan was written with, if the table is one."""
    chosen = set(map(role_named, settings.columns))
    for role in (x for x in TERMS if x in roles and roles[x].sample):
        column, unit = roles[role], f", in {units[role]}" if units.get(role) else ""
        settings.notes.append(_EFFECTS[role].format(heading=repr(column.heading), unit=unit))
        if role in chosen or without_unit(column.heading) in (role, FIELDS[role].heading):
            continue
        confirm = f"To confirm it, use {settings.column(role, column.heading)}"
        if column.heading in (old or ()):  # an earlier release carried it through
            settings.doubts.append(
                f"{column.heading!r} is taken for the {MEANINGS[role]}, though the plan was made "
                f"without it. {confirm}; to leave it unused, "
                f"{settings.flag('carry', column.heading)}."
            )
        elif role in _IF_ZERO and "" not in column.texts and not values[role].all():
            rows = (row for row, each in zip(column.rows, values[role], strict=True) if not each)
            settings.doubts.append(
                f"Row {some(rows)} {_IF_ZERO[role]}, since {column.heading!r} is 0. If 0 stands "
                f"for none, empty those cells. {confirm}."
            )
    stepped = "late_step" in roles.keys() | chosen or settings.late_step is not None
    if "w" in roles and says(roles["w"].heading, "begun") and not stepped:
        settings.doubts.append(
            f"Under {roles['w'].heading!r}, lateness is paid by its exact length. To pay for each "
            f"day begun, use {settings.flag('late_step', '1d')} or a column 'Penalty step'."
        )
