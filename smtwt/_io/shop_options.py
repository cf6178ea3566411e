"""What the caller adds to any file: a calendar, and costs that hold for all jobs."""

from typing import Any

from .._data.problem import Problem
from .calendars import Calendars
from .settings import Settings

_FOR_ALL = "late_penalty", "setup_cost", "makespan_weight", "pausable"


def with_options(problem: Problem, calendars: Calendars, settings: Settings) -> Problem:
    options = {name: settings.use(name) for name in _FOR_ALL if getattr(settings, name) is not None}
    if problem.setup is None and problem.initial_setup is None and options.pop("setup_cost", None):
        settings.doubts.append("There are no setups, so their cost changes nothing.")
    for name in ("setup_cost", "makespan_weight") if problem.unit else ():
        if name in options:
            cost = f"{options[name]:g} per {str(problem.unit)[:-1]}"
            settings.notes.append(f"The {name.replace('_', ' ')} is {cost}.")
    calendar = calendars.of(problem)
    if calendar is None and problem.pausable is not None and not problem.pausable.all():
        settings.notes.append("No shifts are given (--shifts), so no order pauses.")
    if calendar is not problem.calendar:
        options["calendar"] = calendar
    if not options:
        return problem
    arguments: dict[str, Any] = problem._arguments() | options
    return Problem(**arguments)._as_read([], [], problem.machine)
