"""Threads and MPI, each with the real thing."""

import os
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from workers import BATCH, LARGE, SETUPS, essence, stray_threads

import smtwt


@pytest.mark.parametrize(
    ("method", "iterations"), [("auto", 900), ("ils", 900), ("pbm", 3), ("ts", 900), ("ga", 90)]
)
@pytest.mark.parametrize("problem", [SETUPS, smtwt.generate(140, seed=3)], ids=["setups", "plain"])
def test_the_result_depends_only_on_input_seed_and_threads(method, iterations, problem):
    first = smtwt.solve(problem, method=method, threads=3, max_iterations=iterations)
    assert first.cost == smtwt.evaluate(problem, first.sequence).cost == first.history[-1].cost
    for arguments in {}, {"target": first.history[-1].cost * 1.001}:
        arguments |= {"method": method, "threads": 3, "max_iterations": iterations}
        results = [essence(smtwt.solve(problem, **arguments)) for _ in range(3)]
        assert results == [results[0]] * 3


@pytest.mark.parametrize("method", smtwt.methods())
def test_every_method_takes_threads(method):
    result = smtwt.solve(BATCH[0], method=method, threads=2, max_iterations=20)
    assert result.cost == smtwt.evaluate(BATCH[0], result.sequence).cost


@pytest.mark.parametrize("method", ["auto", "exact", "pbm", "sa"])
def test_every_way_of_stopping_stops_all_workers(method):
    def solve(**arguments):
        return smtwt.solve(LARGE, method=method, threads=3, **{"time_limit": 60, **arguments})

    def fail_later(step):
        seen.append(step.cost)
        return 1 / (len(seen) - 3) > 9

    assert solve(time_limit=0.05).stop_reason == "time_limit"
    assert solve(target=smtwt.solve(LARGE, method="au").cost - 1).stop_reason == "target"
    assert solve(callback=lambda step: True).stop_reason == "callback"
    seen = []
    with pytest.raises(ZeroDivisionError):
        solve(callback=fail_later)
    assert seen[0] > seen[1] > seen[-1] == seen[2]
    with pytest.raises(smtwt.Interrupted) as caught:
        threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
        solve()
    assert caught.value.result.stop_reason == "interrupted"
    assert not stray_threads()


def test_ctrl_c_while_a_helper_starts_leaves_none_behind(monkeypatch):
    def start_slowly(helper):
        helpers.append(helper)
        threading.Timer(0.05, threading.Thread.start, [helper]).start()
        raise KeyboardInterrupt

    helpers = []
    monkeypatch.setattr("smtwt._run.threads.Helper.start", start_slowly)
    with pytest.raises(KeyboardInterrupt):
        smtwt.solve(LARGE, threads=2, time_limit=60)
    assert helpers[0].done.is_set() and not stray_threads()


def test_a_proof_ends_the_helpers_search():
    assert smtwt.solve(smtwt.generate(80, seed=1), method="exact", threads=2).optimal


def test_callers_threads_may_share_a_problem_and_a_solver():
    solver = smtwt.solvers.TabuSearch(iterations=50)

    def solve(seed):
        return essence(solver.solve(SETUPS, seed=seed))

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(solve, range(24))) == list(map(solve, range(24)))


def mpiexec(tmp_path, *command):
    pytest.importorskip("mpi4py")
    binary = shutil.which("mpiexec", path=f"{Path(sys.executable).parent}{os.pathsep}{os.defpath}")
    if binary is None:
        (pytest.fail if os.environ.get("CI") and sys.platform == "linux" else pytest.skip)("no MPI")
    local = ["-launcher", "fork", "-localhost", "127.0.0.1", "-genv", "UCX_TLS", "self,sm"]
    return subprocess.run(
        [binary, *local, "-n", "2", sys.executable, *command],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=120,
    )


def test_two_ranks_agree_and_fail_together(tmp_path):
    script = """if True:
        import pytest, smtwt
        from mpi4py import MPI
        comm, problem = MPI.COMM_WORLD, smtwt.generate(30, setup_severity=0.5, seed=1)
        for method, iterations in ("pbm", 3), ("ils", 500), ("auto", 500):
            arguments = {"method": method, "max_iterations": iterations, "comm": comm}
            results = [smtwt.solve(problem, **arguments).sequence.tolist() for _ in "12"]
            assert comm.allgather(results) == [[results[0]] * 2] * 2
            with pytest.raises((RuntimeError, ZeroDivisionError)[comm.rank], match="division"):
                callback = lambda step: 1 / (1 - comm.rank) < 0
                smtwt.solve(problem, method=method, comm=comm, time_limit=600, callback=callback)
        with pytest.raises((RuntimeError, ValueError)[comm.rank], match="negative"):
            smtwt.solve([1, -comm.rank], 1, 1, comm=comm)
        with pytest.raises(ValueError, match="another problem"):
            smtwt.solve([1, comm.rank], 1, 1, comm=comm)
        shop = smtwt.generate(30, families=3, shifts=True, deadline_share=0.5, seed=1)
        costs = comm.allgather(smtwt.solve(shop, comm=comm, max_iterations=50).cost)
        assert costs[0] == costs[1]
        with pytest.raises(smtwt.Infeasible, match="need 4"):
            smtwt.solve([2, 2], 1, 1, deadline=3, comm=comm)
        with pytest.raises(ValueError, match="another problem"):
            smtwt.solve([1, 2], 1, 1, precedences=[(comm.rank, 1 - comm.rank)], comm=comm)
        print("done")
    """
    finished = mpiexec(tmp_path, "-c", script)
    assert finished.stdout.count("done") == 2, finished.stderr


def test_two_ranks_agree_on_a_plan_that_stays_put(tmp_path):
    script = """if True:
        import smtwt
        from mpi4py import MPI
        comm, problem = MPI.COMM_WORLD, smtwt.generate(80, families=4, deadline_share=0.1, seed=1)
        old = smtwt.solve(problem, method="edd")
        freeze, staged = old.start[old.sequence[5]], old.sequence[:5].tolist()
        for limit in {"max_iterations": 60}, {"time_limit": 0.3}:
            new = smtwt.solve(problem, previous=old, freeze=freeze, comm=comm, **limit)
            assert new.sequence[:5].tolist() == staged and new.cost < old.cost
            assert comm.allgather(new.sequence.tolist()) == [new.sequence.tolist()] * 2
        print("done")
    """
    finished = mpiexec(tmp_path, "-c", script)
    assert finished.stdout.count("done") == 2, finished.stderr


def test_the_command_prints_once_under_mpi(tmp_path, root):
    command = "-m", "smtwt", "solve", "--mpi", "--output", "plan.json"
    finished = mpiexec(tmp_path, *command, str(root / "docs" / "orders.csv"))
    assert (finished.returncode, finished.stdout.count("proved optimal")) == (0, 1), finished.stderr
    assert smtwt.read_result(tmp_path / "plan.json").optimal
    failed = mpiexec(tmp_path, *command, "absent.csv")
    assert failed.returncode and failed.stderr.count("absent.csv") == 1
