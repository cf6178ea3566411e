"""One worker's search of several machines: which steps it takes, and what share each gets."""

import math
from collections.abc import Callable

from .._core.base.control import Control
from .._core.base.types import Order
from .._run.engine import CALLERS_REASONS
from .annealing import Annealing
from .beginning import Beginning
from .bounding import Bounding, has_list_schedules
from .budget import Account, Budget
from .dispatching import dispatch
from .homes import Homes
from .reordering import Reordering
from .shop import Shop
from .subsets import MOST_JOBS, best_split
from .timeline import Timeline

HOT, MILD = 0.06, 0.01  # shares of the exchanges that are accepted uphill, as a cycle begins
COLD, COLD_WITH_BATCHES = 0.002, 0.006  # and as it ends. Within batches many are harmless
TIME_PRICE = 1.5  # as a cycle begins, in mean weights
CYCLE, CYCLE_WITH_BATCHES = 6e3, 1e5  # work, for each pair of jobs
ENUMERATION = 6e8  # work
STARVED = 5e5  # work for each job, below which the machines' own searches must do the most
BOUND_SHARE = 0.12
# Each beam's share of the run, and its bias towards early due dates, as a share of its slack.
BEAMS = (0.02, 0), (0.05, 0.3), (0.27, 0), (0.06, 0.05)
BEAM_SLACK = 0.3  # of the gap: a plan so much dearer than the best is still worth annealing
JOBS_PER_MOVE = 20  # at the first price, the room under the ceiling buys back one in so many jobs


def usual_work(shop: Shop) -> float:
    """For a run without a limit: about two seconds from 150 jobs on."""
    n = shop.jobs.count
    return min(3e6 + 1e5 * n * n, 2e9 + 2e5 * n)


class Search:
    """`plan` is its answer: the run's best, or one with less setup time or fewer moves."""

    def __init__(
        self, shop: Shop, beginning: Beginning, control: Control, stop_wanted: Callable[[], bool]
    ) -> None:
        self._shop, self.control = shop, control
        held = [len(each.jobs) for each in beginning.heads]
        self._plant, self._holds = shop.plant(control, held), any(held)
        kinds = shop.kinds()
        self._has_batches = bool(kinds.any())
        self._annealing = Annealing(Timeline(self._plant, beginning.times, kinds.astype(float)))
        self._reordering = Reordering(shop, beginning, control, stop_wanted)
        self._homes = Homes(self._plant, beginning.home, beginning.rank)
        dispatch(self._plant, *beginning.wishes(), shop.jobs.group)
        self._first = self._plant.present()
        self._chosen: Order | None = None

    @property
    def plan(self) -> Order:
        return self.control.best_order() if self._chosen is None else self._chosen

    def outcome(self) -> tuple[float, int]:
        """The cost of `plan`, and how many jobs it moves."""
        return self._plant.adopt(self.plan), self._homes.moves()

    def find_cheapest(self, budget: Budget, bounds: bool) -> None:
        control, shop, account = self.control, self._shop, Account(budget, self.control)
        control.prove(0)
        if shop.jobs.count <= MOST_JOBS:
            self._anneal(Budget(budget.seconds / 4, 2e5 * shop.jobs.count))
            self._enumerate(Budget(budget.seconds / 2, ENUMERATION).size)
            account = Account(account.left()._replace(work=budget.work), control)
        bounding = Bounding(shop, control) if bounds else None
        if bounding and has_list_schedules(shop) and not self._holds:
            self._search_lists(account, bounding)
        self._search_cycles(account, bounding)
        if control.stop_reason not in CALLERS_REASONS:
            plan = self._reordering.improved(self.plan, account.left())
            self._chosen = plan if self._plant.adopt(plan) <= control.best_cost else None

    def _search_cycles(self, account: Account, bounding: Bounding | None) -> None:
        """It leaves a share for the machines' own searches, which plan long batches far better."""
        control, jobs, hot, spared = self.control, self._shop.jobs.count, HOT, 0.02
        if self._has_batches:
            spared = 0.1 if jobs < 100 * len(self._shop.lines) else 0.2
            if account.whole.size < STARVED * jobs:
                self._plant.adopt(self._reordering.improved(self.plan, account.part(0.6)))
                hot, spared = COLD_WITH_BATCHES / 2, 0.3
        length = (CYCLE_WITH_BATCHES if self._has_batches else CYCLE) * jobs * max(jobs, 30)
        if bounding and not bounding.is_hopeful(account.part(BOUND_SHARE)):
            bounding = None
        cycles = max(1, int(account.left().size / length))
        while cycles and not control.stop_reason:
            share = 1 - spared / cycles - BOUND_SHARE * (bounding is not None)
            self._anneal(account.left(share / cycles), hot)
            if bounding and control.best_cost < self._shop.big_m:
                bounding.prove(account.part(BOUND_SHARE))
                bounding = None
            self._plant.adopt(control.best_order())
            cycles -= 1

    def _anneal(self, budget: Budget, hot: float = HOT, time_price: float = TIME_PRICE) -> None:
        cold = COLD_WITH_BATCHES if self._has_batches else COLD
        self._annealing.anneal(*budget, hot, min(cold, hot / 2), time_price)

    def _enumerate(self, work: float) -> None:
        twins = list(range(len(self._shop.lines))) if self._holds else self._shop.twins
        if self.control.stop_reason or (plan := best_split(self._plant, twins, work)) is None:
            return
        if len(plan):
            self._plant.adopt(plan)
        self.control.prove(min(self.control.best_cost, self._shop.big_m))
        self.control.stop("finished")

    def _search_lists(self, account: Account, bounding: Bounding) -> None:
        control = self.control
        self._anneal(account.part(0.05))
        if control.best_cost < self._shop.big_m:
            bounding.prove(account.part(0.3), lists=True)
        for share, bias in BEAMS:
            slack = BEAM_SLACK * (control.best_cost - control.bound)
            if (plan := bounding.beam_plan(account.part(share), slack, bias * slack)) is not None:
                self._plant.adopt(plan)
                self._anneal(account.part(0.03), MILD)

    def find_steadiest(self, budget: Budget, share: float) -> None:
        """After `find_cheapest`: for that share of the cost, move fewer jobs."""
        control, annealing, plant = self.control, self._annealing, self._plant
        cheapest, most, account = self.plan, math.inf, Account(budget, self.control)
        if control.best_cost >= self._shop.big_m:
            return
        unmoved = plant.adopt(self._first)
        if control.best_cost * (1 + share) < unmoved < self._shop.big_m and not self._homes.moves():
            most = unmoved / (1 + share)  # the moves must save more than the share
        if control.stop_reason == "target":
            most = min(most, control.target)
        price = max(1, share * control.best_cost * min(1, JOBS_PER_MOVE / self._shop.jobs.count))
        annealing.steady(self._homes, share, most, price)
        self._review(cheapest)
        control.resume()
        plant.adopt(self._first)
        self._anneal(account.part(0.5), HOT / 2, 0)
        self._review(annealing.steadiest())
        self._anneal(account.part(0.25), MILD, 0)
        room = self._review(annealing.steadiest()) * self._shop.unit
        if annealing.record_moves:
            self._review(self._reordering.improved(self.plan, account.left(), room))

    def _review(self, plan: Order) -> float:
        """Choose it, if it is the steadiest. Returns the room under the ceiling."""
        self._plant.adopt(plan)
        room, self._chosen = self._annealing.review(), self._annealing.steadiest()
        return room
