"""Lets a search and a proof take turns in one run."""

from collections.abc import Callable

from ..base.control import Control
from ..search.iterated import Rounds
from .steps import Proof

Share = Callable[[float], float]  # of the search, for each unit of the proof's work so far

PACE = 2e9  # work in a second, on a fast machine
NEAR_SHARE, FAR_SHARE = 0.5, 4  # the second grows in step with the jobs, beyond the hopeful
NEAR = 4  # a gap of what so many jobs cost in the mean
HOPEFUL_JOBS, HOPEFUL_WORK = 120, 8e8  # up to which a proof counts as near whatever its gap


def take_turns(control: Control, search: Rounds, proof: Proof, share: Share) -> str | None:
    """Before each step of the proof, search until that has had its share. Returns why the proof
    gave up, which is "time_limit" if its next step could not end in time."""
    owed, promised, proved = -float(control.work), 0.0, 0.0
    while not control.stop_reason:
        before = control.work
        try:
            coming = next(proof)
        except StopIteration as end:
            reason: str | None = end.value
            return reason
        proved += control.work - before
        owed += share(proved) * (control.work - before + coming) - promised
        promised, before = share(proved) * coming, control.work
        search.advance(work=owed)
        owed -= control.work - before
        if coming > PACE * control.seconds_left():
            return "time_limit"
    return None


def by_prospects(control: Control, count: int) -> Share:
    """The search gets most of the work, unless the proof of so many jobs may well succeed."""

    def share(proved: float) -> float:
        near = count * (control.best_cost - control.bound) <= NEAR * control.best_cost
        if near or (count <= HOPEFUL_JOBS and proved < HOPEFUL_WORK):
            return NEAR_SHARE
        return FAR_SHARE * max(1, count / HOPEFUL_JOBS)

    return share


def try_briefly(control: Control, proof: Proof, work: float) -> None:
    end = control.work + work
    for coming in proof:
        if control.work + coming > end:
            return
