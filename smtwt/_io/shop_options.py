"""What the caller adds to any file: shifts, closed days, and costs that hold for all jobs."""

from typing import Any

from .._data.calendar import Calendar
from .._data.problem import Problem
from .settings import Settings
from .tables.changeovers import alike

_COSTS = "late_penalty", "setup_cost", "makespan_weight", "pausable"


def with_options(problem: Problem, settings: Settings) -> Problem:
    options = {name: settings.use(name) for name in _COSTS if getattr(settings, name) is not None}
    if problem.setup is None and problem.initial_setup is None and options.pop("setup_cost", None):
        settings.doubts.append("There are no setups, so their cost changes nothing.")
    calendar = _calendar(problem, settings)
    if calendar is None and problem.pausable is not None and not problem.pausable.all():
        settings.notes.append("No shifts are given (--shifts), so no order pauses.")
    if calendar is not problem.calendar:
        options["calendar"] = calendar
        settings.notes.append(f"Calendar: {repr(calendar)[11:-1]}.")
    if not options:
        return problem
    arguments: dict[str, Any] = problem._arguments() | options
    return Problem(**arguments)._as_read([], [], problem.machine)


def _calendar(problem: Problem, settings: Settings) -> Calendar | None:
    """The caller's word goes before a sheet's, and that before the problem's own."""
    sheet = dict(settings.calendars.get(None, {}))
    own = settings.calendars.get(alike(problem.machine or ""), {})
    sheet |= own | (
        {"closed": sheet["closed"] + own["closed"]} if "closed" in sheet.keys() & own else {}
    )
    given = sheet | {x: settings.use(x) for x in ("shifts", "closed") if getattr(settings, x)}
    if not given and problem.calendar is None:
        return None
    if settings.use("lateness"):
        given["lateness"] = settings.lateness
    if not given:
        return problem.calendar
    if problem.start is None and given.keys() - {"lateness"}:
        raise ValueError(
            "shifts and closed days need the date at which the plan begins: "
            f"{settings.flag('start', 'now')}, or a date and time"
        )
    own = {} if problem.calendar is None else problem.calendar._arguments()
    if "shifts" in given:
        own |= {"breaks": (), "period": None}
    if "closed" in given:
        given["closed"] = [*own.get("closed", ()), *sheet.get("closed", ()), *settings.closed]
        given["closed"] = sorted(set(Calendar(closed=given["closed"]).closed))
    return Calendar(**own | given)
