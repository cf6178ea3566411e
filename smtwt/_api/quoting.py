"""The answer to "what date can I promise?"."""

from datetime import date, datetime, timedelta
from threading import Event
from typing import Any

import numpy as np

from .._base.checks import real, shown, unknown
from .._core.base.control import now
from .._core.base.types import Floats, Order
from .._data.changes import amended
from .._data.dated import time_in
from .._data.infeasible import Infeasible
from .._data.matching import LEFT_OUT, past_of
from .._data.new_job import OWN_FIELDS, with_job
from .._data.offer import Offer as Offer
from .._data.problem import Problem, voice_of
from .._data.remedy import slips_between
from .._data.schedule import Schedule
from .._run.engine import Engine
from .._run.progress import Callback
from .aims import at_no_cost
from .evaluator import Evaluator
from .freezing import frozen_jobs
from .registry import make_solver
from .replanning import Replanning

Time = float | timedelta | datetime | date | str
EFFORT = 0.035  # the share of a usual run's work for each search, since a customer is waiting
MOST_INSERTED = 2000  # jobs, among which every place is tried


def quote(
    plan: Schedule,
    p: float | timedelta,
    *,
    family: Any = None,
    name: str | None = None,
    by: Time | None = None,
    freeze: Time | None = None,
    extra: dict[str, Any] | None = None,
    time_limit: float | None = None,
    max_iterations: int | None = None,
    seed: int = 0,
    threads: int = 1,
    callback: Callback | None = None,
    stop: Event | None = None,
    **fields: Any,
) -> Offer:
    """Find the earliest date for a new job that makes no order of the plan more tardy.

    Parameters
    ----------
    plan : Result or Schedule
    p : float or timedelta
        The new job's duration.
    family : label or int, optional
        Where setups go from job to job, it is a job whose setups the new one has.
    name : str, optional
    by : float, timedelta or datetime, optional
        Also find the cheapest plan that has the job complete by then.
    freeze : float, timedelta or datetime, optional
        As for `solve`. By default, what is frozen in the plan stays frozen.
    extra : dict, optional
        The job's cells in the columns that the plan carries.
    time_limit, max_iterations, seed, threads, callback, stop : optional
        As for `Solver.solve`. The callback hears of the search for `by` alone.
    **fields
        The job's `release`, `w`, `d` and so on, as in `Problem`. By default it is due on the date
        that is quoted, and has the median of the weights.

    Raises
    ------
    Infeasible
        If no plan keeps the job's own rules, or has it complete by `by`.

    Examples
    --------
    >>> from smtwt import solve
    >>> plan = solve([3, 2], [1, 5], [3, 9])
    >>> quote(plan, p=4).date
    7
    >>> offer = quote(plan, p=4, by=4)
    >>> offer.extra_cost, offer.slips
    (4, {0: 4})
    """
    started = now()
    if not isinstance(plan, Schedule):
        raise TypeError(f"quote takes a Result or a Schedule, got {shown(plan)}")
    if plan.violations:
        raise ValueError(f"the plan cannot be run: {plan._broken_rules()}")
    for wrong in fields.keys() - OWN_FIELDS:
        raise TypeError(unknown("argument", wrong, [*OWN_FIELDS, *(quote.__kwdefaults__ or ())]))
    old = plan.problem
    limits: dict[str, Any] = {"max_iterations": max_iterations, "seed": seed, "threads": threads}
    limits["stop"] = stop
    Engine(old, started, time_limit, callback=callback, **limits)  # which checks them
    by = None if by is None else time_in("by", by, old.start, old.unit, "d")
    freeze = None if freeze is None else time_in("freeze", freeze, old.start, old.unit)
    weights = np.sort(old.w[old.w > 0])
    values = {"p": p, "w": weights[len(weights) // 2] if len(weights) else 1, "d": None}
    values |= {field: value for field, value in fields.items() if value is not None}
    problem = with_job(old, values, family, _name(old, name), extra or {})
    quoting = _Quoting(plan, problem, freeze, limits, by is not None)
    quoting.end = None if time_limit is None else started + real("time_limit", time_limit)
    harmless = quoting.soonest()
    if by is None and harmless is None:
        text = "no plan was found that keeps the new job's rules, and makes no order more tardy"
        raise Infeasible(text, False)
    new = harmless if by is None else quoting.cheapest(by, harmless, callback)
    assert new is not None
    when = None if harmless is None else harmless.completion[-1].item()
    return Offer(
        date=when if when is None else voice_of(old).zoned_date(when) or when,
        plan=amended(plan, new, quoting.frozen.tolist(), freeze=freeze),
        extra_cost=new.problem._ticks.tidy(new.cost - plan.cost),
        slips=slips_between(plan, new),
        _old=plan,
        _harmless=when,
        _by=by,
    )


def _name(problem: Problem, name: object) -> str:
    if name is not None:
        return str(name)
    names = ("new order", *(f"new order {k}" for k in range(2, len(problem) + 2)))
    return next(each for each in names if each not in problem._numbers)


def _with_last(values: Floats | None, count: int, last: float) -> Floats:
    """By job, in which the last one's is no later than this."""
    times = np.full(count, np.nan) if values is None else values.copy()
    times[-1] = np.fmin(times[-1], last)
    return times


class _Quoting:
    """`problem` has the plan's jobs and the new one."""

    end: float | None  # of the time limit

    def __init__(
        self, plan: Schedule, problem: Problem, freeze: float | None, limits: Any, urgent: bool
    ) -> None:
        self._plan, self._problem, self._limits = plan, problem, limits
        self._job = len(plan.problem)
        self._searches = 3 if urgent else 2  # still to come
        self.past = past_of(plan, len(problem))
        self.frozen = frozen_jobs(problem, self.past, freeze)
        if freeze is None and plan._revision:
            self.frozen = np.array(plan._revision.frozen, np.intc)

    def _search(
        self, problem: Problem, order: Order | None, effort: float, steady: bool = True, **more: Any
    ) -> Schedule:
        """No job moves for a plan that costs less than the old one."""
        seconds = None if self.end is None else max(0, self.end - now()) / self._searches
        limits = self._limits | more | {"time_limit": seconds, "initial": order}
        self._searches = max(1, self._searches - 1)
        replanning = Replanning(problem, self.past, self.frozen, now(), limits)
        auto = make_solver("auto", {})
        return replanning.run(auto, 0 if steady else None, self._plan.cost, effort)

    def _guarded(self) -> Problem:
        """No order can be more tardy than it is, and the same ones run."""
        given, plan = self._problem._given, self._plan
        ends = np.append(plan.completion, np.nan)
        limit = np.fmin(np.maximum(given["d"], ends), given.get("deadline", np.nan))
        limit[-1] = given["deadline"][-1] if "deadline" in given else np.nan
        costs = given.get("rejection_cost")
        if costs is not None:
            costs = np.where(self.past.rank == LEFT_OUT, costs, np.nan)
            limit[plan.rejected] = -1
        return self._problem.replace(deadline=limit, rejection_cost=costs)

    def _inserted(self, problem: Problem) -> Order | None:
        """The plan's own order, with the job at the cheapest place that keeps the rules."""
        order = self._plan._order
        if len(order) > MOST_INSERTED:
            return None
        costs = Evaluator(problem, order).insertion_costs(self._job)
        costs[: np.flatnonzero(np.isin(order, self.frozen)).max(initial=-1) + 1] = np.inf
        return np.insert(order, costs.argmin(), self._job) if costs.min() < np.inf else None

    def soonest(self) -> Schedule | None:
        guarded = self._guarded()
        aimed = at_no_cost(guarded, self._job)
        try:
            found = self._search(aimed, self._inserted(aimed), 2 * EFFORT, steady=False)
        except Infeasible:
            return None
        when = found.completion[-1].item()
        promised = self._promised(guarded, when)
        order = self._search(promised, found._order, EFFORT)._order
        plan = Schedule(self._due(self._problem, when), order)
        if plan.completion[-1] <= when and not slips_between(self._plan, plan):
            return plan
        note = "So that no order waits to be less early, each has a hard deadline."
        return Schedule(promised._as_read([note], [], promised.machine), order)

    def _due(self, problem: Problem, when: float) -> Problem:
        """The job is due then, unless it has a due date of its own."""
        due = problem._given["d"]
        return problem.replace(d=np.append(due[:-1], when)) if np.isnan(due[-1]) else problem

    def _promised(self, problem: Problem, when: float) -> Problem:
        deadline = _with_last(problem._given.get("deadline"), len(problem), when)
        return self._due(problem, when).replace(deadline=deadline)

    def cheapest(self, by: float, harmless: Schedule | None, callback: Callback | None) -> Schedule:
        promised = self._promised(self._problem, by)
        starts = [self._inserted(promised)]
        if harmless is not None and harmless.completion[-1] <= by:
            plan = Schedule(promised, harmless._order)
            if plan.cost <= self._plan.cost and not slips_between(self._plan, plan):
                return plan
            starts.append(harmless._order)
        known = (Schedule(promised, order) for order in starts if order is not None)
        start = next((each._order for each in sorted(known, key=lambda each: each.cost)), None)
        try:
            found = self._search(promised, start, 2 * EFFORT, callback=callback)
        except Infeasible as error:
            voice = voice_of(promised)
            text = f"the new job cannot be complete by {voice.moment(by, True)}: {error}"
            raise Infeasible(text, error.proved, error.result, error.jobs) from None
        return Schedule(promised, found._order)
