"""What each command does. Each returns the exit status."""

import dataclasses
import json
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable
from typing import Any

import smtwt

from .. import plot
from .._api.registry import make_solver
from .._base.checks import unknown
from .._base.clock import moment_text
from .._base.extras import require
from .._data.columns import plain_values
from .._data.problem import job_names, job_of, job_table
from .._io import sources
from .._io.files import check_output, replacing
from .._io.formats.documents import document, explanation_document, plans_document
from .._io.settings import Settings
from .._report import terminal
from .._report.delimited import write_text
from .._report.saved_tables import table_for
from .._report.writing import SUFFIXES
from .._run.ranks import together
from .arguments import RECIPE, RUNNING, given, method_options, reading_options

INFEASIBLE, INTERRUPTED = 3, 130


def _read(arguments: Namespace, several: bool = False) -> tuple[list[smtwt.Problem], Settings]:
    """One problem, or with `several` one for each machine. A bad output path is found first."""
    named = arguments.file, arguments.setups, *(arguments.shifts or ()), *(arguments.closed or ())
    inputs = [path for path in named if path and os.path.exists(path)]
    for path, suffixes in (arguments.output, SUFFIXES), (arguments.plot, (".png", ".svg", ".pdf")):
        if path is not None:
            if os.path.exists(path) and any(os.path.samefile(path, each) for each in inputs):
                raise ValueError(f"{path} is the input, and will not be overwritten")
            check_output(path, suffixes)
    if arguments.plot:
        require("matplotlib", "plot", "Drawing").use("agg")
    settings = Settings.of(reading_options(arguments))
    settings.for_command = True
    instances = sources.from_file(arguments.file, settings)
    if several and arguments.instance is None and instances[0][0].machine is not None:
        return [variants[0] for variants in instances], settings
    return [sources.single(instances, arguments.instance, arguments.file, settings)], settings


def _read_aloud(arguments: Namespace, several: bool = False) -> list[smtwt.Problem]:
    problems = _read(arguments, several)[0]
    terminal.reading(problems[0])
    return problems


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


def _print_json(content: dict[str, Any], problem: smtwt.Problem) -> None:
    routine = [note for note in problem.notes if note not in problem.doubts]
    print(json.dumps({**content, "notes": routine, "doubts": problem.doubts}))


def _search(problem: smtwt.Problem, method: Any, arguments: Namespace, **more: Any) -> smtwt.Result:
    limits = given(arguments, RUNNING) | more
    with terminal.progress(limits.get("time_limit"), arguments.speaks) as callback:
        try:
            return smtwt.solve(problem, method=method, callback=callback, **limits)
        except smtwt.Interrupted as interruption:
            if interruption.result.violations:
                raise
            return interruption.result


def _search_each(
    problems: list[smtwt.Problem], method: Any, arguments: Namespace, comm: Any
) -> list[smtwt.Result]:
    """The machines share a time limit. After Ctrl-C, those still to come get a first plan."""
    if len(problems) == 1:
        return [_search(problems[0], method, arguments, comm=comm)]
    if arguments.target is not None:
        raise ValueError("--target is for one machine: choose it with --machine")
    results: dict[int, smtwt.Result] = {}
    left = arguments.time_limit
    for index in sorted(range(len(problems)), key=lambda index: len(problems[index])):
        share = None if left is None else left / (len(problems) - len(results))
        results[index] = result = _search(
            problems[index], method, arguments, comm=comm, time_limit=share
        )
        left = 0 if _status(result) else None if left is None else max(0, left - result.runtime)
    return [results[index] for index in range(len(problems))]


def _status(result: smtwt.Result) -> int:
    return INTERRUPTED if result.stop_reason == "interrupted" else 0


def _save(arguments: Namespace, item: Any, draw: Callable[[Any], Any]) -> None:
    if arguments.output:
        smtwt.write(item, arguments.output)
    if arguments.plot:
        with replacing(arguments.plot) as draft, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            figure = draw(item).figure
            figure.savefig(draft, dpi=150)
            require("matplotlib.pyplot", "plot", "Drawing").close(figure)
        terminal.notes(str(x.message) for x in caught if x.category is smtwt.InputWarning)


def solve(arguments: Namespace) -> int:
    comm = require("mpi4py.MPI", "mpi", "--mpi").COMM_WORLD if arguments.mpi else None
    arguments.speaks = comm is None or comm.Get_rank() == 0
    with together(comm):
        solver = make_solver(arguments.method, given(arguments, method_options()))
        problems = _read_aloud(arguments, several=True) if arguments.speaks else []
    problems = problems if comm is None else comm.bcast(problems)
    results = _search_each(problems, solver, arguments, comm)
    if arguments.speaks:
        one = len(results) == 1
        try:
            _save(arguments, results[0] if one else results, plot.gantt)
        finally:  # a full disk must not lose the result
            if arguments.json:
                _print_json(document(results[0]) if one else plans_document(results), problems[0])
            else:
                terminal.plans(results, arguments.all)
    return max(map(_status, results))


def check(arguments: Namespace) -> int:
    problems, settings = _read(arguments, several=True)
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
        _print_json(content, problems[0])
    else:
        terminal.check(problems, settings.roles)
    return 0


def _first_rows(problem: smtwt.Problem) -> list[dict[str, Any]]:
    columns = {x: plain_values(x, each[: terminal.FIRST]) for x, each in job_table(problem).items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _own_order(problem: smtwt.Problem, text: str | None) -> list[int]:
    if text is None:
        return list(range(len(problem)))
    numbers = {str(name): job for job, name in enumerate(job_names(problem))}
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in numbers:
            raise ValueError("--order: " + unknown("job", name, numbers, listed=False))
    for name in numbers.keys() - set(names):
        raise ValueError(f"--order must name every job once, and lacks {name!r}")
    return [numbers[name] for name in names]


def evaluate(arguments: Namespace) -> int:
    (problem,) = _read_aloud(arguments)
    own = smtwt.evaluate(problem, _own_order(problem, arguments.order))
    best = _search(problem, "auto", arguments, initial=own.sequence)
    saving = own.cost - best.cost
    _save(arguments, own, plot.gantt)
    if arguments.json:
        _print_json({**document(own), "saving": saving, "best": document(best)}, problem)
    else:
        terminal.saving(own, best, arguments.all)
    return _status(best)


def _plan_with(name: str, arguments: Namespace) -> smtwt.Schedule:
    """Of the machine that has this job: the plan in the file if it holds one, or else a new one."""
    problems, settings = _read(arguments, several=True)
    terminal.reading(problems[0])
    having = [each for each in problems if name in map(str, job_names(each).tolist())]
    if not having:
        names = (str(job) for each in problems for job in job_names(each).tolist())
        raise ValueError(unknown("job", name, names, listed=False))
    if len(having) > 1:
        raise ValueError(f"several machines have a job {name!r}: choose one with --machine")
    problem = having[0]
    job_of(problem, name)
    order = (
        range(len(problem))
        if settings.rows_are_plan
        else settings.saved_orders.get(problem.machine)
    )
    if order is not None:
        try:
            return smtwt.evaluate(problem, order)
        except smtwt.Infeasible as error:
            terminal.notes([f"The file's plan is made anew, since {error}."])
    result = _search(problem, "auto", arguments)
    if _status(result):
        raise KeyboardInterrupt
    return result


def explain(arguments: Namespace) -> int:
    plan, limits = _plan_with(arguments.job, arguments), given(arguments, RUNNING)
    limits.pop("target", None)
    with terminal.progress(arguments.time_limit, True) as callback:
        why = smtwt.explain(plan, arguments.job, callback=callback, **limits)
    try:
        if why.possible:
            _save(arguments, why.plan or plan, plot.gantt)
        elif arguments.output or arguments.plot:
            terminal.notes(["No file is written, since no plan has the job on time."])
    finally:
        if arguments.json:
            _print_json(explanation_document(why, plan), plan.problem)
        else:
            terminal.paragraphs(str(why))
    return 0


def compare(arguments: Namespace) -> int:
    names = [name.strip() for text in arguments.methods for name in text.split(",") if name]
    solvers = [make_solver(name, {}) for name in names or [""]]
    problem, results = _read_aloud(arguments)[0], []
    for solver in solvers:
        solver._check_form(problem)
    for solver in solvers:
        results.append(_search(problem, solver, arguments))
        if _status(results[-1]):
            break
    _save(arguments, results, plot.convergence)
    if arguments.json:
        facts = "method", "cost", "optimal", "lower_bound", "runtime", "stop_reason"
        _print_json({"results": [{k: getattr(x, k) for k in facts} for x in results]}, problem)
    else:
        terminal.comparison(results)
    return _status(results[-1])


def generate(arguments: Namespace) -> int:
    with warnings.catch_warnings(record=True) as caught:
        problem = smtwt.generate(arguments.n, **given(arguments, RECIPE))
    terminal.notes(f"Doubt: {each.message}" for each in caught)
    if arguments.output:
        smtwt.write(problem, arguments.output)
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
