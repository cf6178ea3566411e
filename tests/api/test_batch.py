"""Many problems in one call, on real executors."""

import pickle
import signal
import threading
from concurrent.futures import CancelledError, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from workers import BATCH, LARGE, essence, stray_threads

import smtwt


def test_a_batch_equals_one_by_one_however_it_runs():
    expected = [essence(smtwt.solve(problem, seed=2)) for problem in BATCH]
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        for where in {}, {"threads": 3}, {"executor": pool}:
            steps = []
            hook = {"progress": lambda *step, steps=steps: steps.append(step)}
            assert list(map(essence, smtwt.solve_many(BATCH, seed=2, **hook, **where))) == expected
            assert steps == [(done, 12) for done in range(1, 13)]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_failure_or_ctrl_c_loses_no_other_result(threads):
    with pytest.raises(smtwt.BatchError, match="6 of 12.*Problem 1.*plain") as caught:
        smtwt.solve_many(BATCH, method="ga-binary", threads=threads)
    assert [type(each) for each in caught.value.results] == [smtwt.Result, ValueError] * 6
    mixed = smtwt.solve_many([([-1], 1, 1), ([1], 1, 0)], threads=threads, return_exceptions=True)
    assert isinstance(mixed[0], ValueError) and mixed[1].cost == 1
    with pytest.raises(smtwt.BatchInterrupted) as stopped:
        threading.Timer(0.2, signal.raise_signal, [signal.SIGINT]).start()
        smtwt.solve_many(
            [BATCH[0], LARGE, LARGE], method="ils", threads=threads, target=1e4, time_limit=60
        )
    assert [each is None for each in stopped.value.results] == [False, True, True]
    assert pickle.loads(pickle.dumps(stopped.value)).results == stopped.value.results
    assert not stray_threads()


def test_work_that_an_executor_cancels_is_an_error():
    pool = ThreadPoolExecutor(1)

    def shut(*_):
        pool.shutdown(wait=False, cancel_futures=True)

    with pytest.raises(smtwt.BatchError, match="cancelled") as caught:
        smtwt.solve_many([LARGE] * 50, "ts", time_limit=0.1, executor=pool, progress=shut)
    assert list(map(type, caught.value.results[::49])) == [smtwt.Result, CancelledError]


def test_a_closed_dask_client_fails_each_problem():
    distributed = pytest.importorskip("distributed")
    with distributed.Client(processes=False, n_workers=1, dashboard_address=None) as client:
        pass
    results = smtwt.solve_many([([1], 1, 1)] * 2, executor=client, return_exceptions=True)
    assert [isinstance(each, Exception) for each in results] == [True, True]


def test_a_dask_client_that_closes_meanwhile_loses_no_finished_result():
    distributed = pytest.importorskip("distributed")
    with distributed.Client(processes=False, n_workers=1, dashboard_address=None) as client:
        results = smtwt.solve_many(
            [smtwt.generate(300, seed=seed) for seed in range(8)],
            "ts",
            time_limit=0.3,
            executor=client,
            progress=lambda *_: client.close(),
            return_exceptions=True,
        )
    assert {isinstance(each, smtwt.Result) for each in results} == {True, False}
    assert None not in results
