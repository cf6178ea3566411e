"""What each command does. Each returns the exit status."""

import dataclasses
import json
import math
import sys
import warnings
from argparse import Namespace
from typing import Any

import smtwt

from .. import plot
from .._api.registry import make_solver
from .._base.checks import unknown
from .._base.clock import moment_text
from .._base.extras import mpi_world
from .._data.columns import plain_values
from .._data.job_table import job_names, job_table
from .._io.formats.documents import document, plans_document
from .._io.settings import Settings
from .._report import terminal
from .._report.delimited import write_text
from .._report.saved_tables import table_for
from .._run.ranks import together
from .arguments import RECIPE, given, method_options
from .explaining import explain as explain
from .steps import INFEASIBLE, print_json, read_aloud, read_problems, save, search, status_of


def infeasible(error: smtwt.Infeasible, arguments: Namespace) -> int:
    """No file is written, lest the nearest plan be taken for one that can be run."""
    nearest = error.result
    if arguments.speaks:
        machine = nearest and nearest.problem.machine
        terminal.notes([f"smtwt: {f'{machine}: ' * bool(machine)}{error}"])
        if getattr(arguments, "json", False):
            content = {"feasible": False, "proved": error.proved, "message": str(error)}
            content |= {"jobs": error.jobs, "machine": machine}
            print(json.dumps(content | {"nearest": nearest and document(nearest)}))
        else:
            terminal.infeasible(error, arguments.all)
    return INFEASIBLE


def _search_each(
    problems: list[smtwt.Problem], method: Any, arguments: Namespace, comm: Any
) -> list[smtwt.Result]:
    """The machines share a time limit. After Ctrl-C, those still to come get a first plan."""
    if len(problems) == 1:
        return [search(problems[0], method, arguments, comm=comm)]
    if arguments.target is not None:
        raise ValueError("--target is for one machine: choose it with --machine")
    results: dict[int, smtwt.Result] = {}
    left = arguments.time_limit
    for index in sorted(range(len(problems)), key=lambda index: len(problems[index])):
        share = None if left is None else left / (len(problems) - len(results))
        results[index] = result = search(
            problems[index], method, arguments, comm=comm, time_limit=share
        )
        left = 0 if status_of(result) else None if left is None else max(0, left - result.runtime)
    return [results[index] for index in range(len(problems))]


def solve(arguments: Namespace) -> int:
    comm = mpi_world() if arguments.mpi else None
    arguments.speaks = comm is None or comm.Get_rank() == 0
    with together(comm):
        solver = make_solver(arguments.method, given(arguments, method_options()))
        problems = read_aloud(arguments, several=True) if arguments.speaks else []
    problems = problems if comm is None else comm.bcast(problems)
    results = _search_each(problems, solver, arguments, comm)
    if arguments.speaks:
        one = len(results) == 1
        try:
            save(arguments, results[0] if one else results, plot.gantt)
        finally:  # a full disk must not lose the result
            if arguments.json:
                print_json(document(results[0]) if one else plans_document(results), problems[0])
            else:
                terminal.plans(results, arguments.all)
    return max(map(status_of, results))


def check(arguments: Namespace) -> int:
    problems, settings = read_problems(arguments, several=True)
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


def _own_order(problem: smtwt.Problem, text: str) -> list[int]:
    numbers = {str(name): job for job, name in enumerate(job_names(problem))}
    names = [name.strip() for name in text.split(",")] if text.strip() else []
    for name in names:
        if name not in numbers:
            raise ValueError("--order: " + unknown("job", name, numbers, listed=False))
    order = [numbers[name] for name in names]
    if (lacking := _lacking(problem, order)) is not None:
        which = "job" if problem.rejection_cost is None else "job without a rejection cost"
        raise ValueError(f"--order must name every {which} once, and lacks {lacking!r}")
    return order


def _files_order(problem: smtwt.Problem, settings: Settings) -> Any:
    """That of a plan in JSON, or else of the rows that a plan's table does not leave out."""
    if problem.machine in settings.saved_orders:
        return settings.saved_orders[problem.machine]
    left_out = set(settings.saved_left_out.get(problem.machine, ()))
    order = [job for job in range(len(problem)) if job not in left_out]
    if left_out and (name := _lacking(problem, order)) is not None:
        raise ValueError(f"{name!r} has a yes under 'left out', but no rejection cost")
    return order


def _lacking(problem: smtwt.Problem, order: list[int]) -> str | None:
    """The first job that must run, and is not in the order."""
    costs, names = problem.rejection_cost, job_names(problem)
    absent = sorted(set(range(len(problem))).difference(order))
    return next((str(names[x]) for x in absent if costs is None or math.isnan(costs[x])), None)


def evaluate(arguments: Namespace) -> int:
    (problem,), settings = read_problems(arguments)
    terminal.reading(problem)
    text = arguments.order
    order = _files_order(problem, settings) if text is None else _own_order(problem, text)
    own = smtwt.evaluate(problem, order)
    best = search(problem, "auto", arguments, initial=own.sequence)
    saving = own.cost - best.cost
    save(arguments, own, plot.gantt)
    if arguments.json:
        print_json({**document(own), "saving": saving, "best": document(best)}, problem)
    else:
        terminal.saving(own, best, arguments.all)
    return status_of(best)


def compare(arguments: Namespace) -> int:
    names = [name.strip() for text in arguments.methods for name in text.split(",") if name]
    solvers = [make_solver(name, {}) for name in names or [""]]
    problem, results = read_aloud(arguments)[0], []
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
