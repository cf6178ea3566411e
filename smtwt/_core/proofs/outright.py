"""Proofs that need no first sequence, and are over before a search could be set up."""

from ..base.control import Control
from ..base.instance import Instance
from . import carlier
from .few import solve_few

LEAST_WORK, WORK_PER_JOB = 5e7, 1e5  # for Carlier's method: some hundreds of nodes at any size


def prove_outright(jobs: Instance, control: Control) -> bool:
    """One iteration, if any of them applies. Returns whether the run is over."""
    if jobs.plain:
        return solve_few(jobs, control)
    if carlier.applies(jobs) and control.step():
        carlier.CarlierProof(jobs, control).advance(max(LEAST_WORK, WORK_PER_JOB * jobs.n))
        return control.stop_reason is not None
    return False
