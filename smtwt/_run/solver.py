"""The interface that every method has."""

import math
from abc import ABC, abstractmethod
from threading import Event
from typing import Any, ClassVar

from numpy.typing import ArrayLike

from .._base.checks import unknown
from .._core.base.control import now
from .._data.problem import Problem, require_problem
from .._data.result import Interrupted, Result
from .engine import RUN_ARGUMENTS, Engine
from .feasibility import find_guide, nothing_found
from .progress import Callback
from .ranks import search_on_ranks, together
from .run import Run
from .team import Sharing
from .threads import search_on_threads
from .trimming import TRIMMING


class Solver(ABC):
    """A method with its options. To write your own, subclass this and implement `search`."""

    name: ClassVar[str] = ""
    _sharing: ClassVar[Sharing | None] = "nothing"  # None if more workers would add nothing
    _proves: ClassVar[bool] = False  # and so sees to a cutoff itself

    @abstractmethod
    def search(self, problem: Problem, run: Run) -> None:
        """Offer sequences to `run`. The problem has at least two jobs."""

    def solve(
        self,
        problem: Problem,
        *,
        time_limit: float | None = None,
        max_iterations: int | None = None,
        target: float | None = None,
        cutoff: float | None = None,
        seed: int = 0,
        threads: int = 1,
        initial: ArrayLike | None = None,
        callback: Callback | None = None,
        comm: Any = None,
        stop: Event | None = None,
        **misspelt: Any,
    ) -> Result:
        """Run the method.

        With neither limit, the method stops on its own budget of work, within seconds. With
        either, a search goes on until it reaches a limit or the target, or proves optimality.

        Parameters
        ----------
        time_limit : float, optional
            Seconds of wall time for the whole call.
        max_iterations : int, optional
            In the method's own unit of work.
        target : float, optional
            Stop at the first schedule that costs this or less.
        cutoff : float, optional
            Stop once it is proved that no schedule costs less than this.
        seed : int
            With no time limit, the same input and seed give the same result on every machine.
        threads : int
            Workers for this one search.
        initial : array_like, optional
            A sequence to start from. The result is never worse.
        callback : callable, optional
            Gets a `Progress` at each improvement, and returns true to stop.
        comm : mpi4py.MPI.Comm, optional
            Search on all its ranks, each of which must make this call.
        stop : threading.Event, optional
            Once it is set, the run ends with the best schedule so far.

        Raises
        ------
        Infeasible
            If no plan keeps the rules, or none was found.
        Interrupted
            On Ctrl-C, with the best schedule so far.
        """
        started = now()
        with together(comm):
            for name in misspelt:
                raise TypeError(unknown("run argument", name, RUN_ARGUMENTS))
            limits = time_limit, max_iterations, target, seed, threads, initial, callback, comm
            engine = Engine(require_problem(problem), started, *limits, stop, cutoff)
        return carry_out(self, engine)

    def _trims_setups(self) -> bool:
        """Whether it ends by looking for less setup time at the same cost."""
        return False

    def _check_form(self, problem: Problem) -> None:  # noqa: B027
        """Refuse a form of the problem that the method cannot solve."""


def carry_out(solver: Solver, engine: Engine) -> Result:
    """Run a solver alone, on threads or on ranks."""

    def search(worker: Engine) -> None:
        if not solver._proves:
            worker.try_cutoff()
        if worker.control.stop_reason != "cutoff":
            solver.search(worker.problem, Run(worker))

    name = solver.name or type(solver).__name__
    error: BaseException | None = None
    with together(engine.comm):
        solver._check_form(engine.problem)
    conflict = None
    if engine.jobs.big_m < math.inf:
        try:
            conflict = find_guide(engine, name)
        except KeyboardInterrupt:
            raise Interrupted(engine.result(name, engine.outcome())) from None
    if conflict is not None:
        if (nearest := engine.result(name, engine.outcome())).violations:
            raise conflict.error(nearest)
        return nearest  # which missed a deadline by rounding alone
    step = engine.last_step
    if step is None and engine.jobs.has_setups and solver._trims_setups():
        step = TRIMMING
    if step is not None:
        engine.hold_back(step.time_share(engine))
    if engine.comm is not None:
        outcome, error = search_on_ranks(engine, search, solver._sharing or "nothing", name)
    elif engine.threads > 1 and solver._sharing:
        outcome, error = search_on_threads(engine, search, solver._sharing)
    else:
        try:
            engine.search(search)
        except KeyboardInterrupt as interruption:
            error = interruption
        outcome = engine.outcome()
    if step is not None and error is None:
        try:
            outcome = step(engine, outcome)
        except KeyboardInterrupt as interruption:
            error = interruption
    if isinstance(error, KeyboardInterrupt):
        raise Interrupted(engine.result(name, outcome._replace(reason="interrupted"))) from None
    if error is not None:
        raise error
    result = engine.result(name, outcome)
    if engine.problem._ticks.ruled and result.violations:
        raise nothing_found(result, outcome.bound >= engine.jobs.big_m)
    return result
