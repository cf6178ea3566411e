"""Saved plans, as every command takes them."""

from argparse import Namespace
from collections.abc import Sequence
from typing import NamedTuple

import smtwt

from .._data.matching import Matching, lead
from .._io import sources
from .._io.files import load
from .._io.saved_plans import plans_of
from .._io.settings import OF_THE_FILE, Purpose, Settings
from .._io.tables.grid import within
from .._report import terminal
from .._words.vocabulary import alike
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
    if settings.before is not None:
        previous = settings.before.plans
        if settings.machine is not None and problems[0].machine is not None:
            machine = alike(problems[0].machine)
            previous = [
                x for x in previous if alike(x.problem.machine or "") == machine
            ] or previous
        return Orders(problems, settings, previous)
    if not settings.is_plan:
        return Orders(problems, settings)
    own = settings_of(arguments, Purpose.PREVIOUS, only=_OF_READING)
    try:
        previous = sources.saved_plans(arguments.file, own, data)
        _require_sequel(previous, problems)
        orders = Orders(problems, settings, previous)
    except ValueError:
        if arguments.freeze is not None or arguments.stability is not None:
            raise
        own = settings_of(arguments, Purpose.PLAN)
        plans = sources.saved_plans(arguments.file, own, data)
        fits = [len(x.problem) for x in plans] == list(map(len, problems))
        orders = Orders(
            problems, settings, None, [x.sequence.tolist() for x in plans] if fits else None
        )
    if doubt := own.plan_doubts.get("follow"):
        settings.doubts.append(doubt)
        for problem in problems:
            problem._as_read(settings.notes, settings.doubts, problem.machine)
    return orders


def _require_sequel(plans: Sequence[smtwt.Schedule], problems: Sequence[smtwt.Problem]) -> None:
    if lead(problems[0], plans[0].problem) < 0:
        raise ValueError(
            "--freeze and --stability need a --start that is not before the plan's own"
        )
    Matching(plans, problems).require_sequel()
