"""One class for each method. Its fields are the method's options."""

from ._auto import Auto
from ._base import Solver
from ._iterated import IteratedLocalSearch
from ._neighbourhood import Descent, SimulatedAnnealing, TabuSearch, ThresholdAccepting
from ._rules import (
    ApparentUrgency,
    BiggestWeightFirst,
    CostOverTime,
    EarliestDueDate,
    ShortestProcessingTime,
    WeightedShortestProcessingTime,
)
from ._run import Run

__all__ = [
    "ApparentUrgency",
    "Auto",
    "BiggestWeightFirst",
    "CostOverTime",
    "Descent",
    "EarliestDueDate",
    "IteratedLocalSearch",
    "Run",
    "ShortestProcessingTime",
    "SimulatedAnnealing",
    "Solver",
    "TabuSearch",
    "ThresholdAccepting",
    "WeightedShortestProcessingTime",
]
