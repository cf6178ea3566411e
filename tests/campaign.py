"""Proves random problems of mixed options from poor incumbents, on every path of the prover.

python tests/campaign.py FIRST_SEED COUNT

The optimum comes from the dynamic programmes over subsets, which other tests hold to brute force.
"""

import sys
from collections import Counter
from unittest.mock import patch

import numpy as np
from strategies import shop_arguments, with_choices

import smtwt
from smtwt._core.base.control import Control
from smtwt._core.bounds.prices import Prices
from smtwt._core.bounds.reduction import Reduction
from smtwt._core.forms import evaluator_of
from smtwt._core.proofs import levels, sifted_levels, stages, tightening
from smtwt._core.proofs.dominance import Dominance
from smtwt._core.proofs.labels import LabelProof
from smtwt._core.proofs.over_subsets import OverSubsets
from smtwt._core.proofs.subsets import SubsetProof

TIMES = "p", "d", "setup", "initial_setup", "release", "deadline", "fixed_start"
RULES = "deadline", "fixed_start", "late_penalty", "makespan_weight", "setup_cost", "precedences"
# What only a large problem would come to. The first five must end in a proof.
PATHS = {
    "as it comes": {},
    "sifted passes": {(sifted_levels, "MANY"): 0, (sifted_levels, "SIFTED"): 3},
    "rough grids, no path kept": {
        (levels, "QUICK"): 1,
        (levels, "BRIEF"): 1,
        (levels, "ROUGH"): 2,
        (levels, "KEPT"): 0,
    },
    "rounds of memory": {(tightening, "GROWTH"): 0, (tightening, "SMALL"): 0},
    "ever more slack": {(tightening, "LARGE"): 0, (tightening, "FAULTS"): 0},
    "sifted passes, coarse": {
        (sifted_levels, "MANY"): 0,
        (sifted_levels, "SIFTED"): 3,
        (sifted_levels, "SLOWEST"): 200,
        (sifted_levels, "FINE"): 2,
        (levels, "SLOWEST"): 200,
        (levels, "ROUGH"): 2,
    },
    "a coarse grid": {(levels, "SLOWEST"): 0, (levels, "FINE"): 2, (levels, "ROUGH"): 2},
    "a coarse grid, and labels": {
        (levels, "SLOW"): 1,
        (levels, "SLOWEST"): 0,
        (levels, "FINE"): 3,
        (levels, "FINEST"): 3,
        (levels, "ROUGH"): 3,
    },
    "labels": {(levels, "DENSE"): 0},
}


def draw(seed):
    """A problem, or None if it refuses its own rules."""
    rng = np.random.default_rng([seed, 1])
    given = shop_arguments(int(rng.integers(2, 10)), seed, rng.choice([0.1, 0.5, 1]))
    if (form := rng.integers(10)) < 3:
        given = {name: given[name] for name in given.keys() - {*RULES, "calendar"}}
    if form == 0:
        given = {name: given[name] for name in "pwd"}
    if rng.random() < 0.3 and "calendar" not in given:
        unit = rng.choice([3, 20])
        for name in sorted(given.keys() & set(TIMES)):
            values = np.array(given[name], float) * unit
            given[name] = values + rng.integers(unit, size=values.shape) * (values > 0)
    if rng.random() < 0.4:
        given = with_choices(given, seed)
    try:
        return smtwt.Problem(**given)
    except smtwt.Infeasible:
        return None


def optimum_of(jobs):
    """In ticks, or `jobs.big_m` if no sequence keeps the rules."""
    control = Control(jobs.size)
    if jobs.coupled:
        assert LabelProof(evaluator_of(jobs, control)).prove(1e9) is None or control.stop_reason
    else:
        assert SubsetProof(evaluator_of(jobs, control)).prove(1e9)
    return min(control.best_cost, jobs.big_m)


def proof_of(evaluator, control, path, coarse):
    if not (evaluator.jobs.plain and coarse):
        subsets = OverSubsets(evaluator, 1e8) if "labels" in path else None
        return stages.on_grids(evaluator, control, 1e8, subsets)
    reduction = Reduction(evaluator.jobs)
    rules, prices = Dominance(reduction, control), Prices(evaluator, reduction)
    return stages.sublimate(rules, control, prices, 1e8, 1 + coarse) if rules.n else iter(())


def check(seed):
    """Returns what came of it."""
    if (problem := draw(seed)) is None:
        return "refused"
    jobs, rng = problem._ticks.jobs, np.random.default_rng([seed, 2])
    optimum, control, path = optimum_of(jobs), Control(jobs.size), list(PATHS)[seed % len(PATHS)]
    evaluator = evaluator_of(jobs, control)
    claimed = optimum + rng.choice([1, 1, 5, 50, 1e4])
    control.offer(rng.permutation(jobs.size).astype(np.intc), claimed)
    changes = [patch.object(*place, value) for place, value in PATHS[path].items()]
    try:
        for change in changes:
            change.start()
        list(proof_of(evaluator, control, path, coarse := int(rng.integers(4))))
    finally:
        patch.stopall()
    assert control.bound <= optimum or control.stop_reason == "optimal", (seed, path)
    proved = control.stop_reason == "optimal" or control.bound >= jobs.big_m
    if proved and optimum < jobs.big_m:
        assert evaluator.cost_of(control.best_order()) == optimum == control.best_cost, (seed, path)
    relaxed = "coarse" in path or (jobs.plain and coarse) or jobs.coupled or jobs.has_setup_releases
    assert proved or relaxed, (seed, path)
    return "bounded" if not proved else "proved" if optimum < jobs.big_m else "proved infeasible"


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    print(dict(Counter(map(check, range(first, first + count)))))
