"""Interleaves a search and a proof in one run, since a better incumbent makes a proof shorter."""

from collections.abc import Callable

from ..base.control import Control
from ..base.instance import Instance
from ..search.iterated import Rounds
from .steps import Proof

Share = Callable[[float], float]  # from the proof's work so far to the search's work per unit of it

PACE = 2e9  # work per second on a fast machine, to tell when a step cannot end in time
NEAR_SHARE = 0.5  # the search's work per unit of the proof's, while the proof may well succeed
FAR_SHARE = 4  # the same otherwise; above HOPEFUL_JOBS it grows in proportion to the jobs
NEAR = 4  # a gap, in mean costs of a job, within which the proof may well succeed
HOPEFUL_JOBS = 120  # jobs, up to which the proof may well succeed whatever the gap
HOPEFUL_WORK = 8e8  # the proof's work, after which that hope ends and only the gap counts
BOUNDED_JOBS = 400  # up to which seconds of work give a good bound
SETTLING = 1.1e7  # the search's work for each job, after which it gains little
BOUNDING, BOUNDING_SHARE = 2.5, 0.2  # the bound then gets so many times that work, at this share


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


def by_prospects(control: Control, jobs: Instance) -> Share:
    """The search gets most of the work, unless the proof may well succeed."""
    count = jobs.n
    affords_bound = jobs.has_families and control.work_left() > SETTLING * count

    def share(proved: float) -> float:
        near = count * (control.best_cost - control.bound) <= NEAR * control.best_cost
        if near or (count <= HOPEFUL_JOBS and proved < HOPEFUL_WORK):
            return NEAR_SHARE
        settled = control.work - proved > SETTLING * count > proved / BOUNDING
        if settled and HOPEFUL_JOBS < count <= BOUNDED_JOBS:
            return BOUNDING_SHARE
        if affords_bound and count > BOUNDED_JOBS and proved < SETTLING * count / 2:
            return 1
        return FAR_SHARE * max(1, count / HOPEFUL_JOBS)

    return share


def try_briefly(control: Control, proof: Proof, work: float) -> None:
    """Run the proof alone, until its next step would take it past so much work."""
    end = control.work + work
    for coming in proof:
        if control.work + coming > end:
            return
