"""What each command does. Each returns the exit status."""

import dataclasses
import json
import sys
import warnings
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import smtwt

from .. import plot
from .._api.registry import make_solver
from .._base.clock import moment_text
from .._base.extras import mpi_world
from .._base.text import printable
from .._data.changes import LISTS, forget_if_unchanged, revised
from .._data.columns import plain_values
from .._data.job_table import job_table
from .._data.matching import unpacked
from .._io.formats.documents import document, plans_document
from .._io.settings import Purpose
from .._report import terminal
from .._report.delimited import write_text
from .._report.saved_tables import table_for
from .._run.ranks import together
from .arguments import RECIPE, RUNNING, given, method_options
from .evaluating import evaluate as evaluate
from .explaining import explain as explain
from .plans import feasible, load_alone, load_orders, load_plans, starting_points
from .quoting import quote as quote
from .steps import INFEASIBLE, interruptible, print_json, read_problems, save, search, status_of


def infeasible(error: smtwt.Infeasible, arguments: Namespace) -> int:
    """No file is written, lest the nearest plan be taken for one that can be run."""
    nearest = error.result
    if arguments.speaks:
        one = isinstance(nearest, smtwt.Schedule)
        machine = nearest.problem.machine if one else None
        terminal.notes([f"smtwt: {f'{machine}: ' * bool(machine)}{error}"])
        if getattr(arguments, "json", False):
            content = {"feasible": False, "proved": error.proved, "message": str(error)}
            content |= {"jobs": error.jobs, "machine": machine}
            saved = document(nearest) if one else nearest and plans_document(unpacked(nearest))
            print(json.dumps(content | {"nearest": saved}))
        else:
            terminal.infeasible(error, arguments.all)
    return INFEASIBLE


def _assigned(
    problems: list[smtwt.Problem], start: dict[str, Any], arguments: Namespace
) -> list[smtwt.Result]:
    for flag in given(arguments, ["max_iterations", *method_options()]) or (
        ["mpi"] * arguments.mpi + ["method"] * (arguments.method != "auto")
    ):
        raise ValueError(
            f"--{flag.replace('_', '-')} is for orders that each have one machine, and here some "
            "have a choice"
        )
    limits = given(arguments, RUNNING) | {x: y for x, y in start.items() if x != "initial"}
    plan: Any = interruptible(partial(smtwt.assign, problems, **limits), arguments)
    return list(plan.results.values())


def _search_each(
    problems: list[smtwt.Problem],
    starts: list[dict[str, Any]],
    method: Any,
    arguments: Namespace,
    comm: Any,
) -> list[smtwt.Result]:
    """The machines share a time limit. After Ctrl-C, those still to come get a first plan."""
    if len(problems) == 1:
        return [search(problems[0], method, arguments, comm=comm, **starts[0])]
    if problems[0]._pooled:
        return _assigned(problems, starts[0], arguments)
    if arguments.target is not None:
        raise ValueError("--target is for one machine: choose it with --machine")
    results: dict[int, smtwt.Result] = {}
    left = arguments.time_limit
    for index in sorted(range(len(problems)), key=lambda index: len(problems[index])):
        share = None if left is None else left / (len(problems) - len(results))
        results[index] = result = search(
            problems[index], method, arguments, comm=comm, time_limit=share, **starts[index]
        )
        left = 0 if status_of(result) else None if left is None else max(0, left - result.runtime)
    return [results[index] for index in range(len(problems))]


def solve(arguments: Namespace) -> int:
    comm = mpi_world() if arguments.mpi else None
    arguments.speaks = comm is None or comm.Get_rank() == 0
    problems, starts = list[smtwt.Problem](), list[dict[str, Any]]()
    with together(comm):
        solver = make_solver(arguments.method, given(arguments, method_options()))
        if arguments.speaks:
            orders = load_orders(arguments)
            problems, starts = orders.problems, starting_points(orders, arguments)
            terminal.reading(problems[0])
    problems, starts = (problems, starts) if comm is None else comm.bcast((problems, starts))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The previous plan", smtwt.InputWarning)  # a doubt by now
        results = _search_each(problems, starts, solver, arguments, comm)
    if arguments.speaks:
        more, read = {}, problems[0]
        if new := [x for each in results for x in each.problem.notes if x not in read.notes]:
            terminal.notes(new)
            results[0].problem._as_read([*new, *read.notes], read.doubts, read.machine)
        if orders.previous is not None and len(results) > 1:
            revised(orders.previous, results)
        if orders.previous is not None and not arguments.previous:
            forget_if_unchanged(orders.previous, results)
        if arguments.previous and arguments.json:
            found = smtwt.changes(orders.previous, results)
            more["changes"] = {name: getattr(found, name) for name in LISTS}
        present(results, arguments, more)
    return max(map(status_of, results))


def present(plans: Sequence[smtwt.Schedule], arguments: Namespace, more: dict[str, Any]) -> None:
    """Save and print each machine's plan. `more` is added to the JSON."""
    one = len(plans) == 1
    try:
        save(arguments, plans[0] if one else plans, plot.gantt)
    finally:  # a full disk must not lose the result
        if arguments.json:
            content = document(plans[0]) if one else plans_document(plans)
            print_json(content | more, plans[0].problem)
        else:
            terminal.plans(plans, arguments.all)


def show(arguments: Namespace) -> int:
    present(list(map(feasible, load_plans(arguments).plans)), arguments, {})
    return 0


def check(arguments: Namespace) -> int:
    problems, settings, *_ = load_orders(arguments)
    if arguments.json:
        fields = "meaning", "heading", "unit"
        content = {
            "columns": [dict(zip(fields, each, strict=True)) for each in settings.roles],
            "unit": problems[0].unit,
            "start": problems[0].start and moment_text(problems[0].start),
            "machines": [
                {"machine": each.machine, "jobs": len(each), "first": _first_rows(each)}
                for each in problems
            ],
        }
        print_json(content, problems[0])
    else:
        terminal.check(problems, settings.roles)
    return 0


def _first_rows(problem: smtwt.Problem) -> list[dict[str, Any]]:
    columns = {x: plain_values(x, each[: terminal.FIRST]) for x, each in job_table(problem).items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def diff(arguments: Namespace) -> int:
    old, new = (
        load_alone(path, purpose, arguments)
        for path, purpose in ((arguments.old, Purpose.PREVIOUS), (arguments.new, Purpose.PLAN))
    )
    found = smtwt.changes(old, list(map(feasible, new)))
    if arguments.json:
        print(json.dumps({x: getattr(found, x) for x in (*LISTS, "old_cost", "new_cost")}))
    else:
        titles = [printable(Path(each).name) for each in (arguments.old, arguments.new)]
        terminal.changes(found, titles if len(set(titles)) > 1 else ["old", "new"], arguments.all)
    return 0


def compare(arguments: Namespace) -> int:
    names = [name.strip() for text in arguments.methods for name in text.split(",") if name]
    solvers = [make_solver(name, {}) for name in names or [""]]
    problem, results = read_problems(arguments)[0][0], []
    terminal.reading(problem)
    for solver in solvers:
        solver._check_form(problem)
    for solver in solvers:
        results.append(search(problem, solver, arguments))
        if status_of(results[-1]):
            break
    save(arguments, results, plot.convergence)
    if arguments.json:
        facts = "method", "cost", "optimal", "lower_bound", "runtime", "stop_reason"
        print_json({"results": [{k: getattr(x, k) for k in facts} for x in results]}, problem)
    else:
        terminal.comparison(results)
    return status_of(results[-1])


def generate(arguments: Namespace) -> int:
    with warnings.catch_warnings(record=True) as caught:
        problem = smtwt.generate(arguments.n, **given(arguments, RECIPE))
    terminal.notes(f"Doubt: {each.message}" for each in caught)
    if arguments.output:
        for path in arguments.output:
            smtwt.write(problem, path)
    elif problem.setup is not None or problem.calendar is not None:
        print(json.dumps(document(problem)))
    else:
        write_text(table_for(problem), sys.stdout, line_end="\n")
    return 0


def methods(arguments: Namespace) -> int:
    kinds: dict[str, Any] = smtwt.methods()
    for name, kind in kinds.items():
        print(f"{name:10} {(kind.__doc__ or '').partition(chr(10))[0]}")
        if flags := [f"--{item.name.replace('_', '-')}" for item in dataclasses.fields(kind)]:
            print(f"{'':10} {' '.join(flags)}")
    return 0
