"""Plans a long order book stretch by stretch, from its beginning to its end, and again.

A stretch is a small problem of its own, in which the jobs after it appear as a price of time. Only
its first part is kept as it is: the next stretch takes up the rest.

A careful sweep charges what a delay costs those jobs as they stand, at most. A bold one charges the
price of a survey, in which their batches adapt. It alone finds that a calm week should save time
for a busy one, but it overcharges where little is late. The kind that gained more goes next.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ..base.control import Control
from ..base.instance import Instance
from ..base.types import Floats, Order
from ..base.variants import subproblem
from ..bounds.prices import Prices
from ..bounds.reduction import Reduction
from ..descents.block_descent import BlockDescent
from ..evaluators.regular import RegularEvaluator
from ..search.deadline_repair import repair_deadlines
from ..search.iterated import Rounds
from . import outlook
from .replanning import Replanner
from .survey import Survey

NARROW, WIDE = 220, 1100  # jobs in a stretch
KEPT, HURRIED = 0.6, 0.8  # the share of a stretch that the next leaves alone
FIRST_EFFORT, EFFORT, MOST_EFFORT = 7e4, 4e5, 1e7  # work in a sweep, for each job
WIDENING = 2000  # effort, for each job by which a stretch may be wider
SAFETY = 40  # jobs, by which a first order keeps ahead of a deadline
EVEN = 0.1  # the share of the effort that is spread evenly
PRICING = 3000  # work for each job, on the first order
CAUTION = 1.2  # a delay costs more than its slope says, since many jobs end just in time
MARKUP = 2  # on a survey's prices, which leave out that families get in each other's way
MOST_SURVEYED = 30_000  # jobs
GROWTH, LEAP = 1.4, 2.5  # of the effort from sweep to sweep, and after one that is stuck
STUCK = 0.005  # a sweep that gains less than this share
LAST = 1.7  # a sweep takes all that is left, if that is less than so many times its effort
BATCH = 25  # jobs that are hoped to share a setup, before any plan shows it


class RollingHorizon(Rounds):
    """A round is one stretch."""

    def __init__(
        self, instance: Instance, control: Control, search: Callable[[Instance, Control], Rounds]
    ):
        super().__init__(control)
        self._shop, self._control, self._search = instance, control, search
        self._durations = instance.durations()
        self._given = instance.arguments()
        self._given["deadline"] = self._deadlines = instance.windows()[1]
        self._evaluator, self._stretches = RegularEvaluator(instance, control), self._sweeps()
        self._survey: Survey | None = None
        self._bold = False

    def advance(self, rounds: float = math.inf, work: float = math.inf) -> None:
        work += self._control.work
        while rounds > 0 and self._control.work < work and self._control.step():
            next(self._stretches)
            rounds -= 1

    def _sweeps(self) -> Iterator[None]:
        instance, control, evaluator = self._shop, self._control, self._evaluator
        yield from self._sweep(order := self._by_prices(), FIRST_EFFORT, rough=True)
        if instance.n <= MOST_SURVEYED:
            self._survey = Survey(instance, control, evaluator.completions(order)[-1])
        effort, gains = EFFORT, {False: math.inf, True: math.inf}
        while True:
            order, before = evaluator.repaired(control.best_order()), control.best_cost
            if self._survey is not None:
                self._survey.update(order, evaluator.completions(order))
            yield from self._sweep(order, effort, rough=False)
            gains[self._bold] = before - control.best_cost
            self._bold ^= gains[not self._bold] >= gains[self._bold]
            stuck = before - control.best_cost < STUCK * before
            effort = min((LEAP if stuck else GROWTH) * effort, MOST_EFFORT)

    def _by_prices(self) -> Order:
        """Which jobs must wait, and roughly until when."""
        jobs = Instance(*outlook.fluid(self._shop, self._shop.mean_setup / BATCH))
        evaluator = RegularEvaluator(jobs, run := self._control.part(jobs.n))
        by_date = np.argsort(jobs.due_dates(), kind="stable").astype(np.intc)
        run.offer(by_date, evaluator.cost_of(by_date))
        run.cap_work(PRICING * jobs.n)
        Prices(evaluator, Reduction(jobs)).solve(math.inf)
        return self._evaluator.repaired(run.best_order())

    def _sweep(self, order: Order, effort: float, rough: bool) -> Iterator[None]:
        """Rearranges `order`. If that is `rough`, the jobs still to come are not yet in batches."""
        instance, control, n = self._shop, self._control, len(order)
        setup = instance.mean_setup / BATCH if rough else self._evaluator.setup_time(order) / n
        is_last = control.work_left() < LAST * effort * n
        width = NARROW + (0 if rough else control.draw(int(min(WIDE - NARROW, effort / WIDENING))))
        first, end, start = 0, width - control.draw(width // 2), 0.0
        while first < n:
            end = n if end > n - width // 4 else end
            if rough and instance.has_deadlines:
                self._hasten(order[first:], end - first, start, setup)
            jobs, before = order[first:end], order[first - 1] if first else -1
            ready = start + self._durations[jobs].sum() + len(jobs) * setup
            terms = self._terms(order, end, ready if rough else None, setup)
            part = subproblem(self._given, jobs, before, start, *terms, end == n)
            stakes = np.ones(n) if rough else self._stakes(order)
            share = control.work_left() / stakes[first:].sum() if is_last else effort
            hurried = rough and share < 2 * FIRST_EFFORT
            kept = int(len(jobs) * (1 if end == n else HURRIED if hurried and is_last else KEPT))
            share *= stakes[first : first + kept].mean()
            own, evaluator = self._solve(part, share * kept, hurried)
            order[first:end], start = jobs[own], start + evaluator.completions(own)[kept - 1]
            if rough:
                setup += 0.3 * (evaluator.setup_time(own) / len(own) - setup)
            if not rough or end == n or control.stop_reason:
                self._offer(order)
            first, end = first + kept, first + kept + width
            yield

    def _hasten(self, rest: Order, count: int, start: float, setup: float) -> None:
        """Bring forward, among the first so many, the jobs whose deadlines are about to pass."""
        ends = start + np.cumsum(self._durations[rest[:count]] + setup)
        latest = self._deadlines[rest] - SAFETY * (ends[-1] - start) / count
        urgent = count + np.flatnonzero(latest[count:] < ends[-1])
        keys = np.concatenate((np.minimum(ends, latest[:count]), latest[urgent]))
        front = np.concatenate((rest[:count], rest[urgent]))[np.argsort(keys, kind="stable")]
        rest[:] = np.concatenate((front, np.delete(rest[count:], urgent - count)))

    def _stakes(self, order: Order) -> Floats:
        """By position: how much effort a job deserves. The mean is 1."""
        stakes = outlook.stakes(self._shop, order, self._evaluator.completions(order)) + 1e-9
        return EVEN + (1 - EVEN) * stakes / (float(np.cumsum(stakes)[-1]) / len(stakes))

    def _terms(
        self, order: Order, end: int, ready: float | None, setup: float
    ) -> tuple[float, int]:
        """By when the jobs up to `end` must be done, and what each tick until then costs the rest.

        `ready` is a guess at when they are done, if the rest has no batches yet.
        """
        instance, rest = self._shop, order[end - 1 :]
        margin = 10 * (instance.total_duration / instance.n + setup) + 1
        if end == instance.n:
            return math.inf, 0
        if ready is None:
            ready = self._evaluator.completions(order)[end - 1]
            latest = outlook.last_feasible_end(instance, rest) - 2 * instance.mean_setup
            price = CAUTION * outlook.pressure(instance, rest, ready, margin)
            if self._survey is not None:
                price = min(
                    MARKUP * self._survey.price_at(ready), math.inf if self._bold else price
                )
            return max(ready, latest), round(price)
        near = outlook.pressure(instance, rest[:NARROW], ready, margin, setup)
        far = outlook.pressure(instance, rest, ready, margin, instance.mean_setup / BATCH)
        return math.inf, round(max(near, far))

    def _solve(self, part: Instance, work: float, hurried: bool) -> tuple[Order, RegularEvaluator]:
        """In a hurry it makes one plan, whatever that takes, and descends with the rest."""
        run, own = self._control.part(part.n), np.arange(part.n, dtype=np.intc)
        evaluator = RegularEvaluator(part, run)
        run.offer(own, evaluator.cost_of(own))
        if hurried:
            own = np.array(Replanner(evaluator).child_of(own, own), np.intc)
            run.cap_work(max(work - run.work, 0))
            BlockDescent(RegularEvaluator(part, run).prepare()).improve(own)
            return own, evaluator
        run.cap_work(max(work, 0))
        self._search(part, run).advance()
        return evaluator.repaired(run.best_order()), evaluator

    def _offer(self, order: Order) -> None:
        if (cost := self._evaluator.cost_of(order)) >= self._shop.big_m > self._control.best_cost:
            order = repair_deadlines(
                self._shop, order, self._evaluator.repaired(self._control.best_order())
            )
            cost = self._evaluator.cost_of(order)
        self._control.offer(order, cost)
