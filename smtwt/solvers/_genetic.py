"""The genetic algorithms. For each, an iteration is a generation."""

import math
from dataclasses import dataclass

import numpy as np

from .._base.checks import choice, real, whole
from .._core.forms import adjacent_descent, costing_model, timing_model
from .._core.papers.genetic_annealing import Gasa
from .._core.papers.genetic_binary import BinaryEvolution
from .._core.papers.genetic_keys import KeyEvolution
from .._core.papers.genetic_permutations import PermutationEvolution
from .._core.search.population import Evolution
from .._data.problem import Problem
from .._run.engine import Run
from . import _rules
from ._binary import decoder, require_plain
from ._method import WORK, Method, option

LARGEST_POPULATION = 10**6
GENES = 10**7  # in a population of the default size


@dataclass(frozen=True, kw_only=True)
class Evolving(Method):
    population: int | None = option(None, whole, 2, LARGEST_POPULATION)
    generations: int | None = option(None, whole, 1)
    starts: int = option(1, whole, 1)

    def _size(self, run: Run, usual: int) -> int:
        return self.population or max(2, min(usual, GENES // run._jobs.n))

    def _evolve(self, run: Run, evolution: Evolution, work: float = WORK) -> None:
        if self.generations is None:
            run._control.limit_work(work * max(1, self.starts / type(self).starts))
        evolution.run(run._share(self.starts))


@dataclass(frozen=True, kw_only=True)
class BinaryGeneticAlgorithm(Evolving):
    """The genetic algorithm of Crauwels, Potts and Van Wassenhove, on the binary encoding.

    Parameters
    ----------
    population : int, optional
        By default n, but at least 10 and at most 200.
    generations : int, optional
        For each start. By default n.
    starts : int
    aging : int, optional
        A start ends after so many generations without a gain. By default n / 2.
    sections : int, optional
        The pairs of bits that a crossover exchanges. By default n / 5.
    mutation_rate : float
        The share of the population's bits that are inverted in each generation.
    best_copies : float
        How often the fittest member is expected in the mating pool.
    """

    name = "ga-binary"

    starts: int = option(5, whole, 1)
    aging: int | None = option(None, whole, 1)
    sections: int | None = option(None, whole, 1, 10**6)
    mutation_rate: float = option(0.001, real, 0, 1)
    best_copies: float = option(2.0, real, 1, LARGEST_POPULATION)

    def _check_form(self, problem: Problem) -> None:
        require_plain(problem._ticks.jobs)

    def search(self, problem: Problem, run: Run) -> None:
        n = len(problem)
        evolution = BinaryEvolution(
            decoder(run._jobs, run._control),
            self._size(run, min(max(n, 10), 200)),
            self.generations or n,
            self.aging or n // 2,
            self.sections or max(1, n // 5),
            self.mutation_rate,
            self.best_copies,
        )
        self._evolve(run, evolution)


_SEEDS = (
    _rules.EarliestDueDate(),
    _rules.WeightedShortestProcessingTime(),
    _rules.ShortestProcessingTime(),
    _rules.BiggestWeightFirst(),
    _rules.ApparentUrgency(static=True),
)


@dataclass(frozen=True, kw_only=True)
class GeneticAlgorithm(Evolving):
    """The genetic algorithm of Liu, Abdelrahman and Ramaswamy.

    Five rules seed a random population. Random pairs have children by position-based crossover, a
    few children are mutated by a swap, and the cheapest of all survive.

    Parameters
    ----------
    population : int, optional
        By default 200, falling to 50 between 250 and 1,000 jobs.
    generations : int, optional
        For each start. By default 10n.
    starts : int
    mutation_rate : float, optional
        The mutants in each generation, as a share of the population. By default 1 / n.
    """

    name = "ga"

    starts: int = option(5, whole, 1)
    mutation_rate: float | None = option(None, real, 0, 1)

    def search(self, problem: Problem, run: Run) -> None:
        n, size = len(problem), self._size(run, min(200, max(50, 50_000 // len(problem))))
        seeds = [rule._sequence(run) for rule in _SEEDS]
        if run._initial is not None:
            seeds.append(run._initial)
        mutants = math.ceil(size / n if self.mutation_rate is None else size * self.mutation_rate)
        model = costing_model(run._jobs, run._control)
        generations = self.generations or 10 * n
        evolution = PermutationEvolution(model, np.array(seeds), size, generations, mutants)
        self._evolve(run, evolution, WORK / 2)


@dataclass(frozen=True, kw_only=True)
class GeneticAnnealing(Evolving):
    """Lamiche's GASA: in each generation, a random half breeds and the other half anneals.

    Parameters
    ----------
    population : int, optional
        By default 100.
    generations : int, optional
        For each start. By default 1,000.
    starts : int
    annealing_share : float
        The part that anneals. 0 is the genetic algorithm alone, 1 annealing alone.
    crossover_rate, mutation_rate : float
        The chance that a pair is crossed, and that a child has one job moved.
    first_temperature, last_temperature : float
        In units of cost. The temperature falls geometrically, once a generation.
    chain : int, optional
        The swaps that a member tries in the first generation, and half of those in the last.
        By default n.
    """

    name = "gasa"

    annealing_share: float = option(0.5, real, 0, 1)
    crossover_rate: float = option(0.7, real, 0, 1)
    mutation_rate: float = option(0.01, real, 0, 1)
    first_temperature: float = option(100.0, real, 1e-100, 1e100)
    last_temperature: float = option(0.0001, real, 1e-100, 1e100)
    chain: int | None = option(None, whole, 1, 10**12)

    def search(self, problem: Problem, run: Run) -> None:
        size, tick = self._size(run, 100), problem._ticks.search_unit
        evolution = Gasa(
            timing_model(run._jobs, run._control),
            adjacent_descent(run._jobs, run._control),
            size,
            round(size * self.annealing_share),
            self.generations or 1000,
            self.crossover_rate,
            self.mutation_rate,
            self.first_temperature / tick,
            self.last_temperature / tick,
            self.chain or len(problem),
        )
        self._evolve(run, evolution)


@dataclass(frozen=True, kw_only=True)
class EarlinessGeneticAlgorithm(Evolving):
    """Jeong's genetic algorithm for earliness and tardiness.

    Random keys give the first population. Remainder sampling selects, two-point crossover and
    insertion vary, and the best member always survives.

    Parameters
    ----------
    population : int, optional
        By default 100.
    generations : int, optional
        For each start. By default 1,000.
    starts : int
    crossover_rate, mutation_rate : float
        The shares of the population that are crossed and mutated in each generation.
    timing : {"best", "greedy"}
        How the search costs a sequence. "greedy" is the paper's equation (8): a job that would be
        early waits for its due date. The result has the best timing either way.
    """

    name = "ga-et"

    crossover_rate: float = option(0.2, real, 0, 1)
    mutation_rate: float = option(0.7, real, 0, 1)
    timing: str = option("best", choice, ("best", "greedy"))

    def search(self, problem: Problem, run: Run) -> None:
        size = self._size(run, 100)
        evolution = KeyEvolution(
            costing_model(run._jobs, run._control),
            size,
            self.generations or 1000,
            round(size * self.crossover_rate) // 2,
            round(size * self.mutation_rate),
            self.timing == "best",
        )
        self._evolve(run, evolution)
