"""What the command prints. A pipe gets every row as plain text, and a screen what fits it."""

import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from .._base.spoken import amount, counted
from .._base.text import cell, number, printable, table
from .._data.changes import Changes
from .._data.columns import rows_of
from .._data.infeasible import Infeasible
from .._data.job_table import job_names, job_table
from .._data.matching import as_plans
from .._data.problem import Problem
from .._data.result import Progress, Result, gap_text, joint_bound
from .._data.revision import reservation
from .._data.schedule import Schedule, plan
from . import screen
from .differences import Differences
from .figures import Figures

FIRST = 5  # rows that `check` shows
MOST_NAMED = 20  # of the late jobs, and of those that are left out
_SHOWN = (
    "job", "left out", "start", "end", "due", "tardiness", "earliness", "cost", "setup", "paused",
)  # fmt: skip


def notes(lines: Iterable[str]) -> None:
    for line in map(printable, lines):
        wraps = sys.stderr.isatty()
        print(
            textwrap.fill(line, screen.room(), break_long_words=False, break_on_hyphens=False)
            if wraps
            else line,
            file=sys.stderr,
        )


def _routine(problem: Problem) -> list[str]:
    return [note for note in problem.notes if note not in problem.doubts]


def _doubts(problem: Problem) -> list[str]:
    return [f"Doubt: {doubt}" for doubt in problem.doubts]


def reading(problem: Problem) -> None:
    """What was understood, in one paragraph, and then each doubt."""
    notes(filter(None, [" ".join(_routine(problem)), *_doubts(problem)]))


def check(problems: list[Problem], roles: list[tuple[str, str, str]]) -> None:
    if roles:
        rows = [["meaning", "column", "unit"], *([printable(x) for x in each] for each in roles)]
        print(table(rows, flush_left=3), end="\n\n")
    for problem in problems:
        own = {
            x: each[:FIRST] for x, each in job_table(problem).items() if x not in problem._carried
        }
        lead = "" if problem.machine is None else f"{printable(problem.machine)}: "
        print(
            f"{lead}{len(problem)} orders"
            + f", of which the first {FIRST}" * (len(problem) > FIRST)
        )
        _print_table(rows_of(own))
        print()
    for line in _routine(problems[0])[bool(roles) :] + (_doubts(problems[0]) or ["No doubts."]):
        paragraphs(printable(line))


@contextmanager
def progress(limit: float | None, wanted: bool) -> Iterator[Callable[[Progress], None] | None]:
    """A callback that keeps a line on a terminal up to date."""
    if not (wanted and sys.stderr.isatty()):
        yield None
        return
    from rich import progress as bars
    from rich.console import Console

    console = Console(stderr=True)
    spinner = bars.SpinnerColumn(
        "line" if console.options.ascii_only or console.legacy_windows else "dots"
    )
    columns = spinner, bars.TimeElapsedColumn(), bars.TextColumn("{task.description}")
    with bars.Progress(*columns, console=console, transient=True) as line:
        lead = "" if limit is None else f"of {limit:g} s  "
        task = line.add_task(lead, total=None)

        def show(step: Progress) -> None:
            bound = f", at least {amount(step.lower_bound)}" if step.lower_bound else ""
            line.update(
                task, description=f"{lead}best {amount(step.cost)}{bound}  (Ctrl-C keeps it)"
            )

        yield show


def _print_table(rows: list[list[str]], best: str | None = None) -> None:
    """The rows whose second cell is `best` stand out."""
    if sys.stdout.isatty():
        screen.show_table(rows, lambda number: "green" if rows[number][1] == best else None)
    else:
        print(table(rows))


def paragraphs(text: str) -> None:
    for line in text.splitlines():
        (screen.say if sys.stdout.isatty() else print)(line)


def _stop(item: Schedule) -> list[str]:
    if (
        not isinstance(item, Result)
        or item.stop_reason in ("optimal", "finished")
        or item.violations
    ):
        return []
    return [f"Stopped by: {item.stop_reason.replace('_', ' ')}"]


def _piped(item: Schedule, lead: str = "", changes: Sequence[str] = ()) -> None:
    late = [job for job in item.sequence.tolist() if item.tardiness[job] > 0]
    print(lead + item._headline(), *_stop(item), sep="\n")
    for title, jobs in ("Late", late), ("Left out", item.rejected.tolist()):
        if jobs:
            names = map(cell, job_names(item.problem)[jobs[:MOST_NAMED]].tolist())
            more = f", and {len(jobs) - MOST_NAMED} more" if len(jobs) > MOST_NAMED else ""
            print(f"{title}: {', '.join(names)}{more}")
    print(*changes, "", sep="\n")
    columns = plan(item)
    shown = {name: values for name, values in columns.items() if name in _SHOWN}
    if item._revision is not None:  # last, since it has spaces and blanks
        shown["change"] = columns["change"]
    print(table(rows_of(shown)))


def plans(items: Sequence[Schedule], everything: bool = False, lead: str = "") -> None:
    """A plan for each machine, and if there are several, their total."""
    if sys.stdout.isatty():
        return _on_screen(items, everything, lead)
    differences = Differences(items)
    changes = differences.sentences(None if everything else MOST_NAMED, cell)
    if len(items) == 1:
        return _piped(items[0], lead, changes)
    for each in items:
        _piped(each, lead)
        print()
    proved = all(isinstance(each, Result) and each.optimal for each in items)
    proof = "proved optimal for this split" if proved else "not all proved optimal"
    if joint := joint_bound(items):
        proof = f"{gap_text(*joint)} over all assignments"
    total = f"All {len(items)} machines: cost {cell(sum(each.cost for each in items))}, {proof}"
    total += reservation(len(differences.frozen), differences.stability_cost, cell)
    print(*changes, total, sep="\n")


def _on_screen(items: Sequence[Schedule], everything: bool, lead: str) -> None:
    figures, several = Figures(items), len(items) > 1
    for each in items:
        screen.say()
        if several:
            screen.say(printable(each.problem.machine or ""), "bold underline")
        screen.rows(each, everything)
    screen.summary(figures)
    lines = figures.differences.sentences(None if everything else screen.MOST_NAMED)
    lines += [each._headline(amount) for each in items if several]
    lines += dict.fromkeys(line for each in items for line in _stop(each))
    if doubts := figures.doubts and counted(len(figures.doubts), "doubt"):
        lines.append(f"This plan rests on {doubts} about the file, listed above it.")
    paragraphs("\n".join(lines))
    screen.say(lead + figures.headline(), "bold")


def infeasible(error: Infeasible, everything: bool) -> None:
    lines = ["It is proved that no plan keeps these rules."] * error.proved
    if error.result is None:
        return paragraphs("\n".join(lines))
    nearest = max(as_plans("result", error.result), key=lambda each: len(each.violations))
    broken = error.result.violations
    lines += [f"Broken: {printable(each)}" for each in broken[:20]]
    lines += [f"And {len(broken) - 20} more."] * (len(broken) > 20)
    if sys.stdout.isatty():
        screen.rows(nearest, everything)
        paragraphs("\n".join(lines))
        screen.say(nearest._headline(amount), "bold")
    else:
        print(*lines, "", sep="\n")
        _piped(nearest)


def saving(own: Schedule, best: Result, everything: bool) -> None:
    figure, saved = amount if sys.stdout.isatty() else cell, own.cost - best.cost
    plans([own], everything, "Your order: ")
    told = f"It saves {figure(saved)} ({saved / own.cost:.1%})." if saved else "It saves nothing."
    paragraphs(f"\nThe best found: {best._headline(figure)}\n{told}")


def changes(found: Changes, titles: Sequence[str], everything: bool) -> None:
    for part in found._lines(titles, everything):
        print(part) if "\n" in part or not part else paragraphs(part)  # a table is not wrapped


def comparison(results: list[Result]) -> None:
    best = min(result.cost for result in results)
    rows = [["method", "cost", "above the best", "proved", "seconds"]]
    for each in results:
        above = f"{each.cost / best - 1:.2%}" if best else number(each.cost)
        rows.append(
            [each.method, cell(each.cost), above, "yes" * each.optimal, f"{each.runtime:.3f}"]
        )
    _print_table(rows, cell(best))
