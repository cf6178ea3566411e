"""Turns the caller's numbers into the whole ticks that the core compares exactly."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from .._base.arrays import LARGEST
from .._base.fractions import DOUBLE_NOISE, SINGLE_NOISE, common_parts
from .._base.lazy import once
from .._core.base.digits import decimal_places, greatest, whole_divisor
from .._core.base.instance import Instance
from .._core.base.presolve import presolve
from .._core.base.types import Floats, Order
from .._core.forms import evaluator_of
from .working_time import ALWAYS_ON

MOST_SPARED = 200  # jobs, up to which an evaluator is kept: it takes longer to make than to use
COST_LIMIT = 2.0**52  # the difference of two costs is then exact too
# So many jobs are proved on a graph, whose sums need room. Their rounded costs stay below this.
PROVABLE_JOBS, PROVABLE_COST = range(25, 101), 2.0**41
TOLERANCE = 1e-6  # of the cost, within which a proof in rounded ticks must hold
CLOCK_PARTS = 604_800  # the seconds in a week: 20 minutes are no decimal part of an hour
SHORT_DECIMALS = 10**9  # parts, up to which digits are never taken for noise
WEIGHT_ROOM = 2.0**23  # the share of COST_LIMIT for weights, where times need rounding as well


class Scaled(NamedTuple):
    """Arrays that count in ticks of divisor / parts."""

    arrays: dict[str, Floats]
    divisor: int
    parts: int
    untouched: bool = False  # they were whole numbers already


class Timing(NamedTuple):
    """By job, in the caller's unit and by the clock."""

    start: Floats
    completion: Floats
    lateness: Floats  # of a job without a due date, anything


def _parts(arrays: dict[str, Floats]) -> int:
    """A number of parts of the unit that makes every value whole, but for noise, or 0."""
    places = [decimal_places(values.ravel()) for values in arrays.values()]
    values = np.concatenate([each[each < LARGEST] for each in arrays.values()])

    def holds(parts: int) -> bool:
        return np.abs(values).max(initial=0) * float(parts) < 1e15 and bool(
            (np.rint(values * float(parts)) / float(parts) == values).all()
        )

    decimal = 10 ** max(places) if min(places) >= 0 else 0
    exact = next(filter(holds, sorted(filter(None, (decimal, CLOCK_PARTS)))), 0)
    if 0 < exact <= SHORT_DECIMALS:
        return exact
    # A difference of two times is as noisy as they are, however small it is.
    size = min(arrays["p"].sum(), np.abs(values).max()) if "p" in arrays else 0
    noise = [np.maximum(np.abs(each), size) * DOUBLE_NOISE for each in arrays.values()]
    for index, each in enumerate(arrays.values()):
        if places[index] != 0 and _were_short(each):
            noise[index] = np.abs(each) * SINGLE_NOISE
    kept = [slack[each < LARGEST] for slack, each in zip(noise, arrays.values(), strict=True)]
    return common_parts(values, np.concatenate(kept)) or exact


def _were_short(values: Floats) -> bool:
    """Whether they all fit a float32, though some need nearly all of its digits."""
    values = values[np.abs(values) < 2.0**24]
    digits = np.frexp(values)[0] * 2.0**20
    return bool((values.astype(np.float32) == values).all() and (digits != np.rint(digits)).any())


def exactly(arrays: dict[str, Floats]) -> Scaled | None:
    """None if some value has too many digits."""
    parts, divisor = 1, whole_divisor(arrays.values())
    if not (untouched := divisor >= 0):
        if not (parts := _parts(arrays)):
            return None
        arrays = {name: rounded(values, float(parts)) for name, values in arrays.items()}
        divisor = whole_divisor(arrays.values())
    if divisor > 1:
        arrays = {name: np.rint(values / divisor) for name, values in arrays.items()}
    return Scaled(arrays, max(divisor, 1), parts, untouched)


def tick_error(jobs: Instance, kept: Scaled | None) -> float:
    """In ticks, how far a time may be out. Those that were `kept` have lost no more than noise."""
    if kept is None:
        return 1
    return 0 if kept.untouched else min(1, 4 * SINGLE_NOISE * jobs.span)


def rounded(values: Floats, scale: float) -> Floats:
    return np.rint(np.minimum(values, LARGEST) * scale)


def needs_room(count: int, family: Order | None, time: Scaled | None) -> bool:
    """Whether a proof would be on a graph. Families with rounded times are proved by labels."""
    if count not in PROVABLE_JOBS:
        return False
    return time is not None or family is None or len(np.unique(family)) == count


def too_large(jobs: Instance) -> ValueError:
    return ValueError(
        f"the numbers are too large: times reach {jobs.span:.4g} and a cost could reach "
        f"{jobs.worst_cost:.4g}, but the limit for exact arithmetic is 2**52 (about 4.5e15). "
        "Use a coarser unit of time or weight."
    )


class Ticks:
    """A problem in ticks, and the way back to the caller's units.

    `stated` is the problem as it was given, and `jobs` its presolved form, which searches see.
    `reported` gives the times and costs that the caller sees: it is `stated` again if the ticks are
    exact, and otherwise holds the caller's own numbers. `search_unit` is what one tick of cost is
    worth to the caller.
    """

    ruled = False  # by a shop's options
    faithful: bool  # the ticks give a plan's very times and cost
    _share = 1.0  # a plan truly costs at least this share of its rounded cost, less `_error`
    drift = 0.0  # how much later than in ticks a job of a shop may truly end
    breaks: Floats = np.zeros((0, 2))  # those that a plan can meet, in the caller's times
    working = ALWAYS_ON  # by those breaks

    def __init__(
        self, times: dict[str, Floats], weights: dict[str, Floats], family: Order | None
    ) -> None:
        instance: Callable[..., Instance] = Instance
        time, weight = exactly(times), exactly(weights)
        self.exact = False
        if time and weight:
            self.stated = self.reported = instance(**time.arrays, **weight.arrays, family=family)
            span = self.stated.span * time.divisor
            self.exact = self.stated.worst_cost <= COST_LIMIT and span <= COST_LIMIT
            if not self.exact and time.parts == weight.parts == 1:
                raise too_large(instance(**times, **weights, family=family))
        self.faithful = self.exact
        if time and weight and self.exact:
            self._time_unit = time.divisor, time.parts
            self._cost_unit = time.divisor * weight.divisor, time.parts * weight.parts
            self.search_unit = self._cost_unit[0] / self._cost_unit[1]
        else:
            self._time_unit = self._cost_unit = 1, 1
            self._round(family, times, weights, time, weight)

    def _round(
        self,
        family: Order | None,
        times: dict[str, Floats],
        weights: dict[str, Floats],
        time: Scaled | None,
        weight: Scaled | None,
    ) -> None:
        """Share the digits between times and weights, keeping exact whichever needs few."""
        instance: Callable[..., Instance] = partial(Instance, family=family)
        given = self.reported = instance(**times, **weights)
        if given.span > COST_LIMIT:
            raise too_large(given)
        span, total_weight = max(given.span, 1e-100), max(given.total_weight, 1e-100)
        most = PROVABLE_COST if weight and needs_room(given.n, family, time) else COST_LIMIT / 8
        room = most / span / total_weight
        weight_scale = WEIGHT_ROOM / total_weight
        own_scale = weight.parts / weight.divisor if weight else math.inf
        weight_scale = min(weight_scale, own_scale)
        time_scale = min(room / weight_scale, COST_LIMIT / 8 / span)
        own_time = time.parts / time.divisor if time else math.inf
        if own_time <= time_scale:
            time_scale = own_time
            weight_scale = min(room / time_scale, COST_LIMIT / 8 / total_weight)

        ticks = {name: rounded(values, time_scale) for name, values in times.items()}
        for name, values in weights.items():  # a small weight still counts for something
            ticks[name] = np.maximum(rounded(values, weight_scale), values > 0)
        self.stated = instance(**ticks)
        if self.stated.worst_cost > COST_LIMIT:
            raise too_large(self.stated)
        self.search_unit = 1 / time_scale / weight_scale
        # A lateness sums at most 2n + 2 rounded times, and each weight is at most a tick out.
        count = given.n
        kept = time if time_scale == own_time else None
        error = (count + 2) * self.stated.total_weight * tick_error(self.stated, kept)
        if weight_scale != own_scale:
            error += 2 * count * (self.stated.span + count + 2)
        self._error = self.search_unit * error

    @once
    def _presolved(self) -> tuple[Instance, float]:
        return (self.stated, 0.0) if self.stated.plain else presolve(self.stated)

    @property
    def jobs(self) -> Instance:
        return self._presolved[0]

    @property
    def needs_judge(self) -> bool:
        """Whether a feasible sequence may cost something else in `reported` than in `jobs`."""
        return self.reported is not self.stated or self._presolved[1] != 0

    def cost(self, reported: float) -> int | float:
        """A cost of `self.reported` in the caller's units."""
        return self._whole_cost(reported) if self.exact else reported

    def _whole_cost(self, ticks: float) -> int | float:
        divisor, power = self._cost_unit
        return int(ticks) * divisor if power == 1 else int(ticks) * divisor / power

    def tidy(self, cost: float) -> int | float:
        """A sum of the caller's numbers, without the noise."""
        return self._whole_cost(round(cost / self.search_unit)) if self.exact else cost

    def slack(self, times: Floats) -> float:
        """How far such times may be out by noise. `drift` is for the rounding of the input."""
        tick = self._time_unit[0] / self._time_unit[1] if self.faithful else math.inf
        return min(greatest(times) * DOUBLE_NOISE * 256, tick / 8)

    def permutation(self, order: Order) -> Order:
        """The jobs that run, as the core takes them: perhaps with the divider and the others."""
        if not self.stated.has_optional:
            return order
        left_out = np.ones(self.stated.size, bool)
        left_out[order] = False
        return np.concatenate((order, np.flatnonzero(left_out)[::-1]), dtype=np.intc)

    def running(self, permutation: Order) -> Order:
        if not self.stated.has_optional:
            return permutation
        return permutation[: (permutation == self.stated.n).argmax()]

    def cost_as_it_is(self, order: Order) -> float:
        """In `reported`. It is big-M or more if the jobs that run break any rule."""
        jobs = self.reported
        if len(order) < jobs.n and not jobs.has_optional:  # a successor makes it required
            return math.inf
        evaluator = self.__dict__.pop("_spare", None) or evaluator_of(jobs)  # no thread shares it
        cost: float = evaluator.cost_unrepaired(self.permutation(order))
        if jobs.n <= MOST_SPARED and (jobs.regular or jobs.convex):
            self._spare = evaluator
        return cost

    def _completions(self, order: Order) -> Floats:
        """By job, and NaN for those that do not run."""
        return evaluator_of(self.reported).completions_by_job(order)

    def timing(self, order: Order) -> Timing:
        completion = self._completions(order)
        start = completion - self.reported.durations()
        previous = np.concatenate(([0], completion[order[:-1]]))
        start[order] = np.maximum(start[order], previous[: len(start)])  # against rounding
        lateness = completion - self.reported.due_dates()
        return Timing(*map(self.times, (start, completion, lateness)))

    def times(self, reported: Floats) -> Floats:
        divisor, power = self._time_unit
        return reported if divisor == power == 1 else reported * divisor / float(power)

    def bound(self, ticks: float) -> int | float:
        """A lower bound of `self.jobs` as one that holds for the caller's numbers."""
        ticks += self._presolved[1]
        if self.exact:
            return self.cost(ticks)
        return max(0.0, ticks * self.search_unit * self._share - self._error)

    def proves(self, bound: float, cost: float) -> bool:
        """Whether a proof in ticks holds for a plan that truly costs so much."""
        return self.exact or self.bound(bound) >= cost * (1 - TOLERANCE)

    def target(self, cost: float) -> float:
        """The highest cost of `self.reported` that meets the caller's target."""
        return self._whole_target(cost) if self.exact and not math.isinf(cost) else cost

    def searched(self, cost: float) -> float:
        """A cost in the caller's units as one of `self.jobs`, rounded down."""
        exact = self.exact and not math.isinf(cost)
        return (self._whole_target(cost) if exact else cost / self.search_unit) - self._presolved[1]

    def cutoff(self, cost: float) -> float:
        """The least bound of `self.jobs` that shows that no plan costs less than this."""
        if cost <= 0:
            return 0
        if self.exact:
            ticks = self._whole_target(cost)
            ticks += self.cost(ticks) < cost
        else:
            ticks = float(np.ceil((cost + self._error) / self.search_unit / self._share)) + 1
        return max(0, ticks - self._presolved[1])

    def _whole_target(self, cost: float) -> float:
        divisor, power = self._cost_unit
        ticks = max(-1, min(math.floor(Fraction(cost) * power / divisor), int(COST_LIMIT)))
        return ticks + (self.cost(ticks + 1) <= cost)

    @property
    def whole_times(self) -> bool:
        return self.faithful and self._time_unit[1] == 1
