"""The calls that read. The readers themselves load on first use, to keep `import smtwt` quick."""

from typing import Any

from .._base.doubts import warn
from .._data.problem import Problem
from .._data.result import Result
from .._data.schedule import Schedule
from .files import FilePath


def read(path: FilePath, *, instance: int | None = None, **options: Any) -> Problem:
    """Read a problem from CSV, TSV, Markdown, a workbook, JSON or a benchmark file.

    Whatever could change the plan is used, reported or refused. The problem's `notes` say what was
    inferred. Its `doubts` are raised as `InputWarning` too. A refusal names the keyword to give.

    Parameters
    ----------
    instance : int, optional
        Which problem of a file that holds several, counted from 1 as the literature does.
    machine : str, optional
        Which machine's orders, if the table has several. `read_all` gives each machine's.
    columns : dict, optional
        The heading for a role, such as "p", "w", "d" or "status", where it is not a usual one.
        None means that there is no such column.
    carry : list of str, optional
        Headings that have no role, whatever they seem to mean.
    headings : list of str, optional
        For a table without a header.
    sheet : str, optional
        The sheet with the orders.
    setups : path or str, optional
        A file or a sheet of setup times. By default a sheet named Setups or the like.
    previous : plan, list of plans or path, optional
        Its setups, hours, costs and keywords hold, unless others are given or the file has its own.
        So does what the machine is set up for. Give the plan to `solve` too, to keep its order.
    running : str or list of str, optional
        The job that is on the machine, and so goes first, at once and with no setup.
    after : str or list of str, optional
        The job or family that the machine is set up for. With several machines, a job of each.
    start : datetime or str, optional
        When the machine is free, or "now". Needed if the file has dates.
    unit : {"seconds", "minutes", "hours", "days", "weeks"}, optional
        Of the problem, and of every column that names none.
    unit_of : dict, optional
        The unit of a role, a heading or "setups", such as {"p": "days"} or {"p": "8 h"}.
    shifts : str or path, optional
        The hours of work, as for `Calendar.weekly`, or a sheet or a file with them. By default a
        sheet named Shifts or the like.
    closed : list, optional
        Days and ranges, or files with them, beyond those on a sheet named Holidays or the like.
    open : list, optional
        Extra hours on a date, such as "2027-03-06 06:00-14:00", or sheets or files with them.
    lateness : {"clock", "working"}, optional
        As for `Calendar`.
    late_penalty, rejection_cost, late_cap : float, optional
    grace, late_step : float, timedelta or str such as "2d", optional
    pausable : bool, optional
        These six are as in `Problem`, and hold for every job that has no cell to say otherwise.
    setup_cost, makespan_weight, max_tardiness_weight : float, optional
    setup_before_release : bool, optional
        These four are as in `Problem`.
    priorities : dict, optional
        The weight of each priority, such as {"High": 5, "Low": 1}.
    done : list of str, optional
        Statuses, beyond the usual words, of orders that need no machine time.
    skip_rows, keep_rows : list of int, optional
        Rows to leave out, and rows that are orders though they look like totals.
    hidden : {"plan", "skip"}, optional
        What to do with a sheet's hidden rows.
    follow : {"starts", "rows"}, optional
        Which gives a saved plan's order, where the two disagree. By default the starts do.
    decimal : {".", ","}, optional
    date_order : {"dmy", "mdy", "ymd"}, optional
    charset : str, optional
        These three settle what the file leaves ambiguous.
    jobs : int, optional
        The size of the instances in an OR-Library file that does not hold the usual 125.
    h : float, optional
        For a common-due-date file: the due date as a share of the total duration.
    """
    from . import sources
    from .settings import Settings

    settings = Settings.of(options)
    problem = sources.single(sources.from_file(path, settings), instance, path, settings)
    return _with_warnings([problem], f"{path}: ")[0]


def read_all(path: FilePath, **options: Any) -> list[Problem]:
    """Read every problem in a file, with the options of `read`: one for each machine, say.

    Without `h`, each common-due-date instance comes four times: for 0.2, 0.4, 0.6 and 0.8.
    """
    from . import sources
    from .settings import Settings

    instances = sources.from_file(path, Settings.of(options))
    return _with_warnings([each for variants in instances for each in variants], f"{path}: ")


def read_plan(path: FilePath, **options: Any) -> Any:
    """Read a plan that was saved as JSON, a workbook, CSV or TSV, with the options of `read`.

    It is never solved. A table's order is that of its starts, or with `follow="rows"` of its rows.

    Returns
    -------
    Schedule, Result or list
        A `Result`, with its proof or bound, if JSON or a workbook holds one that has not been
        changed since. With several machines, a list of one for each.

    Raises
    ------
    Infeasible
        If the plan, as it has been edited, breaks a rule.
    """
    from . import sources
    from .settings import Purpose, Settings

    settings = Settings.of(options)
    settings.purpose = Purpose.PLAN
    plans = sources.saved_plans(path, settings)
    _with_warnings([each.problem for each in plans], f"{path}: ")
    for each in (each for each in plans if each.violations):
        Schedule(each.problem, each.sequence)  # which raises
    return plans[0] if len(plans) == 1 else plans


def read_frame(frame: Any, options: dict[str, Any]) -> Problem:
    from . import sources
    from .settings import Settings

    settings = Settings.of(options)
    problem = sources.single(sources.from_frame(frame, settings), None, "the frame", settings)
    return _with_warnings([problem], "")[0]


def read_result(path: FilePath, *, machine: str | None = None) -> Result:
    """Read a result that `write` saved as JSON. If it has several machines' plans, name one."""
    from . import sources

    return sources.saved_result(path, machine)


def _with_warnings(problems: list[Problem], place: str) -> list[Problem]:
    for doubt in problems[0].doubts if problems else ():
        warn(place + doubt)
    return problems
