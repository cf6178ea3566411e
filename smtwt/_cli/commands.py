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
from .._base.extras import require
from .._base.text import number
from .._data.problem import job_names
from .._io.files import check_output, replacing
from .._io.formats.documents import document
from .._report import terminal
from .._report.delimited import write_text
from .._report.writing import SUFFIXES, table_for
from .._run.ranks import together
from .arguments import READING, RECIPE, RUNNING, given, method_options

INTERRUPTED = 130


def _read(arguments: Namespace) -> smtwt.Problem:
    """Find a bad output path first, while no work is lost."""
    inputs = [path for path in (arguments.file, arguments.setups) if path and os.path.exists(path)]
    for path, suffixes in (arguments.output, SUFFIXES), (arguments.plot, (".png", ".svg", ".pdf")):
        if path is not None:
            if os.path.exists(path) and any(os.path.samefile(path, each) for each in inputs):
                raise ValueError(f"{path} is the input, and will not be overwritten")
            check_output(path, suffixes)
    if arguments.plot:
        require("matplotlib", "plot", "Drawing").use("agg")
    problem = smtwt.read(
        arguments.file, columns=dict(arguments.column), **given(arguments, READING)
    )
    terminal.notes(problem.notes)
    return problem


def _search(problem: smtwt.Problem, method: Any, arguments: Namespace, **more: Any) -> smtwt.Result:
    with terminal.progress(arguments.time_limit, arguments.speaks) as callback:
        try:
            limits = given(arguments, RUNNING)
            return smtwt.solve(problem, method=method, callback=callback, **limits, **more)
        except smtwt.Interrupted as interruption:
            return interruption.result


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
        if any("Glyph" in str(each.message) for each in caught):
            terminal.notes(["The chart's font lacks some letters of the job names."])


def solve(arguments: Namespace) -> int:
    comm = require("mpi4py.MPI", "mpi", "--mpi").COMM_WORLD if arguments.mpi else None
    arguments.speaks = comm is None or comm.Get_rank() == 0
    with together(comm):
        solver = make_solver(arguments.method, given(arguments, method_options()))
        problem: Any = _read(arguments) if arguments.speaks else None
    result = _search(problem if comm is None else comm.bcast(problem), solver, arguments, comm=comm)
    if arguments.speaks:
        try:
            _save(arguments, result, plot.gantt)
        finally:  # a full disk must not lose the result
            if arguments.json:
                print(json.dumps(document(result)))
            else:
                terminal.schedule(result)
    return _status(result)


def _own_order(problem: smtwt.Problem, text: str | None) -> list[int]:
    if text is None:
        return list(range(len(problem)))
    numbers = {str(name): job for job, name in enumerate(job_names(problem))}
    names = [name.strip() for name in text.split(",")]
    for name in names:
        if name not in numbers:
            raise ValueError("--order: " + unknown("job", name, numbers).partition(" Valid:")[0])
    for name in numbers.keys() - set(names):
        raise ValueError(f"--order must name every job once, and lacks {name!r}")
    return [numbers[name] for name in names]


def evaluate(arguments: Namespace) -> int:
    problem = _read(arguments)
    own = smtwt.evaluate(problem, _own_order(problem, arguments.order))
    best = _search(problem, "auto", arguments, initial=own.sequence)
    saving = own.cost - best.cost
    _save(arguments, own, plot.gantt)
    if arguments.json:
        print(json.dumps({**document(own), "saving": saving, "best": document(best)}))
    else:
        terminal.schedule(own, "Your order: ")
        print(f"\nThe best found: {best._headline()}")
        print(
            f"It saves {number(saving)} ({saving / own.cost:.1%})."
            if saving
            else "It saves nothing."
        )
    return _status(best)


def compare(arguments: Namespace) -> int:
    names = [name.strip() for text in arguments.methods for name in text.split(",") if name]
    solvers = [make_solver(name, {}) for name in names or [""]]
    problem, results = _read(arguments), []
    for solver in solvers:
        solver._check_form(problem)
    for solver in solvers:
        results.append(_search(problem, solver, arguments))
        if _status(results[-1]):
            break
    _save(arguments, results, plot.convergence)
    if arguments.json:
        facts = "method", "cost", "optimal", "lower_bound", "runtime", "stop_reason"
        print(json.dumps({"results": [{k: getattr(each, k) for k in facts} for each in results]}))
    else:
        terminal.comparison(results)
    return _status(results[-1])


def generate(arguments: Namespace) -> int:
    problem = smtwt.generate(arguments.n, **given(arguments, RECIPE))
    if arguments.output:
        smtwt.write(problem, arguments.output)
    elif problem.setup is not None:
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
