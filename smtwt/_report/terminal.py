"""What the command prints. Rich draws on a terminal, and a pipe gets plain text."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from .._base.text import cell, number, printable, table
from .._data.columns import rows_of
from .._data.infeasible import Infeasible
from .._data.problem import Problem, job_names, job_table
from .._data.result import Progress, Result
from .._data.schedule import Schedule, plan

FIRST = 5  # rows that `check` shows
ON_A_SCREEN = 200  # rows
_SHOWN = "job", "start", "end", "due", "tardiness", "earliness", "cost", "setup", "paused"


def notes(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line), file=sys.stderr)


def _routine(problem: Problem) -> list[str]:
    return [note for note in problem.notes if note not in problem.doubts]


def _doubts(problem: Problem) -> list[str]:
    return [f"Doubt: {doubt}" for doubt in problem.doubts]


def reading(problem: Problem) -> None:
    """What was understood, in one paragraph, and then each doubt."""
    notes(filter(None, [" ".join(_routine(problem)), *_doubts(problem)]))


def recall_doubts(problem: Problem) -> None:
    """On a screen, the plan has pushed them out of sight."""
    if problem.doubts and sys.stdout.isatty():
        print(
            f"\nThis plan rests on {len(problem.doubts)} doubt(s) about the file, listed above it."
        )


def check(problems: list[Problem], roles: list[tuple[str, str, str]]) -> None:
    if roles:
        rows = [["meaning", "column", "unit"], *([printable(x) for x in each] for each in roles)]
        print(table(rows, flush_left=3), end="\n\n")
    for problem in problems:
        own = {
            x: each[:FIRST]
            for x, each in job_table(problem).items()
            if x not in (problem.extra or ())
        }
        lead = "" if problem.machine is None else f"{printable(problem.machine)}: "
        print(
            f"{lead}{len(problem)} orders"
            + f", of which the first {FIRST}" * (len(problem) > FIRST)
        )
        print(table(rows_of(own)), end="\n\n")
    for line in _routine(problems[0])[bool(roles) :] + (_doubts(problems[0]) or ["No doubts."]):
        print(printable(line))


@contextmanager
def progress(limit: float | None, wanted: bool) -> Iterator[Callable[[Progress], None] | None]:
    """A callback that keeps a line on a terminal up to date."""
    if not (wanted and sys.stderr.isatty()):
        yield None
        return
    from rich import progress as bars
    from rich.console import Console

    columns = bars.SpinnerColumn(), bars.TimeElapsedColumn(), bars.TextColumn("{task.description}")
    with bars.Progress(*columns, console=Console(stderr=True), transient=True) as line:
        lead = "" if limit is None else f"of {limit:g} s  "
        task = line.add_task(lead, total=None)

        def show(step: Progress) -> None:
            bound = f", at least {cell(step.lower_bound)}" if step.lower_bound else ""
            line.update(task, description=f"{lead}best {cell(step.cost)}{bound}  (Ctrl-C keeps it)")

        yield show


def _print_table(rows: list[list[str]], highlight: Callable[[list[str]], bool], style: str) -> None:
    if not sys.stdout.isatty():
        print(table(rows))
        return
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    drawn = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for place, heading in enumerate(rows[0]):
        drawn.add_column(Text(heading), justify="right" if place else "left", overflow="fold")
    for row in rows[1:]:
        drawn.add_row(*map(Text, row), style=style if highlight(row) else None)
    Console().print(drawn)


def schedule(item: Schedule, lead: str = "") -> None:
    late = [job for job in item.sequence.tolist() if item.tardiness[job] > 0]
    print(lead + item._headline())
    stopped = isinstance(item, Result) and item.stop_reason not in ("optimal", "finished")
    if isinstance(item, Result) and stopped and not item.violations:
        print(f"Stopped by: {item.stop_reason.replace('_', ' ')}")
    if late:
        more = f", and {len(late) - 20} more" if len(late) > 20 else ""
        print(f"Late: {', '.join(map(cell, job_names(item.problem)[late[:20]].tolist()))}{more}")
    print()
    columns = {name: values for name, values in plan(item).items() if name in _SHOWN}
    rows = rows_of(columns, ON_A_SCREEN if sys.stdout.isatty() else None)
    _print_table(rows, lambda row: row[4] not in ("0", ""), "red")
    if len(rows) <= len(item.problem):
        print("--output FILE saves every row.")


def infeasible(error: Infeasible) -> None:
    if error.proved:
        print("It is proved that no plan keeps these rules.")
    if error.result is not None:
        broken = error.result.violations
        print(*(f"Broken: {printable(each)}" for each in broken[:20]), sep="\n")
        print(f"And {len(broken) - 20} more.\n" * (len(broken) > 20))
        schedule(error.result)


def plans(results: list[Result]) -> None:
    """A plan for each machine, and if there are several, their total."""
    for each in results:
        schedule(each)
        print(end="\n" * (len(results) > 1))
    if len(results) > 1:
        proof = (
            "proved optimal" if all(each.optimal for each in results) else "not all proved optimal"
        )
        print(
            f"All {len(results)} machines: cost {cell(sum(each.cost for each in results))}, {proof}"
        )


def comparison(results: list[Result]) -> None:
    best = min(result.cost for result in results)
    rows = [["method", "cost", "above the best", "proved", "seconds"]]
    for each in results:
        above = f"{each.cost / best - 1:.2%}" if best else number(each.cost)
        rows.append(
            [each.method, cell(each.cost), above, "yes" * each.optimal, f"{each.runtime:.3f}"]
        )
    _print_table(rows, lambda row: row[1] == cell(best), "green")
