"""Plans a long order book stretch by stretch, from its beginning to its end, and again.

A stretch is a small problem of its own, in which the jobs after it appear as a price of time. Only
its first part is kept as it is: the next stretch takes up the rest.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from ..base.control import Control
from ..base.instance import Instance
from ..base.knob import knob
from ..base.shop import Shop
from ..base.types import Order
from ..bounds.prices import Prices
from ..bounds.reduction import Reduction
from ..models.setups import SetupModel
from ..models.shop_model import ShopModel
from ..search.iterated import Rounds
from . import outlook
from .parts import part_of

WIDTH = int(knob("WIDTH", 600))  # jobs
KEPT = knob("KEPT", 0.6)  # the share of a stretch that the next leaves alone
FIRST_EFFORT, MOST_EFFORT = knob("EFF", 3e5), 1e7  # work in a sweep, for each job
GROWTH = knob("GROW", 2)
BATCH = knob("BATCH", 6)  # jobs that are taken to share a setup, before any plan shows it


class Rolling(Rounds):
    """A round is one stretch."""

    def __init__(self, shop: Shop, control: Control, search: Callable[[Shop, Control], Rounds]):
        super().__init__(control)
        self._shop, self._control, self._search = shop, control, search
        self._durations = shop.durations()
        self._model, self._stretches = ShopModel(shop, control), self._sweeps()

    def advance(self, rounds: float = math.inf, work: float = math.inf) -> None:
        work += self._control.work
        while rounds > 0 and self._control.work < work and self._control.step():
            next(self._stretches)
            rounds -= 1

    def _sweeps(self) -> Iterator[None]:
        setup, effort = self._shop.mean_setup / BATCH, FIRST_EFFORT
        order = self._by_prices(setup)
        yield from self._sweep(order, setup, effort, False)
        while True:
            effort = min(GROWTH * effort, MOST_EFFORT)
            order = self._model.lawful(self._control.best_order())
            yield from self._sweep(order, self._model.setup_time(order) / len(order), effort, True)

    def _by_prices(self, setup: float) -> Order:
        """Which jobs must wait, and roughly until when."""
        jobs, part = Instance(*outlook.fluid(self._shop, setup)), self._control.part(self._shop.n)
        model = SetupModel(jobs, part)
        by_date = np.argsort(jobs.due_dates(), kind="stable").astype(np.intc)
        part.offer(by_date, model.cost_of(by_date))
        if knob("FLUID", 1):
            Prices(model, Reduction(jobs)).solve(knob("FW", 3000) * jobs.n)
        return self._model.lawful(part.best_order())

    def _sweep(self, order: Order, setup: float, effort: float, timed: bool) -> Iterator[None]:
        """Rearranges `order`. Unless it is `timed`, the jobs still to come are not yet in batches."""
        shop, control, n = self._shop, self._control, len(order)
        first, start, margin = 0, 0.0, 10 * (shop.total_duration / n + setup) + 1
        work, seconds = control.left()
        last = min(work, 1e9 * seconds) < (1 + GROWTH) * effort * n
        end = WIDTH - control.draw(WIDTH // 2) * timed
        while first < n:
            end = n if end > n - WIDTH // 4 else end
            jobs, before = order[first:end], order[first - 1] if first else -1
            ready = start + self._durations[jobs].sum() + len(jobs) * setup
            latest = math.inf
            if timed:
                ready = self._model.completions(order)[end - 1]
                latest = max(
                    ready, outlook.latest_end(shop, order[end - 1 :]) - 2 * shop.mean_setup
                )
            rate = (
                outlook.pressure(shop, order[end:], ready, setup, margin) * knob("PR", 1)
                if end < n
                else 0
            )
            part = part_of(shop, jobs, before, start, latest, round(rate), end == n)
            kept = len(jobs) if end == n else int(KEPT * len(jobs))
            work, seconds = (each * kept / (n - first) for each in control.left())
            run = control.part(len(jobs), seconds if last and seconds < math.inf else None)
            if min(work, seconds) == math.inf or not last or work < math.inf:
                run.cap_work(work if last else effort * kept)
            model, own = ShopModel(part, run), np.arange(len(jobs), dtype=np.intc)
            run.offer(own, model.cost_of(own))
            self._search(part, run).advance()
            own = model.lawful(run.best_order())
            order[first:end], start = jobs[own], start + model.completions(own)[kept - 1]
            if timed or end == n or control.stop_reason:
                control.offer(order, self._model.cost_of(order))
            if not timed:
                setup += 0.3 * (model.setup_time(own) / len(own) - setup)
            first += kept
            end = first + WIDTH
            yield
