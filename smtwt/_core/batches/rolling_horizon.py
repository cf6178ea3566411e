"""A rolling horizon: solves a long order book window by window, in repeated forward sweeps.

Each window is a subproblem, in which the later jobs appear only as a price on its makespan. The
first part of its solution is fixed, and the next window takes up the rest.

A careful sweep charges at most what a delay costs the later jobs as they are sequenced now. A bold
sweep charges the survey's time price, which lets those jobs be batched anew. Only that finds that a
calm week should save time for a busy one, but it overcharges where few jobs are late. Whichever of
the two gained more on its last turn goes next.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ..base.arguments import arguments_of
from ..base.control import Control
from ..base.instance import Instance
from ..base.types import Floats, Order
from ..base.variants import subproblem
from ..bounds.prices import Prices
from ..bounds.reduction import Reduction
from ..descents.block_descent import BlockDescent
from ..evaluators.regular import RegularEvaluator
from ..search.iterated import Rounds
from ..search.repairs import repair_deadlines
from . import outlook
from .draft import Draft, with_divider
from .replanning import Replanner
from .survey import Survey

# An effort is the work that one sweep spends on each job.
NARROW = 220  # jobs in a window of the first sweep, which must be quick
WIDE = 1100  # jobs in the widest window, since wider ones take too long to solve
KEPT_SHARE = 0.6  # of a window is fixed; the rest was planned without seeing what follows
HURRIED_SHARE = 0.8  # of a window is fixed if work is short, so that fewer windows are needed
FIRST_EFFORT = 7e4  # small, so that a whole schedule comes early
EFFORT = 4e5  # of the second sweep, from which it grows
MOST_EFFORT = 1e7  # so that long runs still make many sweeps
WIDENING = 2000  # effort that allows a window one more job, since wide ones need more work
DEADLINE_MARGIN = 40  # jobs by which the first sweep stays ahead of a deadline, as it guesses times
EVEN_SHARE = 0.1  # of the effort is spread evenly, so that cheap windows get some too
PRICING_EFFORT = 3000  # for the first order, which only has to be roughly right
CAUTION = 1.2  # factor on a delay's marginal cost, since many jobs end just in time
MARKUP = 2  # factor on the survey's prices, which ignore that families get in each other's way
MOST_SURVEYED = 30_000  # jobs; limits the memory that the survey's tables take
GROWTH = 1.4  # factor on the effort after each sweep, since gains get harder to find
LEAP = 2.5  # that factor after a stuck sweep, whose effort was too small
STUCK_GAIN = 0.005  # share of the incumbent's cost; a sweep that gains less is stuck
LAST_SWEEP = 1.7  # sweeps' worth of work; less is all spent on one, so that none is cut short
PLAN_SHARE = 0.8  # of a hurried window's work. Dearer plans get rougher, so that the sweep ends
LEAST_PLAN_EFFORT = 0.2  # the share of a usual plan's steps and width
BATCH_SIZE = 25  # jobs that are assumed to share a setup, until a schedule shows the real number


class RollingHorizon(Rounds):
    """A round solves one window."""

    def __init__(
        self, jobs: Instance, control: Control, search: Callable[[Instance, Control], Rounds]
    ):
        super().__init__(control)
        self._jobs, self._control, self._search = jobs, control, search
        self._durations = jobs.durations()
        self._given = arguments_of(jobs)
        self._given["deadline"] = self._deadlines = jobs.windows()[1]
        self._evaluator, self._windows = RegularEvaluator(jobs, control), self._sweeps()
        self._survey: Survey | None = None
        self._bold, self._plan_effort = False, 1.0

    def advance(self, rounds: float = math.inf, work: float = math.inf) -> None:
        work += self._control.work
        while rounds > 0 and self._control.work < work and self._control.step():
            next(self._windows)
            rounds -= 1

    def _sweeps(self) -> Iterator[None]:
        jobs, control, evaluator = self._jobs, self._control, self._evaluator
        draft = Draft(evaluator, self._first_order())
        yield from self._sweep(draft, FIRST_EFFORT, rough=True)
        if jobs.n <= MOST_SURVEYED:
            self._survey = Survey(jobs, control, Draft(evaluator, draft.permutation()).length())
        effort, gains = EFFORT, {False: math.inf, True: math.inf}
        while True:
            best, before = evaluator.repaired(control.best_order()), control.best_cost
            draft = Draft(evaluator, best)
            if self._survey is not None:
                self._survey.update(best, draft.ends, draft.order)
            yield from self._sweep(draft, effort, rough=False)
            gains[self._bold] = before - control.best_cost
            if gains[not self._bold] >= gains[self._bold]:
                self._bold = not self._bold
            stuck = before - control.best_cost < STUCK_GAIN * before
            effort = min((LEAP if stuck else GROWTH) * effort, MOST_EFFORT)

    def _first_order(self) -> Order:
        """A rough sequence, from the time prices of the problem without families."""
        rows = outlook.fluid(self._jobs, self._jobs.mean_setup / BATCH_SIZE)
        by_date = np.argsort(rows[2], kind="stable").astype(np.intc)
        runs = outlook.shed_load(self._jobs, rows, by_date)
        rows[:2] *= runs
        jobs = Instance(*rows)
        evaluator = RegularEvaluator(jobs, run := self._control.part(jobs.n))
        run.offer(by_date, evaluator.cost_of(by_date))
        run.cap_work(PRICING_EFFORT * jobs.n)
        Prices(evaluator, Reduction(jobs)).solve(math.inf)
        order = run.best_order()
        return self._evaluator.repaired(with_divider(self._jobs, order, runs[order]))

    def _sweep(self, draft: Draft, effort: float, rough: bool) -> Iterator[None]:
        """Improve the draft. `rough` means that its jobs are not batched yet."""
        jobs, control, n = self._jobs, self._control, self._jobs.n
        setup = jobs.mean_setup / BATCH_SIZE if rough else _mean_setup(self._evaluator, draft)
        is_last = control.work_left() < LAST_SWEEP * effort * n
        width = NARROW + (0 if rough else control.draw(int(min(WIDE - NARROW, effort / WIDENING))))
        first, end, start = 0, width - control.draw(width // 2), 0.0
        while first < n:
            end = n if end > n - width // 4 else end
            if rough and jobs.has_deadlines:
                self._hasten(draft.order[first:], end - first, start, setup)
            window, running = draft.order[first:end].copy(), draft.running(first, end)
            ready = start + self._durations[running].sum() + len(running) * setup
            terms = self._boundary(draft, end, ready if rough else None, setup)
            given, before = draft.seen_from(first, end, self._given), draft.last_before(first)
            part = subproblem(given, window, before, start, *terms, end == n)
            stakes = np.ones(n) if rough else self._stakes(draft)
            share = control.work_left() / stakes[first:].sum() if is_last else effort
            hurried = rough and share < 2 * FIRST_EFFORT
            kept_share = HURRIED_SHARE if hurried and is_last else KEPT_SHARE
            kept = len(window) if end == n else int(len(window) * kept_share)
            share *= stakes[first : first + kept].mean()
            own = with_divider(part, np.arange(part.n, dtype=np.intc), draft.runs[window])
            own, evaluator = self._solve(part, own, share * kept, hurried)
            draft.take(first, window, solved := Draft(evaluator, own), start)
            start += solved.length(kept)
            if rough:
                setup += 0.3 * (_mean_setup(evaluator, solved) - setup)
            if not rough or end == n or control.stop_reason:
                self._offer(draft.permutation())
            first, end = first + kept, first + kept + width
            yield

    def _hasten(self, rest: Order, count: int, start: float, setup: float) -> None:
        """Move the jobs whose deadlines are close in among the first `count` of `rest`."""
        ends = start + np.cumsum(self._durations[rest[:count]] + setup)
        latest = self._deadlines[rest] - DEADLINE_MARGIN * (ends[-1] - start) / count
        urgent = count + np.flatnonzero(latest[count:] < ends[-1])
        keys = np.concatenate((np.minimum(ends, latest[:count]), latest[urgent]))
        front = np.concatenate((rest[:count], rest[urgent]))[np.argsort(keys, kind="stable")]
        rest[:] = np.concatenate((front, np.delete(rest[count:], urgent - count)))

    def _stakes(self, draft: Draft) -> Floats:
        """By position: how much effort a job deserves. The mean is 1."""
        order = draft.running()
        stakes = outlook.stakes(self._jobs, order, self._evaluator.completions(order))
        stakes = stakes[draft.order] + 1e-9
        return EVEN_SHARE + (1 - EVEN_SHARE) * stakes / (float(np.cumsum(stakes)[-1]) / len(stakes))

    def _boundary(
        self, draft: Draft, end: int, ready: float | None, setup: float
    ) -> tuple[float, int]:
        """The deadline of the window that stops at `end`, and the price of a tick of its makespan.

        `ready` estimates when the window ends. It is None if the later jobs are batched already.
        """
        jobs, rest = self._jobs, np.insert(draft.running(end), 0, draft.last_before(end))
        margin = 10 * (jobs.total_duration / jobs.n + setup) + 1
        if end == jobs.n:
            return math.inf, 0
        if ready is None:
            ready = self._evaluator.completions(draft.running(0, end)).max(initial=0)
            latest = outlook.last_feasible_end(jobs, rest) - 2 * jobs.mean_setup
            price = CAUTION * outlook.pressure(jobs, rest, ready, margin)
            if self._survey is not None:
                markup = 1 if jobs.has_optional else MARKUP  # rejection costs pin the prices
                surveyed = markup * self._survey.price_at(ready)
                price = surveyed if self._bold else min(surveyed, price)
            return max(ready, latest), round(price)
        near = outlook.pressure(jobs, rest[:NARROW], ready, margin, setup)
        far = outlook.pressure(jobs, rest, ready, margin, jobs.mean_setup / BATCH_SIZE)
        return math.inf, round(max(near, far))

    def _solve(
        self, part: Instance, own: Order, work: float, hurried: bool
    ) -> tuple[Order, RegularEvaluator]:
        """Solve a window. If `hurried`, make one plan, then descend with any work that is left."""
        evaluator = RegularEvaluator(part, run := self._control.part(part.size))
        run.offer(own, evaluator.cost_of(own))
        if hurried:
            own = np.array(Replanner(evaluator, self._plan_effort).child_of(own, own), np.intc)
            step = 0.9 if run.work > PLAN_SHARE * work else 1.1
            self._plan_effort = min(max(step * self._plan_effort, LEAST_PLAN_EFFORT), 1)
            run.cap_work(max(work - run.work, 0))
            BlockDescent(RegularEvaluator(part, run).prepare()).improve(own)
            return own, evaluator
        run.cap_work(max(work, 0))
        self._search(part, run).advance()
        return evaluator.repaired(run.best_order()), evaluator

    def _offer(self, order: Order) -> None:
        if (cost := self._evaluator.cost_of(order)) >= self._jobs.big_m > self._control.best_cost:
            order = repair_deadlines(
                self._jobs, order, self._evaluator.repaired(self._control.best_order())
            )
            cost = self._evaluator.cost_of(order)
        self._control.offer(order, cost)


def _mean_setup(evaluator: RegularEvaluator, draft: Draft) -> float:
    order = draft.running()
    return evaluator.setup_time(order) / len(order) if len(order) else 0
