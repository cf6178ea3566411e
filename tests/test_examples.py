"""The programs in examples/ run, and their answers stand up to checks that do not use smtwt."""

import csv
import runpy
from itertools import combinations, permutations, product
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import smtwt

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
shop, columns, arrivals = (
    SimpleNamespace(**runpy.run_path(str(EXAMPLES / f"{name}.py")))
    for name in ("shifting_bottleneck", "column_generation", "arrivals")
)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_each_runs_without_data(path, monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", [str(path)])
    runpy.run_path(str(path), run_name="__main__")
    assert capsys.readouterr().out


def check_shop(machine, p, start):
    end = start + p
    assert start.min() >= 0
    assert (start[:, 1:] >= end[:, :-1]).all()
    for each in np.unique(machine):
        spans = zip(start[machine == each], end[machine == each], strict=True)
        assert all(a[1] <= b[0] or b[1] <= a[0] for a, b in combinations(spans, 2))


def cost_of(problem, order, time=0):
    order = list(order)
    return problem.w[order] @ np.maximum(time + problem.p[order].cumsum() - problem.d[order], 0)


@pytest.mark.parametrize("seed", range(10))
def test_job_shops_are_feasible(seed):
    """Also where operations take no time, and where a job comes back to a machine."""
    random = np.random.default_rng(seed)
    machine, p = random.integers(0, 4, (5, 4)), random.integers(0, 6, (5, 4))
    for terms in None, (random.integers(1, 5, 5), p.sum(axis=1)):
        check_shop(machine, p, shop.schedule(machine, p, terms, retries=2))


@pytest.mark.parametrize("seed", range(5))
def test_the_curves_give_a_shop_of_one_machine_its_least_tardiness(seed):
    jobs = smtwt.generate(6, seed=seed)
    p, d = jobs.p[:, None], np.maximum(jobs.d, jobs.p)
    ends = (shop.schedule(0 * p, p, (jobs.w, d), retries=0) + p)[:, 0]
    least = min(cost_of(jobs.replace(d=d), order) for order in permutations(range(6)))
    assert jobs.w @ np.maximum(ends - d, 0) == least


def test_the_job_shop_does_as_well_as_applegate_and_cook(data):
    gaps = []
    for row in csv.DictReader((data / "reference-more.csv").read_text().splitlines()):
        if row["set"] == "jobshop" and row["paper"]:
            machine, p = shop.read(data / "jobshop" / row["instance"])
            start = shop.schedule(machine, p)
            check_shop(machine, p, start)
            gaps.append((start + p).max() / int(row["reference"]) - 1)
    assert len(gaps) == 10
    assert min(gaps) >= 0
    assert np.mean(gaps) <= 0.046


@pytest.mark.parametrize("pricing", [{}, {"method": "edd"}, {"max_iterations": 1}, {"rounds": 2}])
@pytest.mark.parametrize("seed", range(4))
def test_the_optimum_lies_between_the_bound_and_the_plan(seed, pricing):
    """Also where the pricing proves nothing, or is cut short."""
    jobs, machines = smtwt.generate(6, tardiness_factor=0.6, seed=seed), 2 + seed % 2
    jobs = jobs.replace(d=jobs.d // machines)
    least = {
        part: min(cost_of(jobs, order) for order in permutations(part))
        for size in range(7)
        for part in combinations(range(6), size)
    }
    optimum = min(
        sum(least[tuple(j for j in range(6) if where[j] == each)] for each in range(machines))
        for where in product(range(machines), repeat=6)
    )
    answer = columns.plan(jobs, machines, **pricing)
    assert len(answer.plan) == machines
    assert sorted(job for order in answer.plan for job in order) == list(range(6))
    assert answer.cost == sum(cost_of(jobs, order) for order in answer.plan)
    assert answer.bound - 1e-9 <= optimum <= answer.cost
    assert pricing or answer.bound >= 0.9 * optimum


@pytest.mark.parametrize("policy", ["dispatch", "insert", "replan"])
def test_each_arrival_starts_as_soon_as_it_can(policy):
    problem, free = arrivals.generate(300), 0
    starts = arrivals.simulate(problem, getattr(arrivals, policy))
    assert sorted(starts) == list(range(300))
    for job, start in starts.items():
        assert start == max(free, problem.release[job])
        free = start + problem.p[job]


@pytest.mark.parametrize("free", [400, 600, 800])
def test_the_policies_find_the_best_place_and_the_best_order(free):
    problem, queue, job = arrivals.generate(6), [3, 0, 4, 1, 2], 5
    places = [[*queue[:place], job, *queue[place:]] for place in range(6)]
    for policy, orders in (arrivals.insert, places), (arrivals.replan, permutations(range(6))):
        found = cost_of(problem, policy(problem, queue, job, free), free)
        assert found == min(cost_of(problem, order, free) for order in orders)
