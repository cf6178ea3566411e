"""Saved plans, as every command takes them."""

import warnings
from argparse import Namespace
from typing import Any, NamedTuple

import smtwt

from .._data.matching import Matching, lead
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


def load_plans(
    arguments: Namespace, path: str | None = None, several: bool = True, lists: bool = False
) -> Loaded:
    """The file as it stands, or the one at `path`. Its notes and doubts are printed.

    Without `several`, it must be of one machine. With `lists`, it need not be a plan.
    """
    purpose = Purpose.PLAN_OR_ORDERS if lists else Purpose.PLAN
    problems, settings = read_problems(arguments, several, purpose, path)
    plans = plans_of(problems, settings)
    terminal.reading(problems[0])
    return Loaded(plans, settings.is_plan)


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


def starting_points(orders: Orders, arguments: Namespace) -> list[dict[str, Any]]:
    """For each machine, the keywords of `solve` that keep it near the plan before."""
    steadying, previous = given(arguments, STEADYING), orders.previous
    if previous is None:
        for name in steadying.keys() - arguments.standing:
            raise ValueError(f"--{name} needs the plan before this one: give --previous PLAN")
        return [{"initial": each} for each in orders.initial or ()] or [{}] * len(orders.problems)
    keywords = ({} if arguments.previous else {"stability": 0}) | steadying | {"previous": previous}
    matching = Matching(previous, orders.problems)
    known = {key for keys in matching.old_keys for key in keys}
    is_alone = len(orders.problems) == 1  # or else one machine may have new orders only
    return [keywords if is_alone or known.intersection(x) else {} for x in matching.new_keys]
