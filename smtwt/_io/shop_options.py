"""What the caller adds to any file: a calendar, and costs that hold for all jobs."""

from .._data.problem import Problem
from .calendars import Calendars
from .settings import FOR_ALL_JOBS, Settings


def with_options(problem: Problem, calendars: Calendars, settings: Settings) -> Problem:
    options = {
        name: settings.use(name) for name in FOR_ALL_JOBS if getattr(settings, name) is not None
    }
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
    return problem._replaced(**options)._as_read([], [], problem.machine)
