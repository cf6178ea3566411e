"""What the commands share: reading, searching and saving."""

import json
import os
import signal
import threading
import warnings
from argparse import Namespace
from collections.abc import Callable, Container, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

import smtwt

from .._base.extras import require
from .._io import sources
from .._io.files import check_output, replacing
from .._io.settings import Purpose, Settings
from .._report import terminal
from .._report.writing import SUFFIXES
from .arguments import RUNNING, given, reading_options

INFEASIBLE, INTERRUPTED = 3, 130


def settings_of(
    arguments: Namespace, purpose: Purpose, only: Container[str] | None = None
) -> Settings:
    """From the flags, or from `only` some."""
    options = reading_options(arguments).items()
    settings = Settings.of({x: value for x, value in options if only is None or x in only})
    settings.for_command, settings.purpose = True, purpose
    settings.standing = settings.given.keys() & arguments.standing
    return settings


def check_outputs(arguments: Namespace, file: str) -> None:
    """Before anything is read. Of the inputs, only a previous plan may be written over."""
    tables = (*(arguments.shifts or ()), *(arguments.closed or ()), *(arguments.open or ()))
    named = file, arguments.setups, *tables
    inputs = [path for path in named if path and os.path.exists(path)]
    for paths, suffixes in (arguments.output, SUFFIXES), (arguments.plot, (".png", ".svg", ".pdf")):
        for path in paths or ():
            if os.path.exists(path) and any(os.path.samefile(path, each) for each in inputs):
                raise ValueError(f"{path} is the input, and will not be overwritten")
            check_output(path, suffixes)
    if arguments.plot:
        require("matplotlib", "plot", "Drawing").use("agg")


def read_problems(
    arguments: Namespace,
    several: bool = False,
    purpose: Purpose = Purpose.ORDERS,
    data: bytes | None = None,
) -> tuple[list[smtwt.Problem], Settings]:
    """One problem, or with `several` one for each machine. A bad output path is found first.

    `data` is the file's content, if that has been loaded already.
    """
    check_outputs(arguments, file := arguments.file)
    settings = settings_of(arguments, purpose)
    instances = sources.from_file(file, settings, data)
    if several and arguments.instance is None and instances[0][0].machine is not None:
        return [variants[0] for variants in instances], settings
    return [sources.single(instances, arguments.instance, file, settings)], settings


def print_json(content: dict[str, Any], problem: smtwt.Problem) -> None:
    routine = [note for note in problem.notes if note not in problem.doubts]
    print(json.dumps({**content, "notes": routine, "doubts": problem.doubts}))


def search(problem: smtwt.Problem, method: Any, arguments: Namespace, **more: Any) -> smtwt.Result:
    limits = given(arguments, RUNNING) | more
    return interruptible(partial(smtwt.solve, problem, method=method, **limits), arguments)


def interruptible(run: Callable[..., Any], arguments: Namespace) -> smtwt.Result:
    """Show its progress. After Ctrl-C, return the best plan so far if that keeps the rules."""
    with terminal.progress(arguments.time_limit, arguments.speaks) as callback:
        try:
            result: smtwt.Result = run(callback=callback)
        except smtwt.Interrupted as interruption:
            if (result := interruption.result).violations:
                raise
    return result


@contextmanager
def ctrl_c() -> Iterator[threading.Event]:
    """It ends the searches, and keeps what they have found."""
    pressed, former = threading.Event(), None
    if threading.current_thread() is threading.main_thread():
        former = signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        if former is not None:
            signal.signal(signal.SIGINT, former)


def status_of(result: smtwt.Result) -> int:
    return INTERRUPTED if result.stop_reason == "interrupted" else 0


def save(arguments: Namespace, item: Any, draw: Callable[[Any], Any]) -> None:
    for path in arguments.output or ():
        smtwt.write(item, path)
    for path in arguments.plot or ():
        with replacing(path) as draft, warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            figure = draw(item).figure
            figure.savefig(draft, dpi=150)
            require("matplotlib.pyplot", "plot", "Drawing").close(figure)
        terminal.notes(str(x.message) for x in caught if x.category is smtwt.InputWarning)
