"""Recognises a file by its content, and takes it or a frame through the readers."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from .._base.checks import shown, unknown, whole
from .._data.columns import SUMMARY_TITLE
from .._data.infeasible import Infeasible
from .._data.matching import as_plans
from .._data.problem import Problem
from .._data.result import Result
from .._data.schedule import Schedule
from .._words.vocabulary import alike
from .calendars import Calendars, report_stops, take_sheets
from .files import FilePath, load
from .formats import documents
from .formats.benchmarks import read_benchmark
from .formats.charsets import decode
from .formats.delimited import text_grid
from .formats.frames import frame_table
from .formats.grids import grids_in, is_workbook, sheets_of, unwrapped
from .formats.json_tables import table_of
from .formats.routing_benchmarks import read_routing
from .kept_options import lend
from .previous import Previous
from .records import unpacked
from .saved_plans import plans_of
from .settings import Purpose, Settings, some
from .shop_options import with_options
from .tables.grid import Grid, Table, within
from .tables.orders import order_table, to_problems
from .tables.roles import is_called
from .tables.setups import is_for_setups, setup_table

Instances = list[list[Problem]]  # each in its variants


def from_file(path: FilePath, settings: Settings, data: bytes | None = None) -> Instances:
    """`data` is its content, if that has been loaded already."""
    _take_previous(settings)
    with within(path), _naming_what_is_lent(settings):
        return _finished(_instances(load(path) if data is None else data, settings), settings)


def saved_plans(path: FilePath, settings: Settings, data: bytes | None = None) -> list[Schedule]:
    """One for each machine. They may have `violations`."""
    problems = [variants[0] for variants in from_file(path, settings, data)]
    with within(path):
        return plans_of(problems, settings)


def _take_previous(settings: Settings) -> None:
    if (given := settings.previous) is None:
        return
    own = Settings(follow=settings.follow)
    own.purpose, own.for_command = Purpose.PREVIOUS, settings.for_command
    is_path = isinstance(given, str | os.PathLike)
    plans = saved_plans(given, own) if is_path else as_plans("previous", given)
    settings.before = Previous(plans, own.plan_doubts)
    lend(plans[0].problem._origin.options, settings)


@contextmanager
def _naming_what_is_lent(settings: Settings) -> Iterator[None]:
    """An error may come from a keyword that the caller has not typed."""
    try:
        yield
    except ValueError as error:
        flags = settings.lent_flags() if settings.before else []
        if isinstance(error, Infeasible) or not flags:
            raise
        text = str(error).removesuffix(".")
        raise ValueError(f"{text}. Taken from the previous plan: {', '.join(flags)}") from None


def _report_inherited(machines: list[str | None], settings: Settings) -> None:
    if (previous := settings.before) is None:
        return
    if taken := [*dict.fromkeys(settings.inherited), *settings.lent_flags()]:
        settings.notes.append(f"Inherited from the previous plan: {', '.join(taken)}.")
    if settings.inherited and (new := [x for x in machines if x and not previous.plan_of(x)]):
        settings.notes.append(
            f"The previous plan lacks {some(new)}, which gets what all its machines have in common."
        )
    for name, doubt in previous.doubts.items():
        if name == "setups" and settings.setups is None:
            settings.doubts.append(
                "The previous plan was made with setups, which its table does not hold, so they "
                f"now count as 0. Give them again with {settings.flag('setups', 'FILE')}."
            )
        elif name != "setups" and name not in settings.given:
            settings.doubts.append(f"In the previous plan: {doubt}")


def from_frame(frame: Any, settings: Settings) -> Instances:
    _take_previous(settings)
    given, setups = settings.setups, None
    if isinstance(given, str | os.PathLike):
        setups = _setups(settings)
    elif given is not None:
        setups = "setups", frame_table(settings.use("setups"), labelled=True)
    return _finished(_each_alone(to_problems(frame_table(frame), settings, setups)), settings)


def saved_result(path: FilePath, machine: str | None) -> Result:
    with within(path):
        return documents.result_in(documents.parse(decode(load(path), Settings())), machine)


def single(
    instances: Instances, instance: int | None, place: object, settings: Settings
) -> Problem:
    """The one problem that the caller means."""
    machines = [variants[0].machine for variants in instances]
    if instance is None and len(instances) > 1:
        if instances[0][0]._pooled:
            call = "`smtwt solve`" if settings.for_command else "assign(read_all(path))"
            raise ValueError(
                f"{place} has orders that may run on several of {some(machines, 20)}. {call} "
                "chooses their machines"
            )
        if machines[0] is not None:
            raise ValueError(
                f"{place} has orders for the machines {some(machines, 20)}. Choose one with "
                f"{settings.flag('machine', machines[0])}, or to plan all on one machine use "
                f"{settings.column('machine', None)}"
                + (". read_all gives a problem for each" if not settings.for_command else "")
            )
        raise ValueError(
            f"{place} holds {len(instances)} problems. "
            f"Choose one with {settings.flag('instance', 1)}"
        )
    variants = instances[
        whole("instance", 1 if instance is None else instance, 1, len(instances)) - 1
    ]
    if len(variants) > 1:
        raise ValueError(
            f"{place} has no due date. Give its share of the total duration, such as "
            f"{settings.flag('h', 0.2)}"
        )
    return variants[0]


def _each_alone(problems: list[Problem]) -> Instances:
    return [[each] for each in problems]


def _finished(instances: Instances, settings: Settings) -> Instances:
    machines = [each[0].machine for each in instances if each[0].machine is not None]
    if machines and (wanted := settings.use("machine")) is not None:
        instances = [each for each in instances if alike(each[0].machine or "") == alike(wanted)]
        if not instances:
            raise ValueError(unknown("machine", wanted, machines))
    calendars = Calendars(machines, settings)
    instances = [
        [with_options(each, calendars, settings) for each in variants] for variants in instances
    ]
    asked = () if "carry" in settings.standing else settings.given.get("carry", ())
    for name in asked if settings.side_headings else ():
        if not any(x == name or is_called(x, name) for x in settings.side_headings):
            raise ValueError(
                unknown("column", name, filter(None, dict.fromkeys(settings.side_headings)))
            )
    settings.report_unused()
    _report_inherited([each[0].machine for each in instances], settings)
    for variants in instances:
        for each in variants:
            each._as_read(settings.notes, settings.doubts, each.machine)
    return instances


def _instances(data: bytes, settings: Settings) -> Instances:
    if is_workbook(data):
        return _each_alone(_from_workbook(data, settings))
    text = decode(data, settings)
    del data
    text = unwrapped(text)
    if re.match(r'\s*(\{\s*["}]|\[\s*[]{[\d"])', text):
        content = documents.parse(text)
        if not documents.is_ours(content):
            return _each_alone(
                to_problems(table_of(content, settings), settings, _setups(settings))
            )
        instances = _each_alone(documents.problems_in(content, settings))
    elif (routing := read_routing(text, settings)) is not None:
        instances = [[routing]]
    else:
        worded = re.search("[a-df-zA-DF-Z]", text[:2000]) and "Problem Instance" not in text[:99]
        instances = [] if worded or settings.headings else read_benchmark(text, settings)
    if not instances:
        table = order_table(text_grid(text), settings)
        del text
        return _each_alone(to_problems(table, settings, _setups(settings)))
    settings.require_plan()
    if settings.before is not None:  # such a file says all there is to say
        for name in list(settings.lent):
            settings.drop(name)
        settings.is_complete = True
    for name in "columns", "setups", "start", "unit":
        is_other_start = name == "start" and settings.start != instances[0][0].start
        if getattr(settings, name) and (is_other_start or not settings.is_soft(name)):
            raise ValueError(
                f"{name} applies to order lists, and this file is not one"
                + ". To plan again from another start, save the plan as .xlsx" * (name == "start")
            )
    return instances


def _from_workbook(data: bytes, settings: Settings) -> list[Problem]:
    from .formats.workbooks import order_sheet

    grids = sheets_of(data, settings)
    for summary in list(filter(_is_our_summary, grids)):
        grids = [each for each in grids if each is not summary]
        settings.records = unpacked(summary.columns[0])
    orders = order_sheet(grids, settings)
    others = {each.origin.name: each for each in grids if each is not orders and each.numbers}
    if settings.setups is None:
        settings.setups = _setup_sheet(others, settings)
    setups: tuple[str, Table] | None
    if isinstance(settings.setups, str) and settings.setups in others:
        with within(place := f"sheet {settings.setups!r}"):
            setups = place, setup_table(others.pop(settings.use("setups")))
    else:
        setups = _setups(settings)
    settings.calendar_sheets = take_sheets(others, settings)
    if others:
        settings.notes.append(
            f"Orders are from the sheet {orders.origin.name!r}. Not read: {some(others, 9)}."
        )
    for name in (name for name, each in others.items() if not setups and _is_matrix(each)):
        settings.doubts.append(
            f"The sheet {name!r} is not read. If it holds the setups, use "
            f"{settings.flag('setups', name)}."
        )
    report_stops(others, settings)
    with within(f"sheet {orders.origin.name!r}"):
        return to_problems(order_table(orders, settings), settings, setups)


def _is_our_summary(grid: Grid) -> bool:
    return bool(grid.numbers) and grid.columns[0][0] == SUMMARY_TITLE


def _setup_sheet(grids: dict[str, Grid], settings: Settings) -> str | None:
    found = [name for name in grids if is_for_setups(name)]
    best = [name for name in found if grids[name].origin.visible] or found
    best = [name for name in best if _is_matrix(grids[name])] or best
    if best and (len(found) > 1 or not grids[best[0]].origin.visible):
        state = "sheet" if grids[best[0]].origin.visible else "hidden sheet"
        settings.doubts.append(
            f"Setups are from the {state} {best[0]!r}"
            + (f", and not from {some(x for x in found if x != best[0])}" if len(found) > 1 else "")
            + f". To confirm it, use {settings.flag('setups', best[0])}."
        )
    return next(iter(best), None)


def _is_matrix(grid: Grid) -> bool:
    """Whether the same words label its rows and its columns, or fill its first two columns."""
    side = set(map(alike, grid.left()[0])) - {""}
    lines = [set(map(alike, line[1:])) - {""} for line in grid.top()[:5] + grid.left()[1:2]]
    return any(len(side & line) >= max(2, len(line) - 1) for line in lines)


def _setups(settings: Settings) -> tuple[str, Table] | None:
    if (path := settings.use("setups")) is None:
        return None
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"setups must be a path or a sheet's name, got {shown(path)}")
    with within(place := str(path)):
        grids = grids_in(path, settings)
        name = _setup_sheet(grids, settings) or max(grids, key=lambda x: grids[x].origin.visible)
        return place, setup_table(grids[name])
