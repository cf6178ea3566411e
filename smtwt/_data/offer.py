"""When a new order can be done, and what an earlier date would cost."""

from dataclasses import dataclass
from datetime import datetime

from .._base.spoken import amount, counted, share
from .._base.text import as_paragraphs, shortened
from .changes import LONGEST_NAME, MOST_LISTED, listed
from .problem import voice_of
from .schedule import Schedule
from .telling import indented


@dataclass(frozen=True, kw_only=True, repr=False)
class Offer:
    """What `quote` finds. Printed, it says all this in sentences.

    Attributes
    ----------
    date : int, float or datetime
        The earliest completion found that makes no order of the plan more tardy. It is a datetime
        if the plan has a `start`. With `by`, it is None if the job's own rules allow no such date.
    plan : Schedule
        It has the new job as its last index. The job ends by `by`, or without that at `date`.
    extra_cost : int or float
        What that plan costs more than the one without the new job.
    slips : dict
        By job number: how much more tardy it is in that plan. Empty without `by`.
    """

    date: int | float | datetime | None
    plan: Schedule
    extra_cost: int | float
    slips: dict[int, int | float]
    _old: Schedule
    _harmless: float | None  # the date, as a time of the problem
    _by: float | None

    def _lines(self, everything: bool = False) -> list[str]:
        plan, old, voice = self.plan, self._old, voice_of(self.plan.problem)
        words, most = plan.problem._rules.words, None if everything else MOST_LISTED
        lines = ["It cannot be done without making another order later than it is."]
        if self._harmless is not None:
            when = voice.at(self._harmless, True)
            lines = [f"It can be done {when}, and no other order is then more late."]
        price = price_of(old, plan)
        if self._by is None:
            lines.append(f"That plan {price}.")
        else:
            by, ends = voice.moment(self._by, True), voice.at(plan.completion[-1], True)
            lines += ["", f"To have it by {by} {price}.", f"It then ends {ends}."]
        if plan._revision and (moved := plan._revision.moved):
            names = listed([words.job(job) for job in moved], most)
            lines.append(f"{counted(len(moved), 'order')} would move: {names}.")
        if displaced := sorted(set(plan.rejected.tolist()) - set(old.rejected.tolist())):
            names = listed([words.job(job) for job in displaced], most)
            lines.append(f"{counted(len(displaced), 'order')} would be left out: {names}.")
        return lines + slip_lines(old, plan, self.slips, everything)

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def __repr__(self) -> str:
        return f"<Offer: {self._lines()[0]}>"

    def _repr_html_(self) -> str:
        return as_paragraphs(self._lines())


def price_of(old: Schedule, new: Schedule) -> str:
    """Such as "costs 12 more (4%): 312 instead of 300"."""
    extra = new.cost - old.cost
    if abs(extra) <= 1e-9 * max(old.cost, new.cost):
        return "costs nothing more"
    percent = f" ({share(abs(extra), old.cost)})" if old.cost else ""
    return (
        f"costs {amount(abs(extra))} {'more' if extra > 0 else 'less'}{percent}: "
        f"{amount(new.cost)} instead of {amount(old.cost)}"
    )


def slip_lines(
    old: Schedule, new: Schedule, slips: dict[int, int | float], everything: bool
) -> list[str]:
    """The dearest first. The jobs have the same numbers in both plans."""
    if not slips:
        return []
    problem, voice = new.problem, voice_of(new.problem)

    def state(plan: Schedule, job: int) -> str:
        return f"{voice.late(plan.tardiness[job])} late" if plan.tardiness[job] else "on time"

    worst = sorted(slips, key=lambda job: -slips[job] * problem.w[job])
    worst = worst if everything else worst[:MOST_LISTED]
    rows = [
        (
            shortened(problem._rules.words.job(job), LONGEST_NAME),
            f"from {state(old, job)} to {state(new, job)}",
        )
        for job in worst
    ]
    more = [f"  and {len(slips) - len(worst):,} more"] if len(slips) > len(worst) else []
    return [f"{counted(len(slips), 'order')} would slip:", *indented(rows), *more]
