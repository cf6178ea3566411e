"""A problem's setups by their labels, with those of the families that have no order today."""

from typing import Any

import numpy as np

from .._data.families import family_labels
from .._data.job_table import job_names
from .._data.origin import Changeover
from .._data.problem import Problem
from .._words.headings import role_of
from .._words.vocabulary import alike

EVERY_JOB = "every job"  # the label of setups that are one number
ANY = "*"  # the label that stands for every other
# In the options of an origin: the setups are only those that a plan's table shows for each job.
SETUPS_LOST = "setups_lost"


def has_table(problem: Problem) -> bool:
    """Whether it has setups that no column of its jobs gives."""
    if problem.setup is None and problem.initial_setup is None:
        return False
    return not has_own_setups(problem) and not problem._origin.options.get(SETUPS_LOST)


def has_own_setups(problem: Problem) -> bool:
    """Whether each job has its setup whatever comes before it, from a column that is carried."""
    setup, first = problem.setup, problem.initial_setup
    if setup is None or first is None or not setup.ndim or (setup != first).any():
        return False
    return "setup_time" in map(role_of, problem._carried)


def kinds_of(problem: Problem) -> tuple[list[int], list[Any]]:
    """By job: its row of the setups, and what to call that."""
    if problem.family is not None:
        kinds = problem.family.tolist()
        return kinds, family_labels(problem) or [f"family {kind}" for kind in kinds]
    if any(each is not None and each.ndim for each in (problem.setup, problem.initial_setup)):
        return list(range(len(problem))), job_names(problem).tolist()
    return [0] * len(problem), [EVERY_JOB] * len(problem)


def known_setups(problem: Problem) -> dict[Changeover, float]:
    """Its own times go before those that it remembers."""
    labels = {kind: str(label) for kind, label in zip(*kinds_of(problem), strict=True)}
    size, found = max(labels, default=0) + 1, dict[Changeover, float]()
    between = np.zeros(()) if problem.setup is None else problem.setup
    tables: list[tuple[Any, dict[int, Any]]] = [(between, labels)]
    tables += [] if problem.initial_setup is None else [(problem.initial_setup, {0: None})]
    for times, sources in tables:
        matrix = (np.atleast_2d(times) if times.ndim else np.full((size, size), times)).tolist()
        found |= {(sources[a], labels[b]): matrix[a][b] for a in sources for b in labels}
    own = {alike(label): label for label in labels.values()}
    spelt = {x: own.get(alike(x), x) for pair in problem._origin.setups for x in pair if x}
    spelt |= {label: label for label in labels.values()}
    for (source, target), time in problem._origin.setups.items():
        found.setdefault((source and spelt[source], spelt.get(target, target)), time)
    return found
