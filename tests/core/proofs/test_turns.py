from types import SimpleNamespace

import pytest

from smtwt._core.proofs.turns import by_prospects


def run(bound, seconds):
    return SimpleNamespace(best_cost=1000, bound=bound, left=lambda: (float("inf"), seconds[0]))


@pytest.mark.parametrize(("limit", "later", "proof_leads"), [(10, 8, True), (10, 5, False)])
def test_a_near_proof_leads_only_early_in_a_time_limit(limit, later, proof_leads):
    seconds = [limit]
    share = by_prospects(run(999, seconds), 60)
    seconds[0] = later
    assert (share(1e12) < 1) == proof_leads


def test_without_a_time_limit_only_a_near_proof_leads():
    seconds = [float("inf")]
    assert by_prospects(run(999, seconds), 60)(1e12) < 1 < by_prospects(run(0, seconds), 60)(1e12)
