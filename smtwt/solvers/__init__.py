"""One class for each method. Its fields are the method's options."""

from typing import TYPE_CHECKING

from .._base.lazy import OnDemand
from .._run.run import Run
from .._run.solver import Solver

_ON_DEMAND = OnDemand(
    __name__,
    {  # a method's name is looked for in this order
        "_proving": ("Auto", "Exact"),
        "_iterated": ("IteratedLocalSearch",),
        "_rules": (
            "ApparentUrgency", "BiggestWeightFirst", "CostOverTime", "EarliestDueDate",
            "MixedDispatchRule", "ShortestProcessingTime", "WeightedShortestProcessingTime",
        ),
        "_neighbourhood": ("Descent", "SimulatedAnnealing", "TabuSearch", "ThresholdAccepting"),
        "_interchange": ("NeutralDescent", "StrictDescent"),
        "_minima": ("PopulationOfMinima",),
        "_genetic": (
            "BinaryGeneticAlgorithm", "EarlinessGeneticAlgorithm", "GeneticAlgorithm",
            "GeneticAnnealing",
        ),
    },
)  # fmt: skip

if TYPE_CHECKING:
    from ._genetic import (
        BinaryGeneticAlgorithm,
        EarlinessGeneticAlgorithm,
        GeneticAlgorithm,
        GeneticAnnealing,
    )
    from ._interchange import NeutralDescent, StrictDescent
    from ._iterated import IteratedLocalSearch
    from ._minima import PopulationOfMinima
    from ._neighbourhood import Descent, SimulatedAnnealing, TabuSearch, ThresholdAccepting
    from ._proving import Auto, Exact
    from ._rules import (
        ApparentUrgency,
        BiggestWeightFirst,
        CostOverTime,
        EarliestDueDate,
        MixedDispatchRule,
        ShortestProcessingTime,
        WeightedShortestProcessingTime,
    )
else:
    __getattr__, __dir__ = _ON_DEMAND.get, _ON_DEMAND.listed

__all__ = [
    "ApparentUrgency",
    "Auto",
    "BiggestWeightFirst",
    "BinaryGeneticAlgorithm",
    "CostOverTime",
    "Descent",
    "EarliestDueDate",
    "EarlinessGeneticAlgorithm",
    "Exact",
    "GeneticAlgorithm",
    "GeneticAnnealing",
    "IteratedLocalSearch",
    "MixedDispatchRule",
    "NeutralDescent",
    "PopulationOfMinima",
    "Run",
    "ShortestProcessingTime",
    "SimulatedAnnealing",
    "Solver",
    "StrictDescent",
    "TabuSearch",
    "ThresholdAccepting",
    "WeightedShortestProcessingTime",
]
