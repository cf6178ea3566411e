"""Turns a problem with a shop's rules into ticks of working time."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._base.clock import SECONDS
from .._core.base.instance import Instance
from .._core.base.types import Floats, Order
from .._core.base.variants import only_rules, select
from .calendar import Calendar, merged
from .changes import before_each
from .fields import AMOUNT, RATE, SINCE_VERSION_2, TIME, TIMES, fields
from .fixed_starts import check_fixed_starts
from .infeasible import Words
from .leeway import leeway_of
from .precedences import in_order
from .retiming import Outline, retimed
from .rounding import coarse_times, coarse_weights, refined
from .ticks import COST_LIMIT, Scaled, Ticks, Timing, exactly, tick_error, too_large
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

    Numbers with too many digits are rounded for the search. A plan is then timed and costed again.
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
        self._given, self._leeway = times, leeway_of(times, rules.words)
        time = exactly(times)
        if time and len(self.breaks) and "earliness_weight" in costs:  # a tick's wait can pay
            time = refined(time, 1)
        if time and self._leeway.early and rules.words.unit:  # so that the leeway is whole ticks
            time = refined(time, 2 * SECONDS[rules.words.unit])
        weight = time and exactly(_per_tick(costs, time))
        self.exact = bool(time and weight and self._build(time, weight, delay))
        if not self.exact:
            if time and weight and time.parts == weight.parts == 1:
                raise too_large(self.stated)
            self._coarsen(times, costs, time, delay)
        if "fixed_start" in given:
            check_fixed_starts(self, given["fixed_start"], rules.whole, rules.words)

    def _coarsen(
        self, times: dict[str, Floats], costs: dict[str, Floats], time: Scaled | None, delay: float
    ) -> None:
        """Times get twice the digits of weights, and stay exact if they need no more."""
        own = time.parts / time.divisor if time else math.inf
        count, work, noise = len(times["p"]), times["p"].sum() or 1, self._leeway.noise
        hard = bool(times.keys() & {"deadline", "fixed_start"} or self.rules.whole.any())
        for digits in range(12 - min(0, max(-200, math.floor(math.log10(work)))), -1, -1):
            scale = 10**digits
            scaled = time if time and own <= scale else coarse_times(times, scale, noise, hard)
            steps = 10 * math.sqrt(100 + scale * work / count)
            weight = coarse_weights(_per_tick(costs, scaled), steps)
            if scaled.arrays["p"].sum() * count < COST_LIMIT and self._build(
                scaled, weight, delay, scaled is not time
            ):
                break
        else:
            self._build(scaled, weight, delay)
            raise too_large(self.stated)
        # A step in the cost makes a rounded tick worth any amount, so only 0 is a safe bound.
        stepped = scaled is not time and (len(self.breaks) or "late_penalty" in costs)
        terms = (2 * count + 2) * (1 + noise * scale)
        ticks = terms * self.stated.total_weight * tick_error(self.stated, scaled is time)
        ticks += 2 * count * (self.stated.span + count + 2)
        self._error = math.inf if stepped else self.search_unit * ticks

    def _margins(self, time: Scaled, rounded: bool) -> tuple[int, int]:
        """The leeway before and after a rule's time, in ticks. Sets `drift` to match."""
        noise, early, late = (each * time.parts / time.divisor for each in self._leeway)
        if rounded:  # a time loses a tick, and a break's length may lose another
            before, after = math.ceil(early + noise) + 1, math.ceil(late + noise) + 1
        else:
            before, after = math.floor(early + noise), math.floor(late + noise)
        lost = rounded * (2 * len(time.arrays["p"]) + 2) * (1 + noise)
        self.drift = (lost + before + after) * time.divisor / time.parts
        return before, after

    def _build(self, time: Scaled, weight: Scaled, delay: float, rounded: bool = False) -> bool:
        """False if the costs would be too large."""
        self._time_unit = time.divisor, time.parts
        self._cost_unit = weight.divisor, time.parts * weight.parts
        self.search_unit = weight.divisor / (time.parts * weight.parts)
        given, count = time.arrays | weight.arrays, len(time.arrays["p"])
        self.time = working = WorkingTime(merged(given["breaks"]))
        p, nothing = given["p"], np.full(count, np.nan)
        before, after = self._margins(time, rounded)
        self.p, self._due, self._breaks = p, given["d"], given["breaks"]
        self.fixed = given.get("fixed_start", nothing) + np.array([[-before], [after]])
        # Such a job ends when the machine is on, and so never as a break begins.
        self._instant = instant = self._given["p"] == 0 if rounded else p == 0
        self._on_time = on_time = working.passed(self._due + instant) - instant
        deadline = working.passed(given.get("deadline", nothing) + after + instant) - instant
        first, last = working.passed(self.fixed)
        release = given.get("release", np.zeros(count)) - before * bool(self._leeway.early)
        self.release = np.fmax(working.passed(np.maximum(release, 0)), first)
        self.deadline = np.fmin(deadline, last + p)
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
        if not self.faithful:
            return self._retimed(order, working)
        end = self.time.clock(working, self._instant)
        lateness = end - self._due if self.by_clock else working - self.time.passed(self._due)
        return Timing(*map(self.times, (self.time.clock(working - self.p, True), end, lateness)))

    def _retimed(self, order: Order, working: Floats) -> Timing:
        given, time, edges = self._given, WorkingTime(self.breaks), WorkingTime(self._breaks).edges
        nothing, begun, noise = np.full(len(order), np.nan), working - self.p, self._leeway.noise
        kept, first_shift = working <= self.deadline, np.searchsorted(edges, begun, "right")
        ready = before_each(self.rules.family, order, self.setup, self.initial_setup)
        ready[order[1:]] += working[order[:-1]]
        waits = np.where(working == self._on_time, np.inf, (begun > ready) * self.times(begun))
        by_job: tuple[NDArray[Any], ...] = (
            given["p"],
            before_each(self.rules.family, order, given.get("setup"), given.get("initial_setup")),
            given.get("release", nothing),
            np.where(kept, given.get("fixed_start", nothing), np.nan),
            np.where(kept, given.get("deadline", nothing), np.nan),
            np.where(working <= self._on_time, given["d"], np.nan),
            self.rules.whole,
            np.zeros(len(order)) if self.stated.regular else waits - noise,
            first_shift,
            np.maximum(np.searchsorted(edges, working), first_shift),
        )
        start, end = np.empty((2, len(order)))
        start[order], end[order] = retimed(
            Outline(*(each[order] for each in by_job)), time, self._leeway, self.drift + noise
        )
        lateness = end - given["d"] if self.by_clock else time.passed(end) - time.passed(given["d"])
        return Timing(start, end, lateness)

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
