"""What the caller adds to any file: a calendar, and costs that hold for all jobs."""

from .._data.fields import ALL, LENGTH, RATE, fields
from .._data.problem import Problem
from .calendars import Calendars
from .running import with_running
from .settings import FOR_ALL_JOBS, Settings
from .tables.units import for_all_jobs, length_text

_RATES = "setup_cost", *fields(RATE, scope=ALL)


def with_options(problem: Problem, calendars: Calendars, settings: Settings) -> Problem:
    options = {
        name: for_all_jobs(name, problem.unit, settings)
        for name in FOR_ALL_JOBS
        if getattr(settings, name) is not None
    }
    has_setups = problem.setup is not None or problem.initial_setup is not None
    previous = None if settings.is_complete or has_setups else settings.before
    if previous and (even := previous.even_setups(problem)):
        options, has_setups = options | even, True
        settings.inherited.append("the setups")
    if not has_setups and options.pop("setup_cost", None) and not settings.is_soft("setup_cost"):
        settings.doubts.append("There are no setups, so their cost changes nothing.")
    if options.get("setup_before_release") is False:
        settings.notes.append(
            "A setup waits for its order's release."
            if has_setups and problem.release is not None
            else "Without both setups and release dates, no setup has to wait."
        )
    for name, value in options.items() if problem.unit else ():
        subject = f"The {name.replace('_', ' ')} is"
        if name in _RATES:
            settings.notes.append(f"{subject} {value:g} per {str(problem.unit)[:-1]}.")
        elif name in fields(LENGTH):
            settings.notes.append(f"{subject} {length_text(value, problem.unit)}.")
    if options.get("max_tardiness_weight") and problem.machine is not None:
        settings.notes.append("Each machine pays for its own largest tardiness.")
    calendar = calendars.of(problem)
    if calendar is None and problem.pausable is not None and not problem.pausable.all():
        settings.notes.append("No shifts are given (--shifts), so no order pauses.")
    if calendar is not problem.calendar:
        options["calendar"] = calendar
    if (job := settings.running_jobs.get(problem.machine)) is not None:
        return with_running(problem, job, options, settings)
    if not options:
        return problem
    return problem.replace(**options)._as_read([], [], problem.machine)
