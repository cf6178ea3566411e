"""The command `explain`."""

import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import smtwt

from .. import plot
from .._base.checks import unknown
from .._base.spoken import amount
from .._data.job_numbers import job_of
from .._data.job_table import job_names
from .._io.formats.documents import explanation_document
from .._report import terminal
from .arguments import RUNNING, given
from .plans import feasible, load_plans
from .steps import INTERRUPTED, print_json, save, search, status_of


def _owner(problems: list[smtwt.Problem], name: str) -> smtwt.Problem:
    names = [list(map(str, job_names(each).tolist())) for each in problems]
    having = [each for each, own in zip(problems, names, strict=True) if name in own]
    if not having:
        every = (each for own in names for each in own)
        raise ValueError(unknown("open job", name, every, listed=False))
    if len(having) > 1:
        raise ValueError(f"several machines have a job {name!r}: choose one with --machine")
    job_of(having[0], name)
    return having[0]


def _usable(plan: smtwt.Schedule, is_saved: bool, arguments: Namespace) -> smtwt.Schedule:
    """The one in the file, or else a new one."""
    if is_saved:
        try:
            return feasible(plan)
        except smtwt.Infeasible as error:
            terminal.notes([f"The file's plan is made anew, since {error}."])
    result = search(plan.problem, "auto", arguments)
    if status_of(result):
        raise KeyboardInterrupt
    return result


@contextmanager
def _ctrl_c() -> Iterator[threading.Event]:
    """It ends the searches, and keeps what they have found."""
    pressed, former = threading.Event(), None
    if threading.current_thread() is threading.main_thread():
        former = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        if former is not None:
            signal.signal(signal.SIGINT, former)


def _choices(why: smtwt.Explanation, problem: smtwt.Problem) -> dict[str, Any]:
    """For JSON, where jobs may be left out."""
    if problem.rejection_cost is None:
        return {}
    names = job_names(problem)
    return {
        "rejected": why.rejected,
        "displaced": names[list(why.displaced)].tolist(),
        "admitted": names[list(why.admitted)].tolist(),
    }


def explain(arguments: Namespace) -> int:
    loaded, is_saved = load_plans(arguments, lists=True)
    problems = [each.problem for each in loaded]
    problem, limits = _owner(problems, arguments.job), given(arguments, RUNNING)
    listed = next(each for each in loaded if each.problem is problem)
    plan = _usable(listed, is_saved, arguments)
    limits.pop("target", None)
    with terminal.progress(arguments.time_limit, True) as callback, _ctrl_c() as stop:
        why = smtwt.explain(plan, arguments.job, callback=callback, stop=stop, **limits)
    try:
        if (arguments.output or arguments.plot) and why.possible:
            own = why.plan or plan
            plans = [own if x is listed else _usable(x, is_saved, arguments) for x in loaded]
            save(arguments, plans if len(plans) > 1 else own, plot.gantt)
        elif arguments.output or arguments.plot:
            aim = "takes the job" if why.rejected else "has the job on time"
            terminal.notes([f"No file is written, since no plan {aim}."])
    finally:
        if arguments.json:
            print_json(explanation_document(why, plan) | _choices(why, problem), problem)
        else:
            whose = "the file's plan" if plan is listed else "a new plan"
            lines = why._lines if arguments.all else why._shortened("--all lists them")
            terminal.paragraphs(
                "\n".join([f"In {whose}, which costs {amount(plan.cost)}:", *lines])
            )
    return INTERRUPTED if stop.is_set() else 0
