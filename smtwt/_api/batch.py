"""Many problems in one call."""

import threading
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from itertools import count
from typing import TYPE_CHECKING, Any, Literal, overload

from .._base.checks import flag, shown, whole
from .._core.base.control import now
from .._data.fields import KEYWORDS
from .._data.problem import Problem
from .._data.result import Result
from .._run.engine import MOST_THREADS, Engine
from .._run.solver import carry_out
from .._run.threads import Helper, join
from .registry import Method
from .solving import at_once, prepare

if TYPE_CHECKING:
    from concurrent.futures import Executor

Slots = list[Result | Exception | None]


class BatchError(RuntimeError):
    """Some problems failed. `results` has each problem's `Result`, or else its exception."""

    def __init__(self, message: str, results: Slots) -> None:
        super().__init__(message, results)
        self.results = results

    def __str__(self) -> str:
        return str(self.args[0])


class BatchInterrupted(KeyboardInterrupt):
    """Ctrl-C during `solve_many`. `results` has None for each problem that was not finished."""

    def __init__(self, results: Slots) -> None:
        super().__init__(results)
        self.results = results

    def __str__(self) -> str:
        return ""


@overload
def solve_many(
    problems: Iterable[Problem | tuple[Any, Any, Any]],
    method: Method = ...,
    *,
    return_exceptions: Literal[False] = ...,
    **arguments: Any,
) -> list[Result]: ...
@overload
def solve_many(
    problems: Iterable[Problem | tuple[Any, Any, Any]],
    method: Method = ...,
    *,
    return_exceptions: bool,
    **arguments: Any,
) -> list[Result | Exception]: ...
def solve_many(
    problems: Iterable[Problem | tuple[Any, Any, Any]],
    method: Method = "auto",
    *,
    threads: int = 1,
    executor: "Executor | None" = None,
    progress: Callable[[int, int], object] | None = None,
    return_exceptions: bool = False,
    **arguments: Any,
) -> list[Any]:
    """Solve each problem as `solve` would, and return the results in the same order.

    Parameters
    ----------
    problems : iterable of Problem or (p, w, d)
    threads : int
        How many problems to solve at once.
    executor : concurrent.futures.Executor or dask.distributed.Client, optional
        Solve them there instead: on a process pool or a Dask cluster, say.
    progress : callable, optional
        Gets the number done and the total after each problem, in the calling thread.
    return_exceptions : bool
        Put a failed problem's exception in its place, and do not raise `BatchError`.
    **arguments
        For each `solve`. So a `time_limit` is for one problem.

    Examples
    --------
    >>> results = solve_many([([3, 1], 1, [3, 1]), ([2, 2], 5, 2)], threads=2)
    >>> [result.cost for result in results]
    [1, 10]
    """
    threads = whole("threads", threads, 1, MOST_THREADS)
    return_exceptions = flag("return_exceptions", return_exceptions)
    client: Any = executor if hasattr(executor, "get_executor") else None  # of Dask
    executor = executor if client is None else client.get_executor()
    if executor is not None and (threads > 1 or not hasattr(executor, "submit")):
        raise TypeError(f"executor must be an Executor, and without threads: got {shown(executor)}")
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be callable, got {shown(progress)}")
    if isinstance(problems, Problem):
        raise TypeError("for one problem, use solve: solve_many takes a list")
    check_arguments(method, arguments)
    items = list(problems)
    results: Slots = [None] * len(items)
    if executor is None:
        finished = _on_threads(items, method, arguments, results, min(threads, len(items)))
    else:
        finished = _on_executor(items, method, arguments, results, executor, client)
    try:
        with closing(finished):
            for done, _ in enumerate(finished, 1):
                if progress is not None:
                    progress(done, len(items))
    except KeyboardInterrupt:
        raise BatchInterrupted(results) from None
    failed = [(index, each) for index, each in enumerate(results) if isinstance(each, Exception)]
    if failed and not return_exceptions:
        index, error = failed[0]
        message = f"{len(failed)} of {len(items)} problems failed. Problem {index}: {error}"
        raise BatchError(message, results) from error
    return results


def check_arguments(method: Method, arguments: dict[str, Any]) -> None:
    """So that a bad one fails once, and at once."""
    if "comm" in arguments:
        raise TypeError("for comm, use solve, which takes one problem")
    if arguments.get("initial") is None:
        for name in (x for x in KEYWORDS if arguments.get(x) is not None):
            raise TypeError(f"solve_many takes no {name}: give it to each Problem")
        prepare(Problem([], [], []), None, None, method, {**arguments}, now())


def _attempt(
    item: Any, method: Method, arguments: dict[str, Any], watch: Callable[[Engine], object] = bool
) -> Result | Exception:
    try:
        if not isinstance(item, Problem) and not (
            isinstance(item, tuple | list) and len(item) == 3
        ):
            raise TypeError(f"expected a Problem or (p, w, d), got {shown(item)}")
        p, w, d = (item, None, None) if isinstance(item, Problem) else item
        if result := at_once(p, w, d, method, arguments, now()):
            return result
        run, engine = prepare(p, w, d, method, {**arguments}, now())
        watch(engine)
        return run()
    except Exception as error:
        return error


def _attempt_all(items: list[Any], method: Method, arguments: dict[str, Any]) -> Slots:
    return [_attempt(item, method, arguments) for item in items]


def _on_threads(
    items: list[Any], method: Method, arguments: dict[str, Any], results: Slots, size: int
) -> Generator[None, None, None]:
    """Yields once for each problem that is done."""
    if size <= 1:
        for index, item in enumerate(items):
            results[index] = _attempt(item, method, arguments)
            yield
        return
    numbers, done, cancelled = count(), [0] * size, threading.Event()
    running: dict[int, Engine] = {}
    fatal: list[BaseException] = []

    def watch(engine: Engine) -> None:
        running[threading.get_ident()] = engine
        if cancelled.is_set():
            engine.control.stop("interrupted")

    def work(rank: int) -> None:
        try:
            while (index := next(numbers)) < len(items) and not cancelled.is_set():
                result = _attempt(items[index], method, arguments, watch)
                if not cancelled.is_set():
                    results[index] = result
                    done[rank] += 1
        except BaseException as error:
            fatal.append(error)

    threads = [Helper(work, rank) for rank in range(size)]
    reported = 0
    try:
        for thread in threads:
            thread.start()
        while reported < len(items) and not fatal:
            next((each for each in threads if not each.done.is_set()), threads[0]).done.wait(0.03)
            while reported < sum(done):
                reported += 1
                yield
    finally:
        cancelled.set()
        for engine in list(running.values()):
            engine.control.stop("interrupted")
        join(threads)
    if fatal:
        raise fatal[0]


def _on_executor(
    items: list[Any],
    method: Method,
    arguments: dict[str, Any],
    results: Slots,
    executor: "Executor",
    client: Any,
) -> Generator[None, None, None]:
    """`client` is the Dask client behind the executor, if any. Once closed, it ends no future."""
    from concurrent.futures import CancelledError  # slow to import, and loaded by now
    from queue import Empty, SimpleQueue

    size = max(1, min(len(items) // 256, 50))
    futures = {}
    ended: SimpleQueue[Any] = SimpleQueue()  # `as_completed` never hears of a cancelled future
    try:
        for first in range(0, len(items), size):
            part = items[first : first + size]
            try:
                future = executor.submit(_attempt_all, part, method, arguments)
            except Exception as error:  # it is broken, shut down or closed
                results[first : first + size] = [error] * len(part)
                yield from [None] * len(part)
            else:
                futures[future] = first, len(part)
                future.add_done_callback(ended.put)
        while futures:
            try:
                first, length = futures.pop(future := ended.get(timeout=0.1))
            except Empty:  # so that Ctrl-C gets through on every system
                if client is None or client.status != "closed":
                    continue
                future, (first, length) = futures.popitem()
            try:
                if future.cancelled() or not future.done():
                    raise CancelledError("the executor cancelled it")
                results[first : first + length] = future.result()
            except Exception as error:  # it could not be sent, or its worker died
                results[first : first + length] = [error] * length
            yield from [None] * length
    finally:
        for future in futures:
            future.cancel()
