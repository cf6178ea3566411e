"""The call that chooses among several machines."""

import math
import threading
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, timedelta
from functools import partial
from typing import Any

import numpy as np

from .._base.checks import is_number, real, shown, whole
from .._base.text import cell
from .._core.base.control import Control, now
from .._data.infeasible import Infeasible
from .._data.matching import as_plans
from .._data.problem import Problem
from .._data.result import Interrupted
from .._data.schedule import Schedule
from .._run.engine import CALLERS_REASONS, Engine, worker_seed
from .._run.progress import Callback, reporter
from .._run.threads import side_by_side
from .._words.vocabulary import alike
from .assignment import Assignment as Assignment
from .beginning import Beginning
from .budget import Budget
from .results import assignment_of
from .search import Search, usual_work
from .shop import Shop

MOST_MACHINES = 1000
MOST_PAIRS = 5_000_000  # of a job and a machine
STEADYING_SHARE = 0.6  # of a run with a previous plan
TRIAL_SHARE = 0.25  # to find a plan with the frozen part, before that is given up
SECONDS_TO_FINISH = 1e-3, 8e-6  # for each machine and each job: what the search leaves of a limit


def assign(
    problems: Problem | Mapping[Any, Problem] | Sequence[Problem],
    machines: int | Iterable[str] | None = None,
    *,
    time_limit: float | None = None,
    target: float | None = None,
    seed: int = 0,
    threads: int = 1,
    callback: Callback | None = None,
    stop: threading.Event | None = None,
    previous: Assignment | Schedule | Sequence[Schedule] | None = None,
    freeze: float | timedelta | datetime | date | str | None = None,
    stability: float = 0.01,
) -> Assignment:
    """Choose a machine for each job, and a cheap order on each machine.

    Each machine is a `Problem` of the jobs that it could run, with its own durations, setups and
    calendar. A name that stands in several is one job, which runs on exactly one of them. Jobs that
    are joined by precedences share a machine.

    Parameters
    ----------
    problems : dict, list or Problem
        A problem for each machine, such as `read_all` gives. Or one problem, with `machines`.
    machines : int or list of str, optional
        So many identical machines, which are numbered from 0. Or their names.
    time_limit, target, seed, threads, callback, stop : optional
        As for `Solver.solve`.
    previous, freeze, stability : optional
        As for `solve`. A change of machine is a move, and frozen jobs keep their machines.

    Raises
    ------
    Infeasible
        If a job fits on no machine, or no plan keeps the rules. Its `jobs` are numbered in the
        order in which the machines first have them, and its `result` is an `Assignment`.
    Interrupted
        On Ctrl-C. Its `result` is the best `Assignment` so far.

    Examples
    --------
    >>> plan = assign(Problem([4, 3, 2, 2], 1, [4, 3, 5, 5]), machines=2)
    >>> plan.cost, plan.optimal, sorted(each.tolist()[0] for each in plan.sequences.values())
    (1, True, [0, 1])
    """
    started, by_machine = now(), _by_machine(problems, machines)
    limits: dict[str, Any] = {"time_limit": time_limit, "stop": stop}
    checked = Engine(
        Problem([], 1, []), started, target=target, seed=seed, threads=threads, callback=callback,
        **limits,
    )  # fmt: skip
    share = real("stability", stability, 0, 1)
    if previous is None and freeze is not None:
        raise TypeError("freeze needs the plan to keep to: give previous=...")
    shop = Shop(by_machine)
    beginning = Beginning(shop, None if previous is None else as_plans("previous", previous))
    if freeze is not None:
        seconds = None if time_limit is None else time_limit / len(by_machine)
        beginning.freeze_until(freeze, limits | {"time_limit": seconds})
    run = _Run(shop, beginning, checked, time_limit, stop)
    run.target, run.callback, run.share = target, callback, share * (previous is not None)
    try:
        run.search()
    except KeyboardInterrupt:
        if not run.searches:
            raise
        raise Interrupted(run.assignment(list(by_machine), "interrupted")) from None
    if (plan := run.assignment(list(by_machine))).violations:
        raise _nothing_found(shop, plan, run.bound >= shop.big_m)
    return plan


def _by_machine(problems: Any, machines: Any) -> dict[Any, Problem]:
    if isinstance(problems, Problem) != (machines is not None):
        raise TypeError(
            "assign takes a problem for each machine, such as {'L1': first, 'L2': second}, or one "
            "problem with machines=4"
        )
    if machines is not None:
        if is_number(machines) or isinstance(machines, str | bool | np.bool_):
            machines = range(whole("machines", machines, 1, MOST_MACHINES))
        pairs = [(key, problems) for key in machines]
    elif isinstance(problems, list | tuple):
        pairs = [(getattr(x, "machine", None) or k, x) for k, x in enumerate(problems)]
    elif isinstance(problems, Mapping):
        pairs = list(problems.items())
    else:
        raise TypeError(f"problems must be a dict of them by machine, got {shown(problems)}")
    whole("the number of machines", len(pairs), 1, MOST_MACHINES)
    seen: dict[str, Any] = {}
    for key, problem in pairs:
        if not isinstance(problem, Problem):
            raise TypeError(f"machine {shown(key)} must be a smtwt.Problem, got {shown(problem)}")
        if (name := alike(cell(key))) in seen:
            raise ValueError(f"the machines {shown(seen[name])} and {shown(key)} have one name")
        seen[name] = key
    if (jobs := max(len(each) for _, each in pairs)) * len(pairs) > MOST_PAIRS:
        raise ValueError(
            f"{jobs:,} jobs on {len(pairs):,} machines are too many: the limit for their product "
            f"is {MOST_PAIRS:,}"
        )
    return dict(pairs)


class _Run:
    """Each thread searches on its own. The first looks for the bound as well."""

    target: float | None
    callback: Callback | None
    share: float  # of the cost, for stability

    def __init__(
        self, shop: Shop, beginning: Beginning, checked: Engine, limit: float | None, stop: Any
    ) -> None:
        self._shop, self._beginning, self._checked, self._stop = shop, beginning, checked, stop
        self._limit, self._ended = limit, False
        if limit is not None:
            spared = np.dot(SECONDS_TO_FINISH, (len(shop.problems), shop.jobs.count))
            self._limit = max(0, limit - spared * (1 + (beginning.previous is not None)))
        self.searches: list[Search] = []

    def _stop_wanted(self) -> bool:
        return self._ended or bool(self._stop and self._stop.is_set())

    def _control(self, rank: int) -> Control:
        shop, checked = self._shop, self._checked
        watches = not rank and threading.current_thread() is threading.main_thread()
        control = Control(
            shop.jobs.count + len(shop.lines), worker_seed(checked.seed, rank), checked.started,
            self._limit, None, watches, self._stop_wanted,
        )  # fmt: skip
        control.big_m = shop.big_m
        return control

    def _budget(self, control: Control) -> Budget:
        work = usual_work(self._shop) if self._limit is None else math.inf
        return Budget(control.seconds_left(), work).times(1)

    def _try_frozen_part(self) -> None:
        control = self._control(0)
        control.target = math.nextafter(self._shop.big_m, 0)
        search = Search(self._shop, self._beginning, control, self._stop_wanted)
        search.find_cheapest(self._budget(control).times(TRIAL_SHARE), bounds=False)
        control.raise_pending()
        if control.best_cost >= self._shop.big_m and not self._stop_wanted():
            self._beginning.thaw()

    def search(self) -> None:
        shop, beginning = self._shop, self._beginning
        if shop.big_m < math.inf and any(len(each.jobs) for each in beginning.heads):
            self._try_frozen_part()
        controls = [self._control(rank) for rank in range(self._checked.threads)]
        report = reporter(self.callback, shop)
        for control in controls if shop.lines else ():
            control.target = -math.inf if self.target is None else shop.target(self.target)
            control.callback = report
            self.searches.append(Search(shop, beginning, control, self._stop_wanted))
        if self.searches:
            tasks = [partial(self._work, each) for each in self.searches]
            side_by_side(tasks, controls)

    def _work(self, search: Search) -> None:
        control, steadies = search.control, self._beginning.previous is not None
        try:
            budget = self._budget(control)
            first = budget.times(1 - STEADYING_SHARE * steadies)
            search.find_cheapest(first, bounds=search is self.searches[0])
            if steadies:
                rest = min(self._budget(control), budget.times(STEADYING_SHARE))
                if control.stop_reason in ("optimal", "finished"):
                    rest = rest._replace(work=min(rest.work, usual_work(self._shop)))
                search.find_steadiest(rest, self.share)
            control.raise_pending()
        except BaseException:
            self._ended = True
            raise
        timed = self._limit is not None and control.stop_reason in ("optimal", "target")
        self._ended |= timed or control.stop_reason == "callback"
        self._ended |= self._limit is not None and control.bound >= self._shop.big_m

    @property
    def bound(self) -> float:
        return max((each.control.bound for each in self.searches), default=math.inf)

    def assignment(self, keys: list[Any], reason: str | None = None) -> Assignment:
        shop, controls = self._shop, [each.control for each in self.searches]
        reasons = [each.stop_reason for each in controls]
        usual = "finished" if self._limit is None else "time_limit"
        if self._stop and self._stop.is_set():
            usual = "stopped"
        plan, paid = np.arange(shop.jobs.count, dtype=np.intc), 0.0
        bound = shop.links.all_rejections
        if self.searches:
            outcomes = [(*each.outcome(), each) for each in self.searches]
            cheapest, bound = min(each.best_cost for each in controls), self.bound
            most = max(min(each[0] for each in outcomes), cheapest * (1 + self.share))
            allowed = (each for each in outcomes if each[0] <= most)
            cost, _, search = min(allowed, key=lambda each: (each[1], each[0]))
            plan, paid = search.plan, cost - cheapest
            usual = "optimal" if bound >= cheapest else usual
        found = (x for x in CALLERS_REASONS if x in reasons and x != "stopped")
        return assignment_of(
            shop, keys, self._beginning, plan, paid=paid, bound=bound,
            started=self._checked.started, seed=self._checked.seed,
            stop_reason=reason or next(found, usual if self.searches else "optimal"),
            iterations=max((each.iterations for each in controls), default=0),
        )  # fmt: skip


def _nothing_found(shop: Shop, nearest: Assignment, proved: bool) -> Infeasible:
    numbers = {name: job for job, name in enumerate(shop.jobs.names.tolist())}
    broken = [each for each in nearest.results.values() if each.violations]
    jobs = [numbers[x.problem.names[job]] for x in broken for job in x._breakers()]  # type: ignore[index]
    lead = "keeps all rules" if proved else "that keeps all rules was found"
    named = f"{shop.jobs.words.jobs(jobs)} fit{'s' * (len(jobs) == 1)}"
    more = "" if proved else " There may be one: allow more time."
    return Infeasible(
        f"no assignment {lead}. In the nearest, {named} nowhere: on machine "
        f"{broken[0].problem.machine}, {broken[0]._broken_rules()}.{more}",
        proved,
        nearest,
        jobs,
    )
