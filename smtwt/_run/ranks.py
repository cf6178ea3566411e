"""A team of MPI ranks. Every rank makes the same collective calls, whatever goes wrong on one."""

import pickle
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from .._base.checks import shown
from .._core.base.types import Order
from .engine import Engine, Outcome, Search
from .team import Report, Sharing, Team, Worker, combine

_ALONE = nullcontext()


class Ranks(Team):
    def __init__(self, comm: Any) -> None:
        self._comm, self.size, self._known = comm, comm.Get_size(), float("inf")

    def meet(self, rank: int, report: Report, table: Order | None) -> list[Report]:
        if report.cost >= self._known:
            report = report._replace(order=None)
        reports: list[Report] = self._comm.allgather(report)
        self._known = min(each.cost for each in reports)
        if table is not None and not any(each.reason for each in reports):
            self._comm.Allreduce(table.copy(), table)
        return reports

    def leave(self, rank: int, report: Report) -> None:
        while not all(each.reason for each in self.meet(rank, report, None)):
            pass


def _first_error(comm: Any, error: BaseException | None) -> BaseException | None:
    """This rank's own error, or else one that tells of another's."""
    own = error and (isinstance(error, KeyboardInterrupt), f"{type(error).__name__}: {error}")
    others = [(rank, each) for rank, each in enumerate(comm.allgather(own)) if each]
    if error or not others:
        return error
    rank, (interrupted, message) = others[0]
    return KeyboardInterrupt() if interrupted else RuntimeError(f"rank {rank} failed: {message}")


def together(comm: Any) -> AbstractContextManager[None]:
    """A block that raises on every rank if it raises on any."""
    return _ALONE if comm is None else _together(comm)


@contextmanager
def _together(comm: Any) -> Iterator[None]:
    if not hasattr(comm, "allgather"):
        raise TypeError(f"comm must be an mpi4py communicator, got {shown(comm)}")
    try:
        yield
    except BaseException as error:
        _first_error(comm, error)
        raise
    if failure := _first_error(comm, None):
        raise failure


def search_on_ranks(
    engine: Engine, search: Search, sharing: Sharing, method: str
) -> tuple[Outcome, BaseException | None]:
    comm = engine.comm
    problem = engine.problem
    arrays = [*problem._given.values(), problem.family, problem.precedences, problem.pausable]
    arrays += [problem._ticks.breaks, problem._rules.first_points]
    content = [each is None or each.tobytes() for each in arrays]
    task = method, problem._rules.setups_wait, zlib.crc32(pickle.dumps(content))
    for rank, theirs in enumerate(tasks := comm.allgather(task)):
        if theirs != tasks[0]:
            raise ValueError(f"rank {rank} was given another problem or method than rank 0")
    with together(comm):
        worker = Worker(engine.fork(comm.Get_rank(), comm.Get_size()), Ranks(comm), sharing)
    worker.work(search)
    return combine(comm.allgather(worker.engine.outcome())), _first_error(comm, worker.error)
