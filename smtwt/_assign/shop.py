"""Several machines' problems in one unit of cost, as the compiled plant takes them."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from .._base.clock import SECONDS
from .._core.base.arguments import arguments_of
from .._core.base.control import Control
from .._core.base.instance import Instance
from .._core.base.types import Floats, Order
from .._core.base.variants import select
from .._core.evaluators.regular import RegularEvaluator
from .._core.forms import in_batches, move_evaluator
from .._data.matching import lead
from .._data.problem import Problem
from .._data.subsets import restricted
from .._data.ticks import COST_LIMIT
from .jobs import Jobs
from .plant import Machine, Plant

FEW_TO_COMPARE = 300  # jobs, up to which equal problems are looked for


class Pool(NamedTuple):
    """All that one machine could run."""

    stated: dict[str, Any]  # the arguments of its problem, with names and every precedence
    problem: Problem  # with only the precedences that have a delay


class Line(NamedTuple):
    """A machine that can run some job."""

    machine: int  # among all
    jobs: Instance  # those that it can run. None is optional
    job_of: Order  # by their numbers
    number_of: Order  # by job, or -1
    scale: float  # of its ticks of cost
    origin: float
    tick: float


class Shop:
    """A plan is as in plant.pxd, with a sequence for each of the `lines`."""

    def __init__(self, problems: Mapping[Any, Problem]) -> None:
        self.problems, self.jobs = list(problems.values()), Jobs(problems)
        self._twins = [self._first_like(each) for each in range(len(self.problems))]
        pools = {each: self._pool(each) for each in set(self._twins)}
        self.pools = [pools[each] for each in self._twins]
        able = np.zeros((len(self.pools), self.jobs.count), bool)
        for index, pool in enumerate(self.pools):
            if len(pool.problem):
                earliest, latest, _ = pool.problem._ticks.stated.windows()
                able[index, self.jobs.of_machine[index]] = earliest <= latest
        self.able = self.jobs.narrow(able)
        self._find_unit()
        used = np.flatnonzero(self.able.any(axis=1)).tolist()
        lines = {each: self._line(each) for each in used if self._twins[each] == each}
        self.lines = [lines[self._twins[each]]._replace(machine=each) for each in used]
        self.twins = [used.index(self._twins[each]) for each in used]  # among the lines
        costs, none = self.jobs.rejection_cost / self.unit, np.zeros(self.jobs.count)
        costs = np.where(self.jobs.required, np.nan, np.rint(costs) if self.exact else costs)
        self.links = Instance(none, none, none, precedences=self.jobs.arcs, rejection=costs)
        self.big_m = math.inf
        if any(each.jobs.big_m < math.inf for each in self.lines):
            worst = sum(each.scale * each.jobs.worst_cost for each in self.lines)
            self.big_m = math.ceil(worst + self.links.all_rejections) + 1.0

    def _first_like(self, index: int) -> int:
        own = self.problems[index]
        few = self.jobs.count * len(self.problems) <= 20 * FEW_TO_COMPARE
        return next(k for k, x in enumerate(self.problems) if x is own or (few and x == own))

    def _pool(self, index: int) -> Pool:
        given = self.problems[index]
        stated = given._stated() | {"names": self.jobs.names[self.jobs.of_machine[index]]}
        stated.pop("precedences", None)
        loose = {name: value for name, value in stated.items() if name != "extra"}
        if (rows := self.jobs.precedences_on(index, given)) is not None:
            stated["precedences"] = rows
            loose["precedences"] = rows[rows[:, 2] > 0]
        if given._pooled and given.names is not None and rows is None:
            return Pool(stated, given)
        return Pool(stated, Problem._of(loose, pooled=True))

    def _find_unit(self) -> None:
        """The largest of which every machine's is a multiple, if the sums then stay exact."""
        ticks = [each.problem._ticks for each in self.pools if len(each.problem)]
        self.exact, self.unit = all(each.exact for each in ticks), 1.0
        if self.exact and ticks:
            units = [Fraction(*each._cost_unit) for each in ticks]
            parts = math.lcm(*(each.denominator for each in units))
            self._unit = Fraction(math.gcd(*(int(each * parts) for each in units)), parts)
            self.unit = float(self._unit)
            worst = sum(each.stated.worst_cost * each.search_unit for each in ticks)
            self.exact = worst / self.unit <= 2 * COST_LIMIT
        else:
            self._unit = Fraction(1)
        self._error, self._share = 0.0, min((each._share for each in ticks), default=1)
        if not self.exact:
            self.unit = min(each.search_unit for each in ticks)
            self._error = self.unit + sum(each._error for each in ticks if not each.exact)

    def _line(self, index: int) -> Line:
        problem, jobs = self.pools[index].problem, self.jobs.of_machine[index]
        ticks, own = problem._ticks, np.flatnonzero(self.able[index, jobs])
        given = arguments_of(ticks.stated)
        given.pop("rejection", None)
        if len(own) < len(jobs):
            select(given, own)
        instance, number_of = Instance(**given), np.full(self.jobs.count, -1, np.intc)
        number_of[jobs[own]] = np.arange(len(own))
        scale = ticks.search_unit / self.unit
        work = ticks.stated.total_duration
        tick = SECONDS.get(problem.unit or "", 1) * (problem.p.sum() / work if work else 1)
        origin = lead(problem, self.problems[0])
        return Line(
            index,
            instance,
            jobs[own],
            number_of,
            round(scale) if self.exact else scale,
            origin,
            tick,
        )

    def plant(self, control: Control, held: Sequence[int]) -> Plant:
        """`held` is by line."""
        machines = []
        for line, count in zip(self.lines, held, strict=True):
            plain = RegularEvaluator(line.jobs, control).prepare() if line.jobs.plain else None
            machines.append(Machine(plain or move_evaluator(line.jobs, control), *line[2:], count))
        return Plant(self.links, machines, control)

    def kinds(self) -> Order:
        """By job: its family. Those that share one on any machine have the same."""
        kind = np.arange(self.jobs.count, dtype=np.intc)
        batched = [self.lines[k] for k in set(self.twins) if in_batches(self.lines[k].jobs)]
        for line in 2 * batched:
            family = arguments_of(line.jobs)["family"]
            lowest = np.full(line.jobs.columns, self.jobs.count, np.intc)
            np.minimum.at(lowest, family, kind[line.job_of])
            kind[line.job_of] = lowest[family]
        return kind if batched else 0 * kind

    def due_times(self) -> Floats:
        """By job: when it should start at the latest, by the plant's clock."""
        times = np.full(self.jobs.count, np.inf)
        for jobs, problem in zip(self.jobs.of_machine, self.problems, strict=True):
            given = problem._given
            latest = np.fmin(given["d"], given.get("deadline", np.nan)) - given["p"]
            latest = np.maximum(np.nan_to_num(latest, nan=np.inf), given.get("release", 0))
            latest = np.fmin(latest, given.get("fixed_start", np.nan))
            times[jobs] = np.minimum(times[jobs], self.by_clock(problem, latest))
        return times

    def by_clock(self, problem: Problem, times: Floats) -> Floats:
        return times * SECONDS.get(problem.unit or "", 1) + lead(problem, self.problems[0])

    def split(self, plan: Order) -> list[Order]:
        """Each line's sequence, and at last the rejected jobs."""
        parts = np.split(plan, np.flatnonzero(plan < 0))
        return [parts[0], *(each[1:] for each in parts[1:])]

    def joined(self, parts: Sequence[Order]) -> Order:
        return np.concatenate([np.append(each, -1) for each in parts], dtype=np.intc)[:-1]

    def own_numbers(self, machine: int, jobs: Order) -> Order:
        """In the problem that the machine was given."""
        own = self.jobs.of_machine[machine]
        number = np.empty(self.jobs.count, np.intc)
        number[own] = np.arange(len(own))
        return number[jobs]

    def part(self, machine: int, jobs: Order, pooled: bool = False, **changes: Any) -> Problem:
        """The machine's problem of these jobs alone."""
        arguments = restricted(self.pools[machine].stated, self.own_numbers(machine, jobs))
        if not len(arguments.get("precedences", [0])):
            del arguments["precedences"]
        return self.problems[machine]._derived(arguments | changes, pooled)

    def cost(self, reported: float) -> int | float:
        if not self.exact:
            return reported * self.unit
        cost = int(reported) * self._unit
        return int(cost) if self._unit.denominator == 1 else float(cost)

    def bound(self, ticks: float) -> int | float:
        return (
            self.cost(ticks)
            if self.exact
            else max(0.0, ticks * self.unit * self._share - self._error)
        )

    def target(self, cost: float) -> float:
        """The highest cost in ticks that meets it."""
        if not self.exact or math.isinf(cost):
            return cost / self.unit
        ticks = max(-1, min(math.floor(Fraction(cost) / self._unit), 2**60))
        return ticks + (self.cost(ticks + 1) <= cost)
