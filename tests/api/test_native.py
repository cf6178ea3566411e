"""Compiled code gets the evaluator's answers: in Numba, and in Cython built against the package."""

import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import smtwt
from smtwt import native

CYTHON = """
from smtwt cimport native

def solve(double[::1] p, double[::1] w, double[::1] d, long long[::1] sequence):
    cdef double cost
    with nogil:
        cost = native.solve(p.shape[0], &p[0], &w[0], &d[0], &sequence[0])
    return cost

def fill(long long line, long long count):
    cdef double cost
    cdef double[9] costs
    cdef long long[9] jobs
    cdef long long job
    with nogil:
        for job in range(count):
            native.insert(line, job, native.best_insertion(line, job, &cost))
        native.remove(line, 0)
    return (
        native.cost(line), native.sequence(line, jobs, 9), native.removal_costs(line, costs, 9),
        native.insertion_costs(line, 0, costs, 9), native.insertion_costs(line, 0, costs, 2),
        native.best_insertion(line, 0, NULL),
    )
"""
USE = """
import numpy as np, smtwt, user
jobs, order = smtwt.generate(8, seed=1), np.zeros(8, np.longlong)
cost = user.solve(*(x.astype(float) for x in (jobs.p, jobs.w, jobs.d)), order)
assert cost == smtwt.solve(jobs).cost == smtwt.evaluate(jobs, order).cost > 0
line = smtwt.Evaluator(jobs)
assert user.fill(line.handle, 8) == (line.cost, 7, 7, 8, -1, -1) and len(line) == 7
"""


def test_cython(tmp_path):
    (tmp_path / "user.pyx").write_text(CYTHON)
    home = str(Path(smtwt.__file__).parents[1])
    build = (
        f"import sys; sys.path.append({home!r}); from Cython.Build.Cythonize import main; main()"
    )
    for command in (
        [build, "-3", "-i", "user.pyx"],
        [f"import sys; sys.path.append({home!r})" + USE],
    ):
        ended = subprocess.run([sys.executable, "-c", *command], cwd=tmp_path, capture_output=True)
        assert ended.returncode == 0, ended.stderr.decode()


@pytest.fixture(scope="module", params=["Python", "Numba"])
def jit(request):
    return (
        (lambda x: x)
        if request.param == "Python"
        else pytest.importorskip("numba").njit(nogil=True)
    )


def test_the_solve(jit):
    solve = jit(lambda p, w, d: native.solve(p, w, d))
    for n in 1, 10, 30:
        jobs = smtwt.generate(n, seed=n)
        cost, order = solve(jobs.p.copy(), jobs.w / 2, jobs.d.copy())
        assert 2 * cost == smtwt.solve(jobs).cost == smtwt.evaluate(jobs, order).cost
    ones = np.ones(3, np.int64)
    assert solve(ones[:0], ones[:0] / 1, ones[:0])[0] == 0
    for p, w in (
        (-ones, ones / 1),
        (ones, np.ones(2)),
        (ones, np.full(3, np.nan)),
        (ones, np.ones((3, 1))),
    ):
        cost, order = solve(p, w, ones)
        assert math.isnan(cost) and not len(order)


def test_an_evaluators_calls(jit):
    @jit
    def step(line, job):
        costs, best = native.insertion_costs(line, job), native.best_insertion(line, job)
        places = native.insert(line, job, max(best[0], 0)), native.remove(line, job + 4)
        return (
            costs,
            best,
            places,
            native.removal_costs(line),
            native.sequence(line),
            native.cost(line),
        )

    line = smtwt.Evaluator(smtwt.generate(8, families=2, release_range=0.3, seed=2), [4, 5, 6, 7])
    twin = line.copy()
    for job in range(3):
        costs, best = twin.insertion_costs(job), twin.best_insertion(job)
        twin.insert(job, best[0])
        places = best[0], twin.remove(job + 4)
        expected = costs, best, places, twin.removal_costs(), twin.sequence, twin.cost
        np.testing.assert_equal(step(line.handle, job), expected)
    stale = smtwt.Evaluator(line.problem).handle
    kept = smtwt.Evaluator(line.problem)  # which takes its slot
    for handle, job in (
        (line.handle, 0),
        (line.handle, 8),
        (line.handle, -9),
        (stale, 3),
        (0, 3),
        (-1, 3),
        (2**62 + 99999, 3),
    ):
        costs, best, places, *_ = step(handle, job)
        assert (len(costs), best[0], places) == (0, -1, (-1, -1)) and math.isnan(best[1])
    assert native.insert(line.handle, 3, 5) == -1 and math.isnan(native.cost(stale))
    assert line.sequence.tolist() == twin.sequence.tolist() and not len(kept)
