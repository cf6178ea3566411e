"""A team of threads."""

import math
import threading
from collections.abc import Callable, Sequence
from typing import TypeVar

from .._core.base.control import Control
from .._core.base.types import Order
from .engine import Engine, Outcome, Search
from .team import Report, Sharing, Team, Worker, combine

LAG = 2  # meetings by which a worker may be ahead of the reports that it reads
Value = TypeVar("Value")


class Helper(threading.Thread):
    """Wait for `done`: Ctrl-C during `Thread.join` can mark a running thread as ended."""

    def __init__(self, work: Callable[..., None], *arguments: object) -> None:
        super().__init__(target=work, args=arguments, name="smtwt")
        self.begun, self.done = threading.Event(), threading.Event()

    def run(self) -> None:
        self.begun.set()
        try:
            super().run()
        finally:
            self.done.set()


class Threads(Team):
    """A board of numbered reports.

    Reading a report some meetings late lets workers run at uneven speeds and still read the same
    one every time. Under a time limit, nobody waits: the latest report will do.
    """

    def __init__(self, size: int, lag: int, waits: bool) -> None:
        self.size, self._lag, self._waits = size, lag, waits
        self._board: list[dict[int, tuple[Report, Order | None]]] = [{} for _ in range(size)]
        self._posted, self._left = [0] * size, [False] * size
        self._changed = threading.Condition()
        self.engines: list[Engine] = []

    def _post(self, rank: int, report: Report, table: Order | None) -> None:
        number = self._posted[rank] = self._posted[rank] + 1
        self._board[rank][number] = report, None if table is None else table.copy()
        self._board[rank].pop(number - 2 * self._lag - 2, None)
        self._changed.notify_all()

    def meet(self, rank: int, report: Report, table: Order | None) -> list[Report]:
        reports = [report]
        with self._changed:
            self._post(rank, report, table)
            wanted = self._posted[rank] - self._lag if self._waits else math.inf
            for other in range(self.size):
                while self._waits and self._posted[other] < wanted and not self._left[other]:
                    self._changed.wait(0.02)  # in short spells, so that Ctrl-C gets through
                number = int(min(wanted, self._posted[other]))
                if other != rank and number > 0:
                    theirs, counts = self._board[other][number]
                    reports.append(theirs)
                    if table is not None and counts is not None:
                        table += counts
        return reports

    def leave(self, rank: int, report: Report) -> None:
        with self._changed:
            self._left[rank] = True
            self._post(rank, report, None)
        urgent = report.reason in ("interrupted", "stopped", "callback") or self.engines[rank].timed
        if report.ends_all and urgent:
            self.halt()

    def halt(self) -> None:
        for engine in self.engines:
            engine.control.stop("finished")


def search_on_threads(
    engine: Engine, search: Search, sharing: Sharing
) -> tuple[Outcome, BaseException | None]:
    """The calling thread is the first worker. No other is left running on return."""
    in_step = sharing == "tables"
    team = Threads(engine.threads, 0 if in_step else LAG, in_step or not engine.timed)
    team.engines = [engine.fork(rank, team.size) for rank in range(team.size)]
    first, *others = workers = [Worker(each, team, sharing) for each in team.engines]
    threads: list[Helper] = []
    error: BaseException | None = None
    try:
        for worker in others:
            threads.append(Helper(worker.work, search))
            threads[-1].start()
        first.work(search)
        join(threads)
    except BaseException as caught:
        error = caught
        team.halt()
        for rank in range(team.size):
            team.leave(rank, Report(math.inf, None, -1, "interrupted"))
        join(threads)
    errors = [each for each in (error, *(worker.error for worker in workers)) if each]
    return combine([each.outcome() for each in team.engines]), errors[0] if errors else None


def side_by_side(tasks: Sequence[Callable[[], Value]], runs: Sequence[Control]) -> list[Value]:
    """Each task on a thread, and the first on the caller's. If one fails, all the runs end."""
    results: dict[int, Value] = {}
    errors: list[BaseException] = []

    def fail(error: BaseException) -> None:
        errors.append(error)
        for run in runs:
            run.stop("finished")

    def work(index: int) -> None:
        try:
            results[index] = tasks[index]()
        except BaseException as error:
            fail(error)

    threads: list[Helper] = []
    try:
        for index in range(1, len(tasks)):
            threads.append(Helper(work, index))
            threads[-1].start()
        work(0)
        join(threads)
    except BaseException as error:
        fail(error)
        join(threads)
    if errors:
        raise errors[0]
    return [results[index] for index in range(len(tasks))]


def join(threads: list[Helper]) -> None:
    """They were started in this order. Ctrl-C during `start` may or may not let one begin."""
    for thread in threads:
        if not thread.begun.wait(1) and not thread.is_alive():
            return
        while thread.is_alive() and not thread.done.wait(0.02):
            pass
        if thread.is_alive():
            thread.join()
