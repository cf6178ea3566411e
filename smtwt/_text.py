"""Numbers and tables as plain text."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._schedule import Schedule


def number(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.10g}"


def table(rows: Sequence[Sequence[str]]) -> str:
    """The first column flush left, the others flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip()
        for row in rows
    )


def schedule_table(schedule: "Schedule", most: int | None = None) -> str:
    """A row for each job in running order, or for the first and last if there are over `most`."""
    problem, jobs = schedule.problem, schedule.sequence
    columns = {
        "start": schedule.start,
        "end": schedule.completion,
        "due": problem.d,
        "late by": schedule.tardiness,
        "weight": problem.w,
    }

    def row(job: int) -> list[str]:
        name = str(job) if problem.names is None else problem.names[job]
        return [name, *(number(values[job].item()) for values in columns.values())]

    if most is None or len(jobs) <= most:
        body = list(map(row, jobs))
    else:
        gap = ["..."] + [""] * len(columns)
        body = [*map(row, jobs[: most // 2]), gap, *map(row, jobs[-(most // 2) :])]
    return table([["job", *columns], *body])
