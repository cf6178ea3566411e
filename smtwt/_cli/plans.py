"""Saved plans, as every command takes them."""

import warnings
from argparse import Namespace
from collections.abc import Container
from datetime import datetime
from typing import Any, NamedTuple

import smtwt

from .._base.checks import unknown
from .._data.job_numbers import job_of
from .._data.job_table import job_names
from .._data.matching import Matching, lead
from .._data.problem import voice_of
from .._io import sources
from .._io.files import load
from .._io.saved_plans import plans_of
from .._io.settings import OF_THE_FILE, Purpose, Settings
from .._io.tables.grid import within
from .._report import terminal
from .._words.vocabulary import alike
from .arguments import STEADYING, given
from .steps import check_outputs, read_problems, settings_of

# The flags that tell how to read a plan, and change nothing in it.
_OF_READING = (*OF_THE_FILE, "unit", "carry", "machine", "skip_rows", "keep_rows", "follow")


class Loaded(NamedTuple):
    plans: list[smtwt.Schedule]  # for each machine. One that has been edited may have violations
    is_plan: bool  # or else the file is a list of orders, taken in the order of its rows
    finished: Container[str]  # the names of the rows that are no open orders

    def find(self, name: str, lead: str = "") -> tuple[smtwt.Schedule, int]:
        """The plan that has this job, and its number. An error begins with `lead`."""
        names = [list(map(str, job_names(each.problem).tolist())) for each in self.plans]
        having = [each for each, own in zip(self.plans, names, strict=True) if name in own]
        if len(having) == 1:
            return having[0], job_of(having[0].problem, name)
        if having:
            text = f"several machines have a job {name!r}: choose one with --machine"
        elif name in self.finished:
            text = f"{name!r} is finished or cancelled, and so is no open job"
        else:
            text = unknown("open job", name, (x for own in names for x in own), listed=False)
        raise ValueError(lead + text)


def load_plans(arguments: Namespace, several: bool = True, lists: bool = False) -> Loaded:
    """The file as it stands. Its notes and doubts are printed.

    Without `several`, it must be of one machine. With `lists`, it need not be a plan.
    """
    purpose = Purpose.PLAN_OR_ORDERS if lists else Purpose.PLAN
    problems, settings = read_problems(arguments, several, purpose)
    plans = plans_of(problems, settings)
    terminal.reading(problems[0])
    return Loaded(plans, settings.is_plan, settings.finished)


def load_alone(path: str, purpose: Purpose, arguments: Namespace) -> list[smtwt.Schedule]:
    """One of several plans that a command is given. Only its doubts are printed."""
    plans = sources.saved_plans(path, settings := settings_of(arguments, purpose))
    terminal.notes(f"Doubt: {path}: {each}" for each in settings.doubts)
    return plans


def feasible(plan: smtwt.Schedule) -> smtwt.Schedule:
    """Or else it raises `Infeasible`."""
    return smtwt.evaluate(plan.problem, plan.sequence) if plan.violations else plan


class Orders(NamedTuple):
    """What `solve` is to plan, and what it starts from."""

    problems: list[smtwt.Problem]
    settings: Settings
    previous: list[smtwt.Schedule] | None = None
    initial: list[list[int]] | None = None  # by machine, for a plan that cannot be its own previous


def load_orders(arguments: Namespace) -> Orders:
    """Without --previous, a saved plan is its own previous plan."""
    check_outputs(arguments, arguments.file)
    with within(arguments.file):
        data = load(arguments.file)  # once, since it may be a pipe
    problems, settings = read_problems(arguments, several=True, data=data)
    orders = Orders(problems, settings)
    if settings.before is not None:
        orders = _with_previous(orders, settings.before.plans)
    elif settings.is_plan:
        orders = _with_own_plan(orders, arguments, data)
    for problem in problems:
        problem._as_read(settings.notes, settings.doubts, problem.machine)
    return orders


def _with_previous(orders: Orders, plans: list[smtwt.Schedule]) -> Orders:
    """With --machine, the other machines' orders are not gone."""
    problems, settings = orders.problems, orders.settings
    if settings.machine is not None and (machine := problems[0].machine) is not None:
        plans = [x for x in plans if alike(x.problem.machine or "") == alike(machine)] or plans
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        Matching(plans, problems).require_sequel()
    settings.doubts += [str(each.message) for each in caught]
    return orders._replace(previous=plans)


def _with_own_plan(orders: Orders, arguments: Namespace, data: bytes) -> Orders:
    """Where it cannot be its own previous plan, the search still starts from its order."""
    own = settings_of(arguments, Purpose.PREVIOUS, only=_OF_READING)
    try:
        plans = sources.saved_plans(arguments.file, own, data)
        if lead(orders.problems[0], plans[0].problem) < 0:
            raise ValueError("--freeze and --stability need a --start no earlier than the plan's")
        orders = _with_previous(orders, plans)
    except ValueError:
        if given(arguments, STEADYING).keys() - arguments.standing:
            raise
        own = settings_of(arguments, Purpose.PLAN)
        plans = sources.saved_plans(arguments.file, own, data)
        if [len(each.problem) for each in plans] == list(map(len, orders.problems)):
            orders = orders._replace(initial=[each.sequence.tolist() for each in plans])
    orders.settings.doubts += filter(None, [own.plan_doubts.get("follow")])
    return orders


def _own_freeze(plans: list[smtwt.Schedule]) -> datetime | float | None:
    """The time before which a saved plan is frozen."""
    for plan in plans:
        if plan._revision and (time := plan._revision.freeze) is not None:
            return voice_of(plan.problem).zoned_date(time) or time
    return None


def starting_points(orders: Orders, arguments: Namespace) -> list[dict[str, Any]]:
    """For each machine, the keywords of `solve` that keep it near the plan before."""
    steadying, previous = given(arguments, STEADYING), orders.previous
    if previous is None:
        for name in steadying.keys() - arguments.standing:
            raise ValueError(f"--{name} needs the plan before this one: give --previous PLAN")
        return [{"initial": each} for each in orders.initial or ()] or [{}] * len(orders.problems)
    own: dict[str, Any] = {"stability": 0, "freeze": _own_freeze(previous)}
    keywords = {} if arguments.previous else own
    keywords |= steadying | {"previous": previous}
    matching = Matching(previous, orders.problems)
    known = {key for keys in matching.old_keys for key in keys}
    is_alone = len(orders.problems) == 1 or orders.problems[0]._pooled  # or one may be all new
    return [keywords if is_alone or known.intersection(x) else {} for x in matching.new_keys]
