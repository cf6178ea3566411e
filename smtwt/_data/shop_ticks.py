"""Turns a problem with a shop's rules into ticks of working time."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.clock import SECONDS
from .._core.base.digits import greatest, total
from .._core.base.instance import Instance
from .._core.base.types import Flags, Floats, Order
from .._core.base.variants import only_rules, select
from .._core.data.cost_pieces import cost_pieces
from .calendar import merged
from .changeovers import before_each
from .curves import slopes
from .fields import AMOUNT, CURVE_TIMES, DELAY, TIMES, fields
from .fixed_starts import Windows, check_fixed_starts
from .leeway import leeway_of
from .retiming import Outline, after_delays, retimed
from .rounding import (
    coarse_times,
    coarse_weights,
    exact_but_for_work,
    refined,
    true_share,
    with_short_work,
)
from .rules import SETUPS, Choices, Rules, forbids
from .ticks import (
    COST_LIMIT,
    PROVABLE_COST,
    Scaled,
    Ticks,
    Timing,
    exactly,
    needs_room,
    tick_error,
    too_large,
)
from .working_time import ALWAYS_ON, TooLong, WorkingTime, lay_out, waiting_and_work

_AMOUNTS = fields(AMOUNT)
_STEPS = {"late_penalty", "late_step", CURVE_TIMES}  # the options that give a cost steps
_PIECES = {*_STEPS, "grace", "late_cap"}
_CHANGES = {*SETUPS, "setup_cost"}
FEWEST_TICKS = 1e7  # in a mean duration, down to which ticks are made coarser for a proof


class ShopTicks(Ticks):
    """The calendar's breaks are cut out of time, and the rules and costs follow.

    Numbers with too many digits are rounded for the search. A plan is then timed and costed again.
    """

    ruled = True
    setup: Floats | None = None
    initial_setup: Floats | None = None

    def __init__(self, given: dict[str, Floats], rules: Rules, pooled: bool = False) -> None:
        self.rules, self.choices, self._idle = rules, Choices(given, rules, pooled), 0.0
        self.whole = np.zeros(len(given["p"]), bool) if rules.whole is None else rules.whole
        self.by_clock = rules.calendar is None or rules.calendar.lateness == "clock"
        times: dict[str, Floats] = {}
        costs: dict[str, Floats] = {}
        for name, values in given.items():
            (times if name in TIMES else costs)[name] = values
        self._forbidden: dict[str, Flags] = {}
        for name in SETUPS:
            if name in times and forbids(times[name]):
                self._forbidden[name] = times[name] == math.inf
                times[name] = np.where(self._forbidden[name], 0.0, times[name])
        reach = sum(waiting_and_work(given))
        if rules.calendar is not None:
            self._lay_out(given)
            times["breaks"] = self.breaks
        if "deadline" in given:  # one that no plan can reach would only cost digits
            far = 2 * (reach + self._idle + float(self.working.offs[-1])) + 1
            if greatest(given["deadline"]) > far:
                times["deadline"] = np.where(given["deadline"] > far, np.nan, given["deadline"])
        if rules.first_points is not None:  # for the unit of cost, which must make them whole
            costs["slopes"] = np.abs(slopes(given, rules.first_points))
        self._given, self._leeway = times, leeway_of(times, reach, rules.words)
        self._scale(times, costs)
        self.faithful = self.exact and not self.drift
        if self.stated.coupled and not self.stated.regular:
            option = "delays" if self.stated.has_delays else "max_tardiness_weight"
            raise ValueError(
                f"{option} cannot be combined with a cost that falls with time, such as "
                "earliness_weight or a falling cost_curve, which "
                f"{rules.words.job(self.stated.first_falling())} has"
            )

    def _lay_out(self, given: dict[str, Floats]) -> None:
        calendar, words, p = self.rules.calendar, self.rules.words, given["p"]
        assert calendar is not None
        try:
            self.working, self._idle = lay_out(calendar, given, self.whole, words)
        except TooLong as error:
            if len(jobs := self.choices.bar(error.jobs)):
                longest = jobs[p[jobs].argmax()]
                raise self.choices.impossible(
                    f"{words.jobs(jobs)} may not pause, but the longest shift without a break is "
                    f"{words.span(error.longest)}, and {words.job(longest)} takes "
                    f"{words.span(p[longest])}",
                    jobs.tolist(),
                ) from None
            self.whole = self.whole & ~np.isin(np.arange(len(p)), error.jobs)
            self.working, self._idle = lay_out(calendar, given, self.whole, words)
        self.breaks = self.working.breaks

    def _scale(self, times: dict[str, Floats], costs: dict[str, Floats]) -> None:
        """Find the ticks, and build the instance in them."""
        time, unit = exactly(times), self.rules.words.unit
        if time and len(self.breaks) and ("earliness_weight" in costs or "slopes" in costs):
            time = refined(time, 1)  # a tick's wait can pay
        if time and self._leeway.early and unit:  # so that the leeway is whole ticks
            time = refined(time, 2 * SECONDS[unit])
        weight = time and exactly(_per_tick(costs, time))
        self.exact = bool(time and weight and self._build(time, weight))
        if not self.exact:
            if time and weight and time.parts == weight.parts == 1:
                raise too_large(self.stated)
            self._coarsen(times, costs, time)

    def _coarsen(
        self, times: dict[str, Floats], costs: dict[str, Floats], time: Scaled | None
    ) -> None:
        """Times get twice the digits of weights, and stay exact if they need no more."""
        own = time.parts / time.divisor if time else math.inf
        count, work, noise = len(times["p"]), total(times["p"]) or 1, self._leeway.noise
        hard = bool(times.keys() & {"deadline", "fixed_start"} or self.whole.any())
        rest = exact_but_for_work(times)
        most = PROVABLE_COST if needs_room(count, self.rules.family, time) else COST_LIMIT
        for digits in range(12 - min(0, max(-200, math.floor(math.log10(work)))), -1, -1):
            scale = 10**digits
            shortened = own > scale and rest is not None and rest.parts <= scale
            if rest and shortened:
                scaled = with_short_work(times, rest, scale // rest.parts, noise)
            else:
                scaled = time if time and own <= scale else coarse_times(times, scale, noise, hard)
            steps = 10 * math.sqrt(100 + scale * work / count)
            weight = coarse_weights(rates := _per_tick(costs, scaled), steps)
            fits = scaled.arrays["p"].sum() * count < COST_LIMIT
            built = fits and self._build(scaled, weight, scaled is not time)
            if built and (self.stated.worst_cost <= most or scale * work / count < FEWEST_TICKS):
                break
        else:
            self._build(scaled, weight)
            raise too_large(self.stated)
        self._share, self._error = true_share(rates, weight), 0.0
        if "slopes" in costs and self._share < 1:  # a curve's points and slopes then disagree
            span = self.stated.span + greatest(scaled.arrays.get("late_step")) + count + 2
            self._error = self.search_unit * 2 * count * span
        if shortened and self.stated.regular:
            return
        # A step in the cost makes a rounded tick worth any amount, so only 0 is a safe bound.
        stepped = scaled is not time and (len(self.breaks) or _STEPS & {*times, *costs})
        kept = time if scaled is time else None
        terms = ((2 + (DELAY in times)) * count + 2) * (1 if kept else 1 + noise * scale)
        ticks = terms * self.stated.total_weight * tick_error(self.stated, kept)
        self._error += math.inf if stepped else self.search_unit * ticks

    def _margins(self, time: Scaled, rounded: bool) -> tuple[int, int]:
        """The leeway before and after a rule's time, in ticks. Sets `drift` to match."""
        noise, early, late = self._leeway
        if not (rounded or early or late) and noise * time.parts < time.divisor:
            self.drift = 0.0
            return 0, 0
        noise, early, late = (each * time.parts / time.divisor for each in self._leeway)
        if rounded:  # a time loses a tick, and a break's length may lose another
            before, after = math.ceil(early + noise) + 1, math.ceil(late + noise) + 1
        else:
            before, after = math.floor(early + noise), math.floor(late + noise)
        lost = rounded * (2 * len(time.arrays["p"]) + 2) * (1 + noise)
        if rounded and DELAY in time.arrays:
            lost += 4 * len(time.arrays["p"]) + 2 * len(self.breaks)
        self.drift = (lost + before + after) * time.divisor / time.parts
        return before, after

    def _build(self, time: Scaled, weight: Scaled, rounded: bool = False) -> bool:
        """False if the costs would be too large. What the problem does not use takes no time."""
        self._time_unit = time.divisor, time.parts
        self._cost_unit = weight.divisor, time.parts * weight.parts
        self.search_unit = weight.divisor / (time.parts * weight.parts)
        given, rules = time.arrays | weight.arrays, self.rules
        self.p, self._due, self._breaks = given["p"], given["d"], given.get("breaks")
        self.time = self.working
        if self._breaks is not None and self._breaks is not self.breaks:
            self.time = WorkingTime(merged(self._breaks))
        self._rounded, has_breaks = rounded, self.time is not ALWAYS_ON and len(self.time.edges) > 0
        makespan = float(given.get("makespan_weight", 0))
        by_clock, due = self.by_clock and has_breaks, self.time.passed(self._due)
        arguments: dict[str, Any] = {
            "p": self.p, "w": given["w"], "d": due, "family": rules.family,
            "earliness_weight": given.get("earliness_weight"), "late_by_clock": by_clock,
            "makespan": (makespan, makespan * has_breaks),
            "idle": math.ceil(self._idle * time.parts / time.divisor) + 1,
        }  # fmt: skip
        arguments |= self._windows(given, *self._margins(time, rounded))
        if not _CHANGES.isdisjoint(given):
            arguments |= self._changes(given)
        if len(rules.arcs):
            arguments |= self._precedences(given)
        if by_clock or not _PIECES.isdisjoint(given):
            arguments |= cost_pieces(given, rules.first_points, self.time, self._instant, by_clock)
        if "max_tardiness_weight" in given:
            late_from = self._due if by_clock else due
            arguments["max_tardiness"] = float(given["max_tardiness_weight"]), late_from
        if "rejection_cost" in given and self.choices.required is not None:
            arguments["rejection"] = np.where(
                self.choices.required, np.nan, given["rejection_cost"]
            )
        if has_breaks:
            arguments["breaks"] = self.time.table
            arguments["non_preemptive"] = (
                None if rules.whole is None else self.whole.astype(np.intc)
            )
        jobs = self.stated = self.reported = Instance(**arguments)
        span = jobs.span + float(self.time.offs[-1]) if has_breaks else jobs.span
        return jobs.worst_cost <= COST_LIMIT and span * time.divisor <= COST_LIMIT

    @property
    def _instant(self) -> Flags:
        """The jobs that take no time. They end when the machine is on, never as a break begins."""
        instant: Flags = (self._given["p"] if self._rounded else self.p) == 0
        return instant

    def _windows(self, given: dict[str, Floats], before: int, after: int) -> dict[str, Any]:
        """A fixed start is a release date and a deadline. A barred job's deadline has passed."""
        passed = self.time.passed
        self.fixed, self.release, self.deadline = None, given.get("release"), given.get("deadline")
        if self.release is not None:
            early = before * bool(self._leeway.early)
            self.release = passed(np.maximum(self.release - early, 0) if early else self.release)
        waits_for = self.release if self.rules.setups_wait else None
        if self.deadline is not None and (after or self.time is not ALWAYS_ON):
            instant = self._instant
            self.deadline = passed(self.deadline + after + instant) - instant
        if "fixed_start" in given:
            self.fixed = given["fixed_start"] + np.array([[-before], [after]])
            first, last = passed(self.fixed)
            self.release = np.fmax(first, 0 if self.release is None else self.release)
            self.deadline = np.fmin(
                last + self.p, np.nan if self.deadline is None else self.deadline
            )
            windows = Windows(self.p, self.release, self.deadline, self.fixed, self.whole)
            starts = self._given["fixed_start"]
            check_fixed_starts(windows, self.time, starts, self.choices, self.times)
        if self.choices.barred:
            self.deadline = np.full(len(self.p), np.nan if self.deadline is None else self.deadline)
            self.deadline[self.choices.barred] = -1
        return {"release": self.release, "deadline": self.deadline, "setup_release": waits_for}

    def _changes(self, given: dict[str, Floats]) -> dict[str, Any]:
        for name, forbidden in self._forbidden.items():
            given = given | {name: np.where(forbidden, math.inf, given[name])}
        self.setup, self.initial_setup = given.get("setup"), given.get("initial_setup")
        cost = given.get("setup_cost")
        if cost is not None and cost.ndim:
            self.setup = np.broadcast_to(given.get("setup", 0.0), cost.shape)
        return {"setup": self.setup, "initial_setup": self.initial_setup, "changeover_cost": cost}

    def _precedences(self, given: dict[str, Floats]) -> dict[str, Any]:
        """Those with a delay come beside the ones that order the jobs."""
        arcs = self.choices.arcs
        if DELAY not in given:
            return {"precedences": arcs}
        delayed = given[DELAY] > 0
        if self.choices.barred:
            delayed &= ~np.isin(self.rules.arcs[:, 1], self.choices.barred)
        return {
            "precedences": np.concatenate((arcs, self.rules.arcs[delayed])),
            "delays": np.concatenate((np.zeros(len(arcs)), given[DELAY][delayed])),
        }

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
            given.pop("setup_release", None)  # a detour's last setup alone would wait for it
        select(given, jobs)
        return Instance(**given)

    def timing(self, order: Order) -> Timing:
        working = self._completions(order)
        if not self.faithful:
            return self._retimed(order, working)
        if self.time is ALWAYS_ON:
            timing = working - self.p, working, working - self._due
            return Timing(*(timing if self._time_unit == (1, 1) else map(self.times, timing)))
        end = self.time.clock(working, self._instant)
        lateness = end - self._due if self.by_clock else working - self.time.passed(self._due)
        return Timing(*map(self.times, (self.time.clock(working - self.p, True), end, lateness)))

    def _retimed(self, order: Order, working: Floats) -> Timing:
        given, time, count, family = self._given, self.working, len(self.p), self.rules.family
        edges = self.time.edges if self._breaks is None else WorkingTime(self._breaks).edges
        nothing, begun, noise = np.full(count, np.nan), working - self.p, self._leeway.noise
        kept = working <= (nothing if self.deadline is None else self.deadline)
        first_shift = np.searchsorted(edges, begun, "right")
        on_time = self.time.passed(self._due + self._instant) - self._instant
        ready = before_each(count, family, order, self.setup, self.initial_setup)
        ready[order[1:]] += working[order[:-1]]
        waits = np.where(working == on_time, np.inf, (begun > ready) * self.times(begun))
        setups = before_each(count, family, order, given.get("setup"), given.get("initial_setup"))
        release = given.get("release", nothing)
        if self.stated.has_setup_releases:
            release = np.where(setups > 0, time.back(release, -setups, True), release)
        by_job: tuple[NDArray[Any], ...] = (
            given["p"],
            setups,
            release,
            np.where(kept, given.get("fixed_start", nothing), np.nan),
            np.where(kept, given.get("deadline", nothing), np.nan),
            np.where(working <= on_time, given["d"], np.nan),
            self.whole,
            np.zeros(count) if self.stated.regular else waits - noise,
            first_shift,
            np.maximum(np.searchsorted(edges, working), first_shift),
        )
        outline = Outline(*(each[order] for each in by_job))
        if DELAY in given:
            place = np.full(count, -1)
            place[order] = np.arange(len(order))
            outline = after_delays(
                outline, time, self._leeway, place[self.rules.arcs], given[DELAY]
            )
        start, end = np.full((2, count), np.nan)
        start[order], end[order] = retimed(outline, time, self._leeway, self.drift + noise)
        lateness = end - given["d"] if self.by_clock else time.passed(end) - time.passed(given["d"])
        return Timing(start, end, lateness)

    def cost(self, reported: float) -> int | float:
        return self._whole_cost(reported)

    def target(self, cost: float) -> float:
        return cost if math.isinf(cost) else self._whole_target(cost)


def _per_tick(costs: dict[str, Floats], time: Scaled) -> dict[str, Floats]:
    """In units of 1 / `time.parts`: the rates for each tick, and the sums that are paid once."""
    if time.parts == time.divisor == 1:
        return costs
    return {
        name: values * (time.parts if name in _AMOUNTS or values.ndim == 2 else time.divisor)
        for name, values in costs.items()
    }
