"""One class for each method. Its fields are the method's options."""

from .._run.run import Run
from .._run.solver import Solver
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
