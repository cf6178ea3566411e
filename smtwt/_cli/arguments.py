"""The command's flags."""

import argparse
import dataclasses
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import Any

from .. import __version__, generate, methods
from .._base.checks import unknown
from .._base.clock import moment
from .._io.cells.numbers import seconds_of
from .._io.settings import Settings

RUNNING = "time_limit", "max_iterations", "target", "seed", "threads"
STEADYING = "freeze", "stability"
RECIPE = tuple(generate.__kwdefaults__ or ())
_SHARES = {
    "deadline": "jobs with a hard deadline",
    "fixed": "jobs with a fixed start",
    "precedence": "jobs with a predecessor",
    "unpausable": "jobs that may not pause",
    "optional": "jobs that may be left out",
    "contract": "jobs with a grace period, a penalty step and a cap",
    "curve": "jobs with a cost curve",
    "delay": "precedences with a delay",
    "forbidden": "changes that are forbidden",
}


def method_options() -> dict[str, Any]:
    """Every method's own options, each with its default in some method."""
    kinds: list[Any] = list(methods().values())
    return {item.name: item.default for kind in kinds for item in dataclasses.fields(kind)}


def _value(text: str) -> object:
    for kind in int, float:
        try:
            return kind(text)
        except ValueError:
            pass
    return {"true": True, "false": False}.get(text.lower(), text)


def time_or_date(text: str) -> float | timedelta | date:
    """A number in the problem's unit, a length of time such as 8h, a day, or a date and time."""
    with suppress(ValueError):
        if math.isfinite(float(text)):
            return float(text)
    with suppress(ValueError, OverflowError):
        if (seconds := seconds_of(text)) >= 0:
            return timedelta(seconds=seconds)
        return moment("", text) if ":" in text or "now" in text else moment("", text).date()
    raise argparse.ArgumentTypeError(f"expected such as 8h or 2027-03-02T14:00, got {text!r}")


def _mapping(text: str) -> tuple[str, str | None]:
    name, sign, value = text.partition("=")
    if not sign:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, such as w=Cost, got {text!r}")
    return name.strip(), value or None


def _weights(text: str) -> list[tuple[str, float]]:
    try:
        return [(word, float(weight or "")) for word, weight in map(_mapping, text.split(","))]
    except (ValueError, argparse.ArgumentTypeError):
        raise argparse.ArgumentTypeError(f"expected such as High=5,Low=1, got {text!r}") from None


def _rows(text: str) -> list[int]:
    try:
        return list(map(int, text.split(",")))
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected numbers, such as 7,12, got {text!r}") from None


def _add_costs(add: Callable[..., object]) -> None:
    add("--late-penalty", type=float, metavar="COST", help="paid once for each late order")
    add("--setup-cost", type=float, metavar="COST", help="of a unit of setup time")
    add("--makespan-weight", type=float, metavar="COST", help="of a unit of time until all is done")
    add("--max-tardiness-weight", type=float, metavar="COST",
        help="of a unit of the largest tardiness")  # fmt: skip
    add("--setup-before-release", action=argparse.BooleanOptionalAction,
        help="may a setup begin before its order's release? (default: yes)")  # fmt: skip


def _add_reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="orders as CSV, Markdown, a workbook or JSON; or a benchmark")
    add = parser.add_argument_group("reading").add_argument
    add("--settings", metavar="FILE", help="flags from a TOML file; those that are typed go first")
    add("--start", metavar="DATE", help="when the machine is free: now, or 2027-03-01T08:00")
    add("--unit", help="of all that names none: seconds, minutes, hours, days or weeks")
    add("--setups", metavar="FILE|SHEET", help="setup times, as a matrix or from, to, time rows")
    add("--after", action="append", metavar="JOB|FAMILY", help="what the machine is set up for")
    add("--running", action="append", metavar="JOB", help="what is on the machine, and goes first")
    add("--machine", metavar="NAME", help="plan this machine's orders alone")
    add("--priorities", type=_weights, action="extend", default=[], metavar="WORD=WEIGHT,...",
        help="what each priority costs when late, such as High=5,Low=1")  # fmt: skip
    add("--sheet", help="the sheet with the orders")
    add = parser.add_argument_group("the shop").add_argument
    add("--shifts", action="append", metavar="HOURS|SHEET|FILE",
        help="such as 'Mon-Fri 06:00-14:00 14:30-22:00'")  # fmt: skip
    add("--closed", action="append", metavar="DAYS|SHEET|FILE",
        help="such as 2027-03-26,2027-12-24..2027-12-31")  # fmt: skip
    add("--open", action="append", metavar="HOURS|SHEET|FILE",
        help="extra hours, such as '2027-03-06 06:00-14:00'")  # fmt: skip
    add("--lateness", metavar="clock|working", help="the time that counts (default: clock)")
    add("--pausable", action=argparse.BooleanOptionalAction, help="may orders stop for breaks?")
    _add_costs(add)
    add("--rejection-cost", type=float, metavar="COST", help="at which an order may be left out")
    add("--grace", type=_value, metavar="TIME", help="of lateness that costs nothing, such as 2d")
    add("--late-step", type=_value, metavar="TIME", help="pay for each one begun, such as 1d")
    add("--late-cap", type=float, metavar="COST", help="the most that a late order pays")
    add = parser.add_argument_group("settling doubts (`smtwt check FILE` shows them)").add_argument
    add("--column", type=_mapping, action="append", default=[], metavar="MEANING=HEADING",
        help="such as w=Cost, or status= for none; may be repeated")  # fmt: skip
    add(
        "--carry",
        action="append",
        metavar="HEADING",
        help="a column that has no meaning for the plan",
    )
    add("--unit-of", type=_mapping, action="append", default=[], metavar="COLUMN=UNIT",
        help="such as p=days, p=8h or setups=minutes")  # fmt: skip
    add("--done", action="append", metavar="STATUS", help="one that needs no machine time")
    add("--skip-rows", type=_rows, action="extend", metavar="N,...", help="rows to leave out")
    add(
        "--keep-rows",
        type=_rows,
        action="extend",
        metavar="N,...",
        help="orders that look like totals",
    )
    add("--hidden", metavar="plan|skip", help="what to do with hidden rows")
    add("--follow", metavar="starts|rows", help="what gives a saved plan's order (default: starts)")
    add("--headings", metavar="A,B,...", help="for a table without a header, such as job,p,w,d")
    add("--decimal", metavar=".|,", help="the decimal mark")
    add("--date-order", metavar="dmy|mdy|ymd", help="the order of day, month and year")
    add("--charset", help="the encoding of a text file")
    add = parser.add_argument_group("benchmark files").add_argument
    add("--instance", type=int, metavar="K", help="which problem of a file with several, from 1")
    add("--jobs", type=int, metavar="N", help="the size of an OR-Library file's instances")
    add("--h", type=float, help="the common due date, as a share of the total duration")


def _add_previous(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("from one day to the next").add_argument
    add("--previous", metavar="PLAN", help="a saved plan, whose settings and order are kept")
    add("--freeze", type=time_or_date, metavar="TIME|DATE",
        help="its orders that start before then go first, as they were; such as 8h")  # fmt: skip
    add("--stability", type=float, metavar="SHARE",
        help="of the cost, which may be given up to move fewer orders (default: 0.01)")  # fmt: skip


def _add_new_job(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the new order")
    add = group.add_mutually_exclusive_group(required=True).add_argument
    add("--duration", type=time_or_date, metavar="TIME", help="such as 6h")
    add("--quantity", type=float, metavar="N", help="at the rate of the family's other orders")
    add = group.add_argument
    add("--family", help="for its setups and its rate")
    add("--name", help="default: new order")
    add("--weight", type=float, metavar="COST", help="of a unit of lateness (default: the median)")
    add("--release", type=time_or_date, metavar="TIME|DATE", help="when it can start")
    add("--by", type=time_or_date, metavar="TIME|DATE", help="say what it costs to have it by then")
    add("--freeze", type=time_or_date, metavar="TIME|DATE",
        help="orders that start before then go first (default: as in the plan)")  # fmt: skip


def _add_running(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("searching").add_argument
    add("--time-limit", type=float, metavar="SECONDS", help="search for this long")
    add("--max-iterations", type=int, metavar="N")
    add("--target", type=float, metavar="COST", help="stop at this cost")
    add("--seed", type=int, default=0, help="for the search's random choices (default: 0)")
    add("--threads", type=int, default=1, metavar="N")


def _add_results(parser: argparse.ArgumentParser, output: bool, picture: str) -> None:
    add = parser.add_argument_group("results", "each file's flag may be repeated").add_argument
    if output:
        add("--output", "-o", action="append", metavar="FILE",
            help="save the plan as .html, .xlsx, .csv, .tsv or .json")  # fmt: skip
        add("--all", action="store_true", help="show long lists of jobs whole")
    add("--plot", action="append", metavar="FILE", help=f"draw {picture} as .png, .svg or .pdf")
    add("--json", action="store_true", help="print one JSON object and nothing else")


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="smtwt", description="Find the cheapest order for jobs on one machine."
    )
    parser.add_argument("--version", action="version", version=f"smtwt {__version__}")
    parser.set_defaults(speaks=True, output=None, plot=None, all=False, settings=None)
    commands = parser.add_subparsers(dest="command", required=True)
    parser.set_defaults(parsers=commands.choices.values(), standing=frozenset())

    def command(name: str, text: str, reads: bool = True) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        added.set_defaults(parser=added)
        if reads:
            _add_reading(added)
            _add_running(added)
        return added

    solve = command("solve", "schedule the jobs in a file")
    solve.add_argument(
        "--method", default="auto", help="`smtwt methods` lists them, and each one's own flags"
    )
    solve.add_argument("--mpi", action="store_true", help="search on every rank of mpiexec")
    for name, default in method_options().items():
        flag, hidden = "--" + name.replace("_", "-"), argparse.SUPPRESS
        if isinstance(default, bool):
            solve.add_argument(flag, action=argparse.BooleanOptionalAction, help=hidden)
        else:
            solve.add_argument(flag, type=_value, help=hidden)
    _add_previous(solve)
    _add_results(solve, True, "a Gantt chart")

    show = command("show", "show a saved plan, or convert it, without solving", reads=False)
    _add_reading(show)
    _add_results(show, True, "a Gantt chart")

    check = command("check", "show how a file is read, without solving it", reads=False)
    _add_reading(check)
    _add_previous(check)
    check.add_argument("--json", action="store_true", help="print one JSON object and nothing else")

    evaluate = command("evaluate", "cost your own order, and see what the best one would save")
    add = evaluate.add_mutually_exclusive_group().add_argument
    add("--order", metavar="A,B,...",
        help="job names or numbers, less any to leave out (default: the file's order)")  # fmt: skip
    add("--move", metavar="JOB", help="say what it costs to move this order, and who slips")
    add = evaluate.add_mutually_exclusive_group().add_argument
    add("--before", metavar="JOB", help="where it moves to")
    add("--first", action="store_true", help="it moves to the front")
    add("--last", action="store_true", help="it moves to the end")
    _add_results(evaluate, True, "your order")

    explain = command("explain", "say why a job is late or left out, and what would change that")
    explain.add_argument("job", help="its name, or its number if the jobs have no names")
    _add_results(explain, True, "the plan that has it on time, or takes it")

    quote = command("quote", "say what date a new order can be promised, and what another costs")
    _add_new_job(quote)
    _add_results(quote, True, "the plan with the new order")

    add = command("diff", "set two saved plans side by side", reads=False).add_argument
    add("old", help="a saved plan")
    add("new", help="another")
    add("--machine", metavar="NAME", help="compare this machine's plans alone")
    add("--follow", metavar="starts|rows", help="what gives a plan's order (default: starts)")
    add("--all", action="store_true", help="show long lists of jobs whole")
    add("--json", action="store_true", help="print one JSON object and nothing else")

    compare = command("compare", "run several methods and set them side by side")
    compare.add_argument("--methods", nargs="+", default=["edd,wspt,au,sa,ts,ga,ils,auto"])
    _add_results(compare, False, "cost over time")

    add = command("generate", "draw a random problem", reads=False).add_argument
    add("n", type=int, help="the number of jobs")
    for name in "tardiness-factor", "due-date-range", "setup-severity", "release-range":
        add(f"--{name}", type=float, metavar="SHARE")
    add("--families", type=int, metavar="K")
    add("--earliness", action="store_true")
    add("--shifts", action="store_true", help="two a day, for five days of seven")
    for name, whose in _SHARES.items():
        add(f"--{name}-share", type=float, metavar="SHARE", help=f"of {whose}")
    _add_costs(add)
    add("--recipe", metavar="potts|jeong")
    add("--seed", type=int)
    add(
        "--output",
        "-o",
        action="append",
        metavar="FILE",
        help="default: CSV on standard output, JSON with setups or shifts",
    )

    command("methods", "list the methods and their options", reads=False)
    return parser


def parse(argv: Sequence[str]) -> argparse.Namespace:
    parser = build_parser()
    arguments, rest = parser.parse_known_args(argv)
    if rest:
        flags = [flag for action in arguments.parser._actions for flag in action.option_strings]
        arguments.parser.error(unknown("argument", rest[0], flags, listed=False))
    return arguments


def reading_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keywords of `read`."""
    flags = {"columns": "column", "unit_of": "unit_of", "priorities": "priorities"}
    pairs = {name: getattr(arguments, flag, ()) for name, flag in flags.items()}
    single = [item.name for item in dataclasses.fields(Settings) if item.name not in pairs]
    return given(arguments, single) | {name: dict(each) for name, each in pairs.items()}


def given(arguments: argparse.Namespace, names: Any) -> dict[str, Any]:
    return {x: value for x in names if (value := getattr(arguments, x, None)) is not None}
