"""Says in words what the audit of a plan has found. `_core/data/audit.pyx` does the checking."""

from .._core.base.types import Floats
from .._core.data.audit import FAULTS, PARTS, Audit
from .infeasible import Words
from .problem import Problem
from .ticks import Timing

# The parts of the cost that show only where their option is used.
_OPTIONS = {
    "curves": "cost_curve",
    "max_tardiness": "max_tardiness_weight",
    "rejections": "rejection_cost",
}
_SENTENCES = {
    "left out": "{job} is left out, but must run",
    "predecessor left out": "{job} runs without its predecessor {other}",
    "precedence": "{job} runs before its predecessor {other}",
    "forbidden": "the change from {other} to {job} is forbidden",
    "deadline": "{job} ends at {end}, after its deadline, {limit}",
    "fixed start": "{job} starts at {start}, and not at its fixed start, {limit}",
    "release": "{job} starts at {start}, before its release, {limit}",
    "delay": "{job} starts at {start}, too soon after {other}",
    "setup release": "{job} starts at {start}, too soon for a setup after its release",
    "not ready": "{job} starts at {start}, before the machine is ready",
    "machine off": "{job} starts at {start}, when the machine is off",
    "duration": "{job} ends at {end}, at odds with its duration",
    "pause": "{job} starts at {start}, and pauses, which it may not",
}
_LIMITS = {"deadline": "deadline", "fixed start": "fixed_start", "release": "release"}


def job_costs(problem: Problem, audit: Audit) -> dict[str, Floats]:
    """Each part of the cost, by job."""
    rows = zip(PARTS, audit.costs, strict=True)
    return {part: row for part, row in rows if _OPTIONS.get(part, "p") in problem._given}


def violations(problem: Problem, audit: Audit, timing: Timing) -> list[tuple[int, str]]:
    """The job and a sentence, for each rule that the plan breaks."""
    words, found = Words(problem.names, problem.start, problem.unit), []
    for number, job, other in sorted(audit.faults, key=lambda fault: fault[0]):
        fault, start, end = FAULTS[number], timing.start[job], timing.completion[job]
        said = {"job": words.job(job), "other": words.job(other) if other >= 0 else "the start"}
        if start == start:
            said |= {"start": words.moment(start), "end": words.moment(end)}
        if fault in _LIMITS:
            limit = problem._given[_LIMITS[fault]][job]
            by = words.hair(end if fault == "deadline" else start, limit, "by {}")
            said["limit"] = words.moment(limit) + by
        found.append((job, _SENTENCES[fault].format(**said)))
    return found
