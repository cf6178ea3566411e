"""A plan on a terminal: it fits the width, shows what matters, and ends with its headline."""

import codecs
import shutil
import sys
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from .._base.spoken import amount, counted, share
from .._base.text import cell, shortened, table, width
from .._data.job_table import job_names
from .._data.problem import voice_of
from .._data.schedule import Schedule, plan, row_order
from .differences import CHANGES, marked
from .families import Families
from .figures import Figures, dearest_late
from .left_out import dearest_left_out

WHOLE = 30  # rows, up to which all are shown
FIRST, DEAREST = 8, 12  # rows of a longer plan: those that run first, and the late that cost most
CHANGED = 8  # further rows: the first that differ from the previous plan
MOST_NAMED = 6  # orders, for each kind of difference
NAME_ROOM, TEXT_ROOM = 14, 10  # columns that a name, and any other text, is never cut below
GAP = 2
SPELT_OUT = "smtwt-spelt-out"  # what a stream does with a character that its encoding lacks
_MARKS = str.maketrans({"…": "~", "⋮": ":", "²": "^2"})


def _spelt_out(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end].translate(_MARKS)
    return lacking.encode("ascii", "backslashreplace").decode(), error.end


codecs.register_error(SPELT_OUT, _spelt_out)


class Column(NamedTuple):
    heading: str
    cells: list[str]
    rank: int = 0  # the highest goes first where there is no room, and 0 stays
    least: int = 0  # the width to which it may be cut, if it is text


def say(text: str = "", style: str | None = None) -> None:
    from rich.console import Console
    from rich.text import Text

    Console(width=room(), height=25).print(Text(text, style or ""))


def room() -> int:
    return max(shutil.get_terminal_size().columns, 20)


def fitted(columns: Sequence[Column], most: int) -> list[str]:
    """A heading and rows. Text is cut first, and then columns are left out."""
    encoding = sys.stdout.encoding or "utf-8"
    columns = [
        x._replace(cells=[text.encode(encoding, SPELT_OUT).decode(encoding) for text in x.cells])
        for x in columns
    ]
    full = {x.heading: max(map(width, [x.heading, *x.cells])) for x in columns}
    least = {x.heading: min(x.least or 10**9, full[x.heading]) for x in columns}

    def needed() -> int:
        return sum(least[x.heading] + GAP for x in columns) - GAP

    while needed() > most and (last := max(columns, key=lambda x: x.rank)).rank:
        columns.remove(last)
    texts = []
    for each in columns:
        size = least[each.heading] = max(
            min(full[each.heading], least[each.heading] + most - needed()),
            min(least[each.heading], 6) if each.least else least[each.heading],
        )
        own = [shortened(text, size) for text in (each.heading, *each.cells)]
        texts.append([x + " " * (size - width(x)) for x in own] if each.least else own)
    return [shortened(line, most) for line in table(list(zip(*texts, strict=True)), 0).splitlines()]


def show_table(rows: list[list[str]], style: Callable[[int], str | None]) -> None:
    """Any table, whose first column names its rows. `style` takes a row's number."""
    columns = [
        Column(heading, list(cells), place, 0 if place else NAME_ROOM)
        for place, (heading, *cells) in enumerate(zip(*rows, strict=True))
    ]
    for number, line in enumerate(fitted(columns, room())):
        say(line, style(number) if number else "bold")


def _chosen(item: Schedule, everything: bool) -> list[int]:
    """The positions to show."""
    count = len(item.sequence)
    if everything or count <= WHOLE:
        return list(range(count))
    changed = np.flatnonzero(marked(item, *CHANGES))[:CHANGED].tolist()
    return sorted({*range(FIRST), *dearest_late(item, DEAREST), *changed, count - 1})


def _columns(item: Schedule, places: list[int]) -> list[Column]:
    """For these rows of the plan's table."""
    problem, jobs, families = item.problem, row_order(item)[places].tolist(), Families([item])
    voice, values, running = voice_of(problem), plan(item), len(item.sequence)
    timed = [job for job, place in zip(jobs, places, strict=True) if place < running]
    others = len(jobs) - len(timed)

    def spoken(name: str, how: Callable[[float], str]) -> list[str]:
        return (
            [how(x) if x else "" for x in values[name][places].tolist()] if name in values else []
        )

    due = ["" if np.isnan(problem.d[x]) else voice.moment(problem.d[x], True) for x in jobs]
    names = [families.names[families.of_rows[0][place]] for place in places] * families.known
    starts = [voice.moment(item.start[job]) for job in timed]
    ends = [voice.moment(item.completion[job], True, item.start[job]) for job in timed]
    costs = spoken("cost", amount)
    costs[len(timed) :] = [each or "0" for each in costs[len(timed) :]]
    changes = list(map(cell, values["change"][places])) if item._revision else []
    columns = [
        Column("#", [f"{place + 1:,}" if place < running else "" for place in places], 6),
        Column("job", list(map(cell, job_names(problem)[jobs].tolist())), 0, NAME_ROOM),
        Column("change", changes, 1, max(map(len, [*changes, "change"]))),
        Column("family", names, 5, TEXT_ROOM),
        Column("setup", spoken("setup", voice.work), 7),
        Column("start", starts + ["left out"] * others),
        Column("takes", spoken("duration", voice.work), 8),
        Column("end", ends + [""] * others, 3),
        Column("due", due, 2),
        Column("late by" + " (working)" * (not voice.by_clock), spoken("tardiness", voice.late), 1),
        Column("early by", spoken("earliness", voice.late), 9),
        Column("cost", costs, 1 if others else 4),
    ]
    return [each for each in columns if any(each.cells) or each.heading == "job"]


def rows(item: Schedule, everything: bool) -> None:
    if not len(item.problem):
        return
    places, running = _chosen(item, everything), len(item.sequence)
    others = dearest_left_out(item, len(item.problem) if everything else WHOLE)
    others = others[:DEAREST] if len(others) < len(item.rejected) else others
    last_rows = (running + np.searchsorted(item.rejected, others)).tolist()
    heading, *lines = fitted(_columns(item, places + last_rows), room())
    say(heading, "bold")
    late = item.tardiness[item.sequence[places]] > 0
    for line, place, before, is_late in zip(lines, places, [-1, *places], late, strict=False):
        if place > before + 1:
            say(f"  ⋮ {place - before - 1:,} more", "dim")
        say(line, "red" if is_late else None)
    for line in lines[len(places) :]:
        say(line, "yellow")
    if more := len(item.rejected) - len(others):
        say(f"  ⋮ {more:,} more left out", "dim")
    if len(places) < running or more:
        reasons = "late or left out" if others else "late"
        first = "run first, have changed" if marked(item, *CHANGES).any() else "run first"
        say(f"These {first}, or cost most by being {reasons}. --all shows every job.", "dim")
    say()


def summary(figures: Figures) -> None:
    """What stands above the headline."""
    if figures.running:
        _on_the_machine(figures)
    if figures.left_out:
        cost = amount(figures.parts.get("rejections", 0))
        hint = "" if figures.violations else " To see what taking one costs: smtwt explain FILE JOB"
        say(f"Leaving out {counted(figures.left_out, 'job')} costs {cost}.{hint}")


def _on_the_machine(figures: Figures) -> None:
    voice, use = figures.voice, figures.use
    changes = f", and {voice.work(use.setups)} go to {counted(figures.changes, 'changeover')}"
    runs = (
        "The machine runs {} of its" if len(figures.plans) == 1 else "The machines run {} of their"
    )
    runs = (
        f"{runs.format(share(use.work, figures.open))} open time{changes * bool(figures.changes)}"
    )
    say(f"All is done {voice.at(figures.last, True)}. {runs}.")
    if figures.late and not figures.violations:
        worst = voice.late(figures.longest)
        say(
            f"The latest job is {worst} late{voice.of_lateness}. To see why: smtwt explain FILE JOB"
        )
