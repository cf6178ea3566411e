"""Chooses the timing model and the descents for a problem, so that no search has to ask."""

import os

from .base.control import Control, has_avx2
from .base.instance import Instance
from .base.shop import Shop
from .descents.common_due_date import VShapeDescent
from .descents.dynasearch import Dynasearch
from .descents.earliness_descent import EarlinessDescent
from .descents.improver import Improver
from .descents.plain_adjacent import PlainAdjacentDescent
from .descents.setup_descent import SetupDescent
from .descents.shop_descent import ShopDescent
from .descents.shop_slopes import SlopeDescent
from .descents.swap_descents import AdjacentDescent
from .models.earliness import EarlinessModel
from .models.model import Model
from .models.plain import PlainModel
from .models.setups import SetupModel
from .models.shop_model import ShopModel

if has_avx2() and os.environ.get("SMTWT_PORTABLE") != "1":
    from .descents.dynasearch_avx2 import VectorScan
else:
    from .descents.dynasearch_portable import VectorScan

MOST_FAMILIES = 300  # for the search by batches
STRADDLING_MATTERS = 50  # up to this many jobs


def costing_model(jobs: Instance, control: Control | None = None) -> Model:
    """A model that evaluates and times whole sequences, and may be unable to price moves."""
    if isinstance(jobs, Shop):
        return ShopModel(jobs, control or Control(0))
    kind = PlainModel if jobs.plain else EarlinessModel if jobs.has_earliness else SetupModel
    return kind(jobs, control or Control(0))


def timing_model(jobs: Instance, control: Control | None = None) -> Model:
    return costing_model(jobs, control).prepare()


def adjacent_descent(jobs: Instance, control: Control) -> Improver:
    return (PlainAdjacentDescent if jobs.plain else AdjacentDescent)(timing_model(jobs, control))


def strongest_descent(jobs: Instance, control: Control) -> Improver:
    if jobs.plain:
        return Dynasearch(timing_model(jobs, control), VectorScan(jobs, control))
    if isinstance(jobs, Shop):
        return (ShopDescent if jobs.has_earliness else SlopeDescent)(timing_model(jobs, control))
    if not jobs.has_earliness:
        return SetupDescent(timing_model(jobs, control))
    if not jobs.common_due_date:
        return EarlinessDescent(timing_model(jobs, control))
    finish = EarlinessDescent(timing_model(jobs, control)) if jobs.n <= STRADDLING_MATTERS else None
    return VShapeDescent(costing_model(jobs, control), finish)


def in_batches(jobs: Instance) -> bool:
    """Whether the jobs fall into a few families, and a fast descent knows their costs."""
    few = jobs.columns <= min(max(30, jobs.n // 2), MOST_FAMILIES)
    grouped = jobs.grouped or jobs.columns == 1 if isinstance(jobs, Shop) else jobs.has_families
    return grouped and few and not (jobs.has_earliness and isinstance(jobs, Shop))
