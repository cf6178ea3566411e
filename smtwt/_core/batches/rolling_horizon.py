"""A rolling horizon: solves a long order book window by window, in repeated forward sweeps.

Each window is a subproblem, in which the later jobs appear only as a price on its makespan. The
first part of its solution is fixed, and the next window takes up the rest.

A bold sweep has wide windows, and charges the survey's time price, which lets the later jobs be
batched anew. Only that finds that a calm week should save time for a busy one. A careful sweep has
narrow windows, and charges at most what a delay costs those jobs as they are sequenced now. After
the first rough sweep comes a bold one, and another whenever the careful ones are stuck.

A sweep gains in some weeks and loses in others, so its plan is then blended with the best one.
Several workers each sweep their own stretch, and put it into the best sequence that they know.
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
from ..search.stretches import StretchCrossover
from . import outlook
from .draft import Draft, with_divider
from .replanning import Replanner
from .survey import Survey

# An effort is the work that one sweep spends on each job.
ROUGH = 220  # jobs in a window of the first sweep, which must be quick
NARROW = 140  # jobs in a careful window, at least
WIDE = 2000  # jobs in a bold window, at most, since wider ones settle their prices too slowly
ALL_AT_ONCE = 3000  # jobs, below which it has them all
KEPT_SHARE = 0.72  # of a window is fixed; the rest was planned without seeing what follows
HURRIED_SHARE = 0.8  # of a window is fixed if work is short, so that fewer windows are needed
FIRST_EFFORT = 7e4  # small, so that a whole schedule comes early
EFFORT = 4e5  # of the first careful sweep, from which it grows
BOLDNESS = 2.5  # factor on it in a bold sweep
WHOLE_BOLDNESS = 5  # the same where that has all jobs at once
BOLD_SHARE = 0.55  # of the work that is left, at most, so that a careful sweep can follow
BLENDING_EFFORT = 6e4  # after each sweep
MOST_EFFORT = 1e7  # so that long runs still make many sweeps
WIDENING = 2000  # effort that allows a window one more job, since wide ones need more work
DEADLINE_MARGIN = 40  # jobs by which the first sweep stays ahead of a deadline, as it guesses times
EVEN_SHARE = 0.1  # of the effort is spread evenly, so that cheap windows get some too
PRICING_EFFORT = 3000  # for the first order, which only has to be roughly right
CAUTION = 1.2  # factor on a delay's marginal cost, since many jobs end just in time
MARKUP = 1.15  # factor on the survey's prices, which ignore that families get in each other's way
MOST_SURVEYED = 30_000  # jobs; limits the memory that the survey's tables take
GROWTH = 1.15  # factor on the effort after each sweep, since gains get harder to find
LEAP = 1.8  # that factor after a stuck sweep, whose effort was too small
STUCK_GAIN = 0.002  # share of the incumbent's cost; a sweep that gains less is stuck
LAST_SWEEP = 1.7  # sweeps' worth of work; less is all spent on one, so that none is cut short
PLAN_SHARE = 0.8  # of a hurried window's work. Dearer plans get rougher, so that the sweep ends
LEAST_PLAN_EFFORT = 0.2  # the share of a usual plan's steps and width
BATCH_SIZE = 25  # jobs that are assumed to share a setup, until a schedule shows the real number


class RollingHorizon(Rounds):
    """A round solves one window."""

    def __init__(
        self, jobs: Instance, control: Control, search: Callable[[Instance, Control], Rounds],
        rank: int = 0, workers: int = 1,
    ):  # fmt: skip
        super().__init__(control)
        self._jobs, self._control, self._search = jobs, control, search
        self._rank, self._workers = rank, workers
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
        effort, self._bold = EFFORT, jobs.has_families
        while True:
            draft, before = self._best_draft(), control.best_cost
            if self._survey is not None and not self._takes_all():
                self._survey.update(draft.permutation(), draft.ends, draft.order)
            own = effort
            if self._bold:
                own *= WHOLE_BOLDNESS if self._takes_all() else BOLDNESS
                own = min(own, BOLD_SHARE * control.work_left() / jobs.n)
            old = draft.permutation().copy()
            yield from self._sweep(draft, own, rough=False)
            self._blend(draft.permutation(), old)
            stuck = before - control.best_cost < STUCK_GAIN * before
            effort = min((LEAP if stuck else GROWTH) * effort, MOST_EFFORT)
            self._bold = stuck and not self._bold

    def _blend(self, new: Order, old: Order) -> None:
        """If the sweep's plan is the best, its partner is the one that the sweep began with."""
        jobs, control, evaluator = self._jobs, self._control, self._evaluator
        best = evaluator.repaired(control.best_order())
        other = new.copy() if evaluator.cost_of(new) > control.best_cost else old
        descent = BlockDescent(RegularEvaluator(jobs, control).prepare())
        StretchCrossover(jobs, control).blend(descent, best, other, BLENDING_EFFORT * jobs.n)

    def _takes_all(self) -> bool:
        return self._bold and self._jobs.has_families and self._jobs.n < ALL_AT_ONCE

    def _width(self, effort: float) -> int:
        if self._takes_all():
            return self._jobs.n
        if self._bold and self._jobs.has_families:
            return min(NARROW + int(effort / WIDENING), WIDE)
        return NARROW + self._control.draw(int(min(WIDE / 2, effort / WIDENING)))

    def _stretch(self, draft: Draft, width: int) -> tuple[int, int]:
        """This worker's positions. They have its share of the stakes, and overlap the next's."""
        n = self._jobs.n
        if self._workers == 1 or width == n:
            return 0, n
        shares = np.array([self._rank, self._rank + 1]) * n / self._workers
        low, high = np.searchsorted(np.cumsum(self._stakes(draft)), shares).tolist()
        low = max(0, min(low, n - width))
        return low, min(max(high + self._control.draw(min(width, ROUGH) // 2), low + width), n)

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
        width = ROUGH if rough else self._width(effort)
        low, high = (0, n) if rough else self._stretch(draft, width)
        is_last = control.work_left() < LAST_SWEEP * effort * (n if rough else n / self._workers)
        spare = 0 if rough else min(BLENDING_EFFORT * n, control.work_left() / 5)  # for the blend
        first, start = low, draft.length(low)
        end = low + width - control.draw(width // 2) * (width < high - low)
        while first < high:
            end = high if end > high - width // 4 else end
            if rough and jobs.has_deadlines:
                self._hasten(draft.order[first:], end - first, start, setup)
            window, running = draft.order[first:end].copy(), draft.running(first, end)
            ready = start + self._durations[running].sum() + len(running) * setup
            terms = self._boundary(draft, end, ready if rough else None, setup, end < high)
            given, before = draft.seen_from(first, end, self._given), draft.last_before(first)
            part = subproblem(given, window, before, start, *terms, end == n)
            stakes = np.ones(n) if rough else self._stakes(draft)
            share = (control.work_left() - spare) / stakes[first:high].sum() if is_last else effort
            hurried = rough and share < 2 * FIRST_EFFORT
            kept_share = HURRIED_SHARE if hurried and is_last else KEPT_SHARE
            kept = len(window) if end == high else int(len(window) * kept_share)
            share *= stakes[first : first + kept].mean()
            own = with_divider(part, np.arange(part.n, dtype=np.intc), draft.runs[window])
            own, evaluator = self._solve(part, own, share * kept, hurried)
            draft.take(first, window, solved := Draft(evaluator, own), start)
            start += solved.length(kept)
            if rough:
                setup += 0.3 * (_mean_setup(evaluator, solved) - setup)
            if self._workers > 1 and not rough:
                order = self._evaluator.repaired(self._best_draft().joined(draft, low, end))
                self._offer(order)
            elif not rough or end == n or control.stop_reason:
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
        self, draft: Draft, end: int, ready: float | None, setup: float, goes_on: bool
    ) -> tuple[float, int]:
        """The deadline of the window that stops at `end`, and the price of a tick of its makespan.

        `ready` estimates when the window ends. It is None if the later jobs are batched already.
        Unless the sweep `goes_on`, they will stay as they are.
        """
        jobs, rest = self._jobs, np.insert(draft.running(end), 0, draft.last_before(end))
        margin = 10 * (jobs.total_duration / jobs.n + setup) + 1
        if end == jobs.n:
            return math.inf, 0
        if ready is None:
            ready = self._evaluator.completions(draft.running(0, end)).max(initial=0)
            latest = outlook.last_feasible_end(jobs, rest) - 2 * jobs.mean_setup
            price = CAUTION * outlook.pressure(jobs, rest, ready, margin)
            if self._survey is not None and goes_on:
                markup = 1 if jobs.has_optional else MARKUP  # rejection costs pin the prices
                surveyed = markup * self._survey.price_at(ready)
                price = surveyed if self._bold else min(surveyed, price)
            return max(ready, latest), round(price)
        near = outlook.pressure(jobs, rest[:ROUGH], ready, margin, setup)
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

    def _best_draft(self) -> Draft:
        return Draft(self._evaluator, self._evaluator.repaired(self._control.best_order()))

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
