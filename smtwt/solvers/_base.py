"""The interface that every method has."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from numpy.typing import ArrayLike

from .._checks import unknown
from .._core.control import now
from .._problem import Problem, require_problem
from .._result import Interrupted, Result
from ._run import RUN_ARGUMENTS, Callback, Run


class Solver(ABC):
    """A method with its options. To write your own, subclass this and implement `search`."""

    name: ClassVar[str] = ""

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
        seed: int = 0,
        initial: ArrayLike | None = None,
        callback: Callback | None = None,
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
        seed : int
            With no time limit, the same input and seed give the same result on every machine.
        initial : array_like, optional
            A sequence to start from. The result is never worse.
        callback : callable, optional
            Gets a `Progress` at each improvement, and returns true to stop.

        Raises
        ------
        Interrupted
            On Ctrl-C, with the best schedule so far.
        """
        for name in misspelt:
            raise TypeError(unknown("run argument", name, RUN_ARGUMENTS))
        problem = require_problem(problem)
        return self._carry_out(
            Run(problem, now(), time_limit, max_iterations, target, seed, initial, callback)
        )

    def _check_form(self, problem: Problem) -> None:  # noqa: B027
        """Refuse a form of the problem that the method cannot solve."""

    def _carry_out(self, run: Run) -> Result:
        name = self.name or type(self).__name__
        self._check_form(run._problem)
        try:
            if run._begin():
                self.search(run._problem, run)
            run._control.raise_pending()
        except KeyboardInterrupt:
            raise Interrupted(run._result(name, interrupted=True)) from None
        if not run._has_answer():
            raise RuntimeError(f"{type(self).__name__}.search offered no sequence")
        return run._result(name)
