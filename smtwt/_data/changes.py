"""What differs between two plans."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._base.spoken import amount
from .._base.text import as_paragraphs, cell, shortened, table
from .._core.base.rising import in_old_order
from .._core.base.types import Flags
from .families import palette_places
from .job_table import job_names
from .matching import ELSEWHERE, Key, Matching, Past, as_plans, past_of
from .problem import voice_of
from .revision import Revision
from .schedule import Schedule

MOST_LISTED = 12  # names in a line, and late orders in the table
LONGEST_NAME = 30
LISTS = {
    "added": "New",
    "removed": "Gone",
    "moved": "Moved",
    "newly_late": "Newly late",
    "no_longer_late": "No longer late",
}
Name = str | int


@dataclass(frozen=True, kw_only=True, repr=False)
class Changes:
    """What `changes` finds. Printed, it sets the two plans side by side.

    Each list holds names, or numbers where the jobs have no names, in running order. A job that
    a plan leaves out does not stand in it.

    Attributes
    ----------
    added, removed : list
        The jobs that stand only in the new plan, and only in the old.
    moved : list
        The fewest jobs without which the two plans are in the same order, and those that have
        changed their machine.
    newly_late, no_longer_late : list
        Of the jobs that stand in both plans.
    old_cost, new_cost : int or float
    """

    added: list[Name]
    removed: list[Name]
    moved: list[Name]
    newly_late: list[Name]
    no_longer_late: list[Name]
    old_cost: int | float
    new_cost: int | float
    _sides: tuple[list[Schedule], list[Schedule]] = field(compare=False)

    def _late_orders(self) -> list[tuple[Name, list[tuple[Schedule, int] | None]]]:
        """Each that is late in either plan, with its plan and number on each side."""
        matching = _matching(*self._sides)
        places: dict[Key, list[tuple[Schedule, int] | None]] = {}
        for side, keys in (1, matching.new_keys), (0, matching.old_keys):
            for plan, own in zip(self._sides[side], keys, strict=True):
                for job in (*plan.sequence.tolist(), *plan.rejected.tolist()):
                    places.setdefault(own[job], [None, None])[side] = plan, job
        late = (
            (key[1], pair)
            for key, pair in places.items()
            if any(each and each[0].tardiness[each[1]] > 0 for each in pair)
        )
        return sorted(late, key=lambda row: _state(row[1][0]) == _state(row[1][1]))

    def _lines(self, titles: Sequence[str] = ("old", "new"), everything: bool = False) -> list[str]:
        most = None if everything else MOST_LISTED
        lines = [table([["", *titles, "change"], *self._totals()]), ""]
        for name, title in LISTS.items():
            if names := getattr(self, name):
                lines.append(f"{title} ({len(names):,}): {listed(names, most)}")
        if not (self.added or self.removed or self.moved):
            lines.append("The jobs and their order are the same.")
        if late := self._late_orders():
            rows = [[shortened(cell(x), LONGEST_NAME), *map(_state, y)] for x, y in late[:most]]
            lines += ["", table([["late orders", *titles], *rows])]
            if len(late) > len(rows):
                lines.append(f"and {len(late) - len(rows):,} more")
        return lines

    def _totals(self) -> list[list[str]]:
        totals: dict[str, list[float]] = {
            "cost": [self.old_cost, self.new_cost],
            "orders": [sum(len(x.sequence) for x in side) for side in self._sides],
            "late": [sum(int(np.count_nonzero(x.tardiness)) for x in side) for side in self._sides],
            "left out": [sum(len(x.rejected) for x in side) for side in self._sides],
        }
        return [
            [title, amount(old), amount(new), signed(new - old, max(old, new))]
            for title, (old, new) in totals.items()
            if old or new or title != "left out"
        ]

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def __repr__(self) -> str:
        counts = (f"{len(getattr(self, x)):,} {x.replace('_', ' ')}" for x in LISTS)
        return f"<Changes: {', '.join(counts)}>"

    def _repr_html_(self) -> str:
        return f'<div style="font-family: monospace">{as_paragraphs(self._lines())}</div>'


def listed(names: Sequence[Name], most: int | None) -> str:
    more = f", and {len(names) - most:,} more" if most and len(names) > most else ""
    return ", ".join(map(cell, names[:most])) + more


def signed(change: float, size: float) -> str:
    """`size` tells a change from noise."""
    return "0" if abs(change) <= 1e-9 * size else "+-"[bool(change < 0)] + amount(abs(change))


def _state(place: tuple[Schedule, int] | None) -> str:
    if place is None:
        return "-"
    plan, job = place
    if np.isnan(plan.start[job]):
        return "left out"
    late = plan.tardiness[job].item()
    return f"{voice_of(plan.problem).late(late)} late" if late else "on time"


def changes(old: Any, new: Any) -> Changes:
    """Compare two plans, or two lists of several machines' plans.

    Jobs are matched by name, or by position where neither plan has names.

    Examples
    --------
    >>> from smtwt import Problem, evaluate
    >>> jobs = Problem([3, 1, 2], 1, [4, 2, 3], names=["A", "B", "C"])
    >>> found = changes(evaluate(jobs, ["B", "C", "A"]), evaluate(jobs, ["A", "B", "C"]))
    >>> found.moved, found.newly_late, found.no_longer_late
    (['A'], ['B', 'C'], ['A'])
    """
    olds, news = as_plans("old", old), as_plans("new", new)
    found = revisions(_matching(olds, news), news)
    names = [job_names(each.problem).tolist() for each in news]
    lists = {
        name: [own[job] for own, x in zip(names, found, strict=True) for job in getattr(x, name)]
        for name in LISTS
        if name != "removed"
    }
    return Changes(
        **lists,
        removed=[name for each in found for name in each.removed],
        old_cost=sum(each.cost for each in olds),
        new_cost=sum(each.cost for each in news),
        _sides=(olds, news),
    )


def _matching(olds: Sequence[Schedule], news: Sequence[Schedule]) -> Matching:
    return Matching(olds, [each.problem for each in news], ("the old plan", "the new plan"))


def revisions(matching: Matching, plans: Sequence[Schedule]) -> list[Revision]:
    """For the plans of the matching's problems. The first has the jobs that are gone."""
    keys = zip(plans, matching.new_keys, strict=True)
    running = {own[job] for plan, own in keys for job in plan.sequence.tolist()}
    removed: list[Name] = []
    for old, own in zip(matching.plans, matching.old_keys, strict=True):
        names = job_names(old.problem).tolist()
        removed += [names[job] for job in old.sequence.tolist() if own[job] not in running]
    palette = palette_places(matching.plans)
    return [
        revision_of(plan, matching.past(index))._replace(
            removed=() if index else tuple(removed), palette=palette
        )
        for index, plan in enumerate(plans)
    ]


def revision_of(plan: Schedule, past: Past) -> Revision:
    """What becomes of its own jobs."""
    order = plan.sequence
    rank, was_late, late = past.rank[order], past.late[order], plan.tardiness[order] > 0
    in_both = (rank >= 0) | (rank == ELSEWHERE)
    flags: dict[str, Flags] = {
        "added": ~in_both,
        "moved": in_both & ~in_old_order(rank),
        "newly_late": in_both & late & ~was_late,
        "no_longer_late": in_both & was_late & ~late,
    }
    jobs: dict[str, Any] = {name: tuple(order[each].tolist()) for name, each in flags.items()}
    return Revision(**jobs)


def amended(
    old: Schedule,
    new: Schedule,
    frozen: Sequence[int] = (),
    moved: int | None = None,
    freeze: float | None = None,
) -> Schedule:
    """Like `revised`, for a plan of the same jobs by their numbers, and perhaps of more.

    If two neighbours have changed places, `moved` says which of them was moved. The jobs are
    frozen until `freeze`, or else for as long as in the old plan.
    """
    if freeze is None and frozen and old._revision:
        freeze = old._revision.freeze
    gone = old.sequence[np.isin(old.sequence, new.rejected)]
    revision = revision_of(new, past_of(old, len(new.problem)))._replace(
        removed=tuple(job_names(old.problem)[gone].tolist()),
        frozen=tuple(frozen),
        freeze=freeze,
        palette=palette_places([old]),
    )
    if moved is not None and revision.moved:
        revision = revision._replace(moved=(moved,))
    return new._revised(revision)


def revised(olds: Sequence[Schedule], news: Sequence[Schedule]) -> Sequence[Schedule]:
    """Let new plans, which nobody holds yet, remember how they differ from the old ones."""
    for plan, revision in zip(news, revisions(_matching(olds, news), news), strict=True):
        plan._revised(revision)
    return news


def forget_if_unchanged(olds: Sequence[Schedule], news: Sequence[Schedule]) -> None:
    """A first plan that is solved again, and comes out the same, is still a first plan."""
    first = all(plan._revision is None for plan in olds)
    lists = (getattr(x._revision, name, ()) for x in news for name in (*LISTS, "frozen"))
    if (
        first
        and not any(lists)
        and not any(x._revision and x._revision.stability_cost for x in news)
    ):
        for plan in news:
            plan.__dict__.pop("_revision", None)
