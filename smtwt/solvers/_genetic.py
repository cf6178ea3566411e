"""The genetic algorithms. For each, an iteration is a generation."""

import math
from dataclasses import dataclass

import numpy as np

from .._base.checks import choice, real, whole
from .._core.forms import adjacent_descent, evaluator_of, move_evaluator
from .._core.papers.genetic_annealing import Gasa
from .._core.papers.genetic_binary import BinaryEvolution
from .._core.papers.genetic_keys import KeyEvolution
from .._core.papers.genetic_permutations import PermutationEvolution
from .._core.search.population import Evolution
from .._data.problem import Problem
from .._run.engine import Engine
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

    def _size(self, engine: Engine, usual: int) -> int:
        return self.population or max(2, min(usual, GENES // engine.jobs.n))

    def _evolve(self, engine: Engine, evolution: Evolution, work: float = WORK) -> None:
        if self.generations is None:
            engine.control.limit_work(work * max(1, self.starts / type(self).starts))
        evolution.run(engine.share(self.starts))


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
        require_plain(problem._ticks.stated)

    def _search(self, engine: Engine) -> None:
        n = engine.jobs.n
        evolution = BinaryEvolution(
            decoder(engine.jobs, engine.control),
            self._size(engine, min(max(n, 10), 200)),
            self.generations or n,
            self.aging or n // 2,
            self.sections or max(1, n // 5),
            self.mutation_rate,
            self.best_copies,
        )
        self._evolve(engine, evolution)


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

    def _search(self, engine: Engine) -> None:
        n, size = engine.jobs.n, self._size(engine, min(200, max(50, 50_000 // engine.jobs.n)))
        seeds = [rule._sequence(engine) for rule in _SEEDS]
        if engine.initial is not None:
            seeds.append(engine.initial)
        mutants = math.ceil(size / n if self.mutation_rate is None else size * self.mutation_rate)
        model = evaluator_of(engine.jobs, engine.control)
        generations = self.generations or 10 * n
        evolution = PermutationEvolution(model, np.array(seeds), size, generations, mutants)
        self._evolve(engine, evolution, WORK / 2)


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

    def _search(self, engine: Engine) -> None:
        size, tick = self._size(engine, 100), engine.problem._ticks.search_unit
        evolution = Gasa(
            move_evaluator(engine.jobs, engine.control),
            adjacent_descent(engine.jobs, engine.control),
            size,
            round(size * self.annealing_share),
            self.generations or 1000,
            self.crossover_rate,
            self.mutation_rate,
            self.first_temperature / tick,
            self.last_temperature / tick,
            self.chain or engine.jobs.n,
        )
        self._evolve(engine, evolution)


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

    def _search(self, engine: Engine) -> None:
        size = self._size(engine, 100)
        evolution = KeyEvolution(
            evaluator_of(engine.jobs, engine.control),
            size,
            self.generations or 1000,
            round(size * self.crossover_rate) // 2,
            round(size * self.mutation_rate),
            self.timing == "best",
        )
        self._evolve(engine, evolution)
