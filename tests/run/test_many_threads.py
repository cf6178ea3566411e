"""Many threads at once on the same objects, which is hardest where Python has no GIL."""

import pickle
import subprocess
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from workers import essence

import smtwt
from smtwt._base.lazy import once

THREADS = 16


def at_once(task):
    line = threading.Barrier(THREADS)
    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(lambda k: (line.wait(60), task(k))[1], range(THREADS)))


def fresh_problems(root):
    """Nothing of theirs has been worked out yet."""
    docs, dated = root / "docs", {"start": "2027-03-01T08:00", "shifts": "Mon-Fri 06:00-22:00"}
    return [
        smtwt.generate(10, seed=1),
        smtwt.generate(30, seed=1),
        smtwt.generate(18, families=3, release_range=0.3, seed=1),
        smtwt.generate(15, earliness=True, setup_severity=0.5, seed=1),
        smtwt.read(docs / "week.csv", setups=docs / "changeovers.csv", **dated),
    ]


@pytest.mark.parametrize("method", sorted(smtwt.methods().keys() - {"ga-binary"}))
def test_solving_shared_problems(root, method):
    solver = smtwt.methods()[method]()

    def solve(problems, k):
        limits = {"seed": k % 2, "max_iterations": 1 if method == "pbm" else 20}
        return [essence(solver.solve(each, **limits)) for each in problems]

    shared, own = fresh_problems(root), fresh_problems(root)
    assert at_once(lambda k: solve(shared, k)) == [solve(own, 0), solve(own, 1)] * (THREADS // 2)


def test_reading_and_showing_shared_results(root, tmp_path):
    def use(results, k):
        seen = [fresh_problems(root)]
        for result in results:
            smtwt.write(result, tmp_path / f"{k}.html")
            seen += [(tmp_path / f"{k}.html").read_bytes(), str(result), result.cost_parts]
            seen += [pickle.loads(pickle.dumps(result)), smtwt.lower_bound(result.problem)]
        return seen

    for _ in range(3):
        results = [smtwt.solve(each, method="edd") for each in fresh_problems(root)]
        assert at_once(lambda k, all_=results: use(all_, k)) == [use(results, 0)] * THREADS


def test_first_uses_may_coincide_and_the_gil_stays_off(tmp_path):
    script = """if True:
        import sys, smtwt
        from concurrent.futures import ThreadPoolExecutor
        def use(name):
            if name in smtwt.__all__:
                return getattr(smtwt, name)
            return smtwt.solve([2, 1], 1, 0, method=name, max_iterations=1)
        names = "ts auto ga pbm des edd ils".split() + smtwt.__all__
        with ThreadPoolExecutor(len(names)) as pool:
            list(pool.map(use, names))
        print(getattr(sys, "_is_gil_enabled", lambda: True)())
    """
    for _ in range(5):
        printed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
        assert printed.strip() == str(not sysconfig.get_config_var("Py_GIL_DISABLED"))


def test_no_worker_waits_while_another_makes_its_parts():
    inside = threading.Barrier(THREADS)

    class Worker:
        @once
        def place(self):
            return inside.wait(60)

    workers = [Worker() for _ in range(THREADS)]
    places = at_once(lambda k: workers[k].place)
    assert sorted(places) == list(range(THREADS)) and [x.place for x in workers] == places
