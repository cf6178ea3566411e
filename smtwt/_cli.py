"""The `smtwt` command."""

import argparse
import os
import sys
from collections.abc import Sequence

from . import Interrupted, __version__, methods, read, solve
from ._text import schedule_table


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="smtwt", description="Find the cheapest order for jobs on one machine."
    )
    parser.add_argument("--version", action="version", version=f"smtwt {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    add = commands.add_parser("solve", help="schedule the jobs in a file").add_argument
    add("file", help="a CSV with duration, weight and due columns, or a benchmark file")
    add("--method", default="auto", help=f"one of {', '.join(methods())} (default: auto)")
    add("--time-limit", type=float, metavar="SECONDS", help="search for this long")
    add("--seed", type=int, default=0, help="for the search's random choices (default: 0)")
    add("--instance", type=int, metavar="K", help="which problem of a file with several, from 1")
    return parser


def _solve(arguments: argparse.Namespace) -> int:
    problem, status = read(arguments.file, instance=arguments.instance), 0
    try:
        result = solve(
            problem, method=arguments.method, time_limit=arguments.time_limit, seed=arguments.seed
        )
    except Interrupted as interruption:
        result, status = interruption.result, 130
    print(f"{result._headline()}\n\n{schedule_table(result)}", flush=True)
    return status


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        return _solve(arguments)
    except BrokenPipeError:  # whoever read the output has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        print(f"smtwt: {error.filename or 'output'}: {error.strerror}", file=sys.stderr)
    except (ValueError, TypeError, MemoryError) as error:
        print(f"smtwt: {error}", file=sys.stderr)
    return 1
