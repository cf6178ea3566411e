"""The command `explain`."""

import signal
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

import smtwt

from .. import plot
from .._base.checks import unknown
from .._base.spoken import amount
from .._data.job_numbers import job_of
from .._data.job_table import job_names
from .._io.formats.documents import explanation_document
from .._io.settings import Settings
from .._report import terminal
from .._words.vocabulary import alike
from .arguments import RUNNING, given
from .steps import INTERRUPTED, print_json, read_problems, save, search, status_of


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


def _saved_order(problem: smtwt.Problem, settings: Settings) -> Any:
    """None unless the file gives a place to every job that must run."""
    names, starts = list(map(str, job_names(problem).tolist())), settings.saved_starts()
    keys: list[Any] = [starts.get((alike(problem.machine or ""), name)) for name in names]
    placed = np.array([key is not None for key in keys], bool)
    optional = ~np.isnan(problem._given.get("rejection_cost", np.nan))
    if starts and (placed | optional).all() and len(set(names)) == len(names):
        return sorted(np.flatnonzero(placed).tolist(), key=keys.__getitem__)
    return settings.saved_orders.get(problem.machine)


def _plan(problem: smtwt.Problem, settings: Settings, arguments: Namespace) -> smtwt.Schedule:
    """The one in the file, or else a new one."""
    if (order := _saved_order(problem, settings)) is not None:
        try:
            return smtwt.evaluate(problem, order)
        except smtwt.Infeasible as error:
            terminal.notes([f"The file's plan is made anew, since {error}."])
    result = search(problem, "auto", arguments)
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
    problems, settings = read_problems(arguments, several=True)
    terminal.reading(problems[0])
    problem, limits = _owner(problems, arguments.job), given(arguments, RUNNING)
    plan = _plan(problem, settings, arguments)
    limits.pop("target", None)
    with terminal.progress(arguments.time_limit, True) as callback, _ctrl_c() as stop:
        why = smtwt.explain(plan, arguments.job, callback=callback, stop=stop, **limits)
    try:
        if (arguments.output or arguments.plot) and why.possible:
            own = why.plan or plan
            plans = [own if x is problem else _plan(x, settings, arguments) for x in problems]
            save(arguments, plans if len(plans) > 1 else own, plot.gantt)
        elif arguments.output or arguments.plot:
            aim = "takes the job" if why.rejected else "has the job on time"
            terminal.notes([f"No file is written, since no plan {aim}."])
    finally:
        if arguments.json:
            print_json(explanation_document(why, plan) | _choices(why, problem), problem)
        else:
            whose = "a new plan" if isinstance(plan, smtwt.Result) else "the file's plan"
            lines = why._lines if arguments.all else why._shortened("--all lists them")
            terminal.paragraphs(
                "\n".join([f"In {whose}, which costs {amount(plan.cost)}:", *lines])
            )
    return INTERRUPTED if stop.is_set() else 0
