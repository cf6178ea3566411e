"""Turns a problem with a shop's rules into ticks of working time."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._core.base.instance import Instance
from .._core.base.types import Floats, Order
from .._core.base.variants import only_rules, select
from .calendar import Calendar, merged
from .fields import AMOUNT, RATE, SINCE_VERSION_2, TIME, TIMES, fields
from .infeasible import Infeasible, Words
from .precedences import in_order
from .ticks import COST_LIMIT, Scaled, Ticks, Timing, exactly, rounded, tick_error, too_large
from .working_time import WorkingTime, lay_out, waiting_and_work

_COSTS = [name for name in fields(RATE, AMOUNT) if name in SINCE_VERSION_2]
_DATES = [name for name in fields(TIME) if name in SINCE_VERSION_2]


class Rules(NamedTuple):
    """A problem's fields that are not numbers."""

    family: Order | None
    arcs: Order
    whole: NDArray[np.bool_]  # by job: it may not pause
    calendar: Calendar | None
    words: Words


def has_rules(given: dict[str, Floats], rules: Rules) -> bool:
    """Whether the options go beyond what `Ticks` can hold."""
    return (
        len(rules.arcs) > 0
        or any(given[name].any() for name in _COSTS if name in given)
        or any(not np.isnan(given[name]).all() for name in _DATES if name in given)
    )


class ShopTicks(Ticks):
    """The calendar's breaks are cut out of time, and the rules and costs follow.

    Numbers with too many digits are rounded, and the plan's times and cost with them.
    """

    ruled = True

    def __init__(self, given: dict[str, Floats], rules: Rules) -> None:
        self.rules, self.breaks, delay = rules, np.zeros((0, 2)), 0.0
        self._arcs, _ = in_order(rules.arcs, len(given["p"]), rules.words)
        if rules.calendar is not None:
            self.breaks, delay = lay_out(rules.calendar, given, rules.whole, rules.words)
        if "deadline" in given:  # one that no plan can reach would only cost digits
            last = sum(waiting_and_work(given)) + delay + np.ptp(self.breaks, axis=1).sum()
            deadline = np.where(given["deadline"] > 2 * last + 1, np.nan, given["deadline"])
            given = given | {"deadline": deadline}
        self.by_clock = rules.calendar is None or rules.calendar.lateness == "clock"
        times = {name: given[name] for name in TIMES if name in given} | {"breaks": self.breaks}
        costs = {name: values for name, values in given.items() if name not in times}
        time = exactly(times)
        if time and len(self.breaks) and "earliness_weight" in costs:  # a tick's wait can pay
            finer = time.divisor // math.gcd(time.divisor, time.parts)
            arrays = {name: values * finer for name, values in time.arrays.items()}
            time = Scaled(arrays, time.divisor // finer, time.parts)
        weight = time and exactly(_per_tick(costs, time))
        self.exact = bool(time and weight and self._build(time, weight, delay))
        if not self.exact:
            if time and weight and time.parts == weight.parts == 1:
                raise too_large(self.stated)
            self._round_to_decimals(times, costs, time, delay)
        self._check_fixed_starts(given)

    def _round_to_decimals(
        self, times: dict[str, Floats], costs: dict[str, Floats], time: Scaled | None, delay: float
    ) -> None:
        """Times keep what digits the weights leave them, and so stay exact if they need few."""
        own = time.parts / time.divisor if time else math.inf
        most = 12 - min(0, max(-200, math.floor(math.log10(times["p"].sum() or 1))))
        count, scales = len(times["p"]), [10**digits for digits in range(most, -1, -1)]
        heaviest = max(max(values.max(initial=0) for values in costs.values()), 1e-9)
        for scale in scales:
            scaled = time if time and own <= scale else _decimal(times, scale)
            weights = _per_tick(costs, scaled)
            exact = exactly(weights)
            finest = 10 ** max(0, math.ceil(math.log10(scale * 100 / heaviest / scaled.divisor)))
            weight = exact if exact and exact.parts <= finest else _decimal(weights, finest)
            if scaled.arrays["p"].sum() * count < COST_LIMIT and self._build(scaled, weight, delay):
                break
        else:
            self._build(scaled, weight, delay)
            raise too_large(self.stated)
        # A step in the cost makes a rounded tick worth any amount, so only 0 is a safe bound.
        stepped = len(self.breaks) or self.stated.has_deadlines or "late_penalty" in costs
        steps = scaled is not time and stepped
        ticks = (count + 2) * self.stated.total_weight * tick_error(self.stated, scaled is time)
        ticks += 2 * count * (self.stated.span + count + 2)
        self._error = math.inf if steps else self.search_unit * ticks

    def _build(self, time: Scaled, weight: Scaled, delay: float) -> bool:
        """False if the costs would be too large."""
        self._time_unit = time.divisor, time.parts
        self._cost_unit = weight.divisor, time.parts * weight.parts
        self.search_unit = weight.divisor / (time.parts * weight.parts)
        given, count = time.arrays | weight.arrays, len(time.arrays["p"])
        self.time = working = WorkingTime(merged(given["breaks"]))
        p, nothing = given["p"], np.full(count, np.nan)
        self.p, self._due, self.fixed = p, given["d"], given.get("fixed_start", nothing)
        instant = p == 0  # it ends when the machine is on, and so never as a break begins
        on_time = working.passed(self._due + instant) - instant
        deadline = working.passed(given.get("deadline", nothing) + instant) - instant
        fixed = working.passed(self.fixed)
        self.release = np.fmax(working.passed(given.get("release", np.zeros(count))), fixed)
        self.deadline = np.fmin(deadline, fixed + p)
        self.setup, self.initial_setup = given.get("setup"), given.get("initial_setup")
        changeover_cost, due = given.get("setup_cost"), working.passed(self._due)
        if changeover_cost is not None and changeover_cost.ndim:
            self.setup = np.broadcast_to(given.get("setup", 0.0), changeover_cost.shape)
        has_breaks, makespan = len(working.edges) > 0, float(given.get("makespan_weight", 0))
        by_clock, pieces = self.by_clock and has_breaks, None
        if by_clock or "late_penalty" in given:
            pieces = _pieces(given, self._due if by_clock else due, on_time, by_clock)
        jobs = self.stated = self.reported = Instance(
            p, given["w"], due, self.release, given.get("earliness_weight"), self.setup,
            self.initial_setup, self.rules.family, pieces=pieces,
            makespan=(makespan, makespan * has_breaks), changeover_cost=changeover_cost,
            deadline=self.deadline, precedences=self._arcs,
            breaks=np.column_stack((working.edges, np.diff(working.offs))) if has_breaks else None,
            non_preemptive=self.rules.whole.astype(np.intc) if has_breaks else None,
            idle=math.ceil(delay * time.parts / time.divisor) + 1,
        )  # fmt: skip
        return max(jobs.worst_cost, (jobs.span + working.offs[-1]) * time.divisor) <= COST_LIMIT

    def _check_fixed_starts(self, given: dict[str, Floats]) -> None:
        fixed, words = self.fixed, self.rules.words
        jobs = np.flatnonzero(~np.isnan(fixed))
        if not len(jobs):
            return
        jobs = jobs[np.lexsort((self.p[jobs], fixed[jobs]))]
        begin = self.time.passed(fixed[jobs])
        ends = self.time.clock(begin + self.p[jobs], self.p[jobs] == 0)
        for fault, wrong in {
            "which is before the plan begins. If it has begun, give it no fixed start": begin < 0,
            "when the machine is off": self.time.clock(begin, True) != fixed[jobs],
            "before it is released": self.release[jobs] > begin,
            "but may not pause, and does not end before the next break": (
                self.rules.whole[jobs] & (ends > fixed[jobs] + self.p[jobs])
            ),
            "and so cannot keep its deadline": begin + self.p[jobs] > self.deadline[jobs],
        }.items():
            for job in jobs[wrong][:1]:
                when = words.moment(given["fixed_start"][job])
                raise Infeasible(f"{words.job(job)} must start at {when}, {fault}", jobs=[job])
        for index in np.flatnonzero(ends[:-1] > fixed[jobs[1:]])[:1]:
            one, other = jobs[index : index + 2]
            raise Infeasible(
                f"the fixed starts of {words.jobs([one, other])} overlap: the first runs until "
                f"{words.moment(self.times(ends)[index])}, and the second must start at "
                f"{words.moment(given['fixed_start'][other])}",
                jobs=[one, other],
            )

    def changes(self) -> tuple[Floats, Floats, Order]:
        """The initial setups and the setups by kind of job, and each job's kind."""
        count, family = self.stated.columns, self.rules.family
        kinds = np.arange(len(self.p)) if family is None else family
        first, between = (0.0 if x is None else x for x in (self.initial_setup, self.setup))
        kinds = (kinds * (count > 1)).astype(np.intc)
        return np.broadcast_to(first, count), np.broadcast_to(between, (count, count)), kinds

    def part(self, jobs: NDArray[np.intp], changes: tuple[Floats, Floats] | None) -> Instance:
        """Some jobs with their rules and no costs, and perhaps other setups by kind."""
        given = only_rules(self.stated)
        if changes is not None:
            given.update(initial_setup=changes[0], setup=changes[1], family=self.changes()[2])
        select(given, jobs)
        return Instance(**given)

    def timing(self, order: Order) -> Timing:
        working = self._completions(order)
        end = self.time.clock(working, self.p == 0)
        lateness = end - self._due if self.by_clock else working - self.time.passed(self._due)
        return Timing(self.time.clock(working - self.p, True), end, lateness)

    def cost(self, reported: float) -> int | float:
        return self._whole_cost(reported)

    def target(self, cost: float) -> float:
        return cost if math.isinf(cost) else self._whole_target(cost)


def _pieces(given: dict[str, Floats], due: Floats, on_time: Floats, by_clock: bool) -> Floats:
    """Two for each job: its earliness up to `on_time`, and then its penalty and tardiness."""
    dated = ~np.isnan(due)
    due, pieces = np.where(dated, due, 0), np.empty((len(due), 2, 4))
    early, late = given.get("earliness_weight", 0) * dated, given["w"] * dated
    penalty = given.get("late_penalty", 0) * dated
    pieces[:, 0].T[:] = np.where(dated, on_time, 0), early * due, -early, -early * by_clock
    pieces[:, 1].T[:] = np.full(len(due), np.inf), penalty - late * due, late, late * by_clock
    return pieces.reshape(-1, 4)


def _per_tick(costs: dict[str, Floats], time: Scaled) -> dict[str, Floats]:
    """In units of 1 / `time.parts`: the rates for each tick, and the sums that are paid once."""
    return {
        name: values * (time.parts if name == "late_penalty" or values.ndim == 2 else time.divisor)
        for name, values in costs.items()
    }


def _decimal(arrays: dict[str, Floats], parts: int) -> Scaled:
    return Scaled(
        {name: rounded(values, float(parts)) for name, values in arrays.items()}, 1, parts
    )
