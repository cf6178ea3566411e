"""Chooses the timing model and the descents for a problem, so that no search has to ask."""

import os

from .adjacent import PlainAdjacentDescent
from .control import Control, has_avx2
from .dynasearch import Dynasearch
from .improver import Improver
from .instance import Instance
from .model import Model
from .plain import PlainModel

if has_avx2() and os.environ.get("SMTWT_PORTABLE") != "1":
    from .scan_avx2 import VectorScan
else:
    from .scan_portable import VectorScan


def timing_model(jobs: Instance, control: Control | None = None) -> Model:
    return PlainModel(jobs, control or Control(0))


def adjacent_descent(jobs: Instance, control: Control) -> Improver:
    return PlainAdjacentDescent(timing_model(jobs, control))


def strongest_descent(jobs: Instance, control: Control) -> Improver:
    return Dynasearch(timing_model(jobs, control), VectorScan(jobs, control))
