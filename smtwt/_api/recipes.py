"""Random problems by published recipes."""

import math
from typing import Any

import numpy as np

from .._base.checks import choice, flag, random_seed, real, whole
from .._core.base.types import Floats
from .._data.calendar import Calendar
from .._data.problem import Problem
from .._data.schedule import Schedule
from .._data.working_time import WorkingTime

LARGEST_MATRIX = 10_000  # rows
_SHARES = "deadline_share", "fixed_share", "precedence_share", "unpausable_share"
_WEEK = [  # the breaks, in minutes from Monday 06:00
    *((1440 * day + 480, 1440 * day + 510) for day in range(5)),
    *((1440 * day + 960, 1440 * day + 1440) for day in range(5)),
    (7200, 10080),
]


class _Dice:
    """Draws from the raw stream, which NumPy keeps the same in every version."""

    def __init__(self, seed: int) -> None:
        self._bits = np.random.PCG64(seed)

    def between(self, low: float, high: float | Floats, count: int) -> Floats:
        """Whole numbers from low to high inclusive."""
        first = math.ceil(round(low, 6))
        choices = np.maximum(1, np.floor(np.round(high, 6)) - first + 1).astype(np.uint64)
        draws: Floats = (np.asarray(self._bits.random_raw(count)) % choices).astype(np.float64)
        return draws + first


def generate(
    n: int,
    *,
    tardiness_factor: float = 0.6,
    due_date_range: float = 0.4,
    setup_severity: float | None = None,
    families: int | None = None,
    release_range: float = 0,
    earliness: bool = False,
    recipe: str = "potts",
    seed: int = 0,
    shifts: bool = False,
    deadline_share: float = 0,
    fixed_share: float = 0,
    precedence_share: float = 0,
    unpausable_share: float = 0,
    late_penalty: float | None = None,
    setup_cost: float | None = None,
    makespan_weight: float | None = None,
) -> Problem:
    """Draw a random problem. The same arguments give the same problem on every machine.

    Parameters
    ----------
    tardiness_factor, due_date_range : float
        With P the expected makespan, due dates spread over a range of `due_date_range` * P around
        (1 - `tardiness_factor`) * P, and those below 0 become 0.
    setup_severity : float, optional
        The mean setup as a share of the mean duration. By default 0, or 0.5 with `families`.
    families : int, optional
        Setups are then between so many families, and 0 within one.
    release_range : float
        A job is released up to this share of P before its last start that is on time.
    earliness : bool
        Whether to draw earliness weights, from 1 to 5.
    recipe : {"potts", "jeong"}
        Potts and Van Wassenhove draw durations from 1 to 100 and weights from 1 to 10. Jeong's
        shipyard has durations from 30 to 40, release dates from 1 to 365, up to 30 of slack, and a
        cost of 1 for being early or late; it takes no other argument but `seed`.
    shifts : bool
        Times are then minutes, and the machine works two shifts a day on five days of seven.
    deadline_share, fixed_share, precedence_share, unpausable_share : float
        The share of jobs that have a deadline, a fixed start or a predecessor, or that may not
        pause. Some plan keeps them all.
    late_penalty, setup_cost, makespan_weight : float, optional
        As for `Problem`.

    Examples
    --------
    >>> generate(100, families=5, earliness=True, seed=1).setup.shape
    (5, 5)
    """
    n, dice = whole("n", n, 0, 10**7), _Dice(random_seed(seed))
    centre = 1 - real("tardiness_factor", tardiness_factor, 0, 1)
    spread = real("due_date_range", due_date_range, 0, 2) / 2
    shares: tuple[float, ...] = deadline_share, fixed_share, precedence_share, unpausable_share
    shares = tuple(real(name, share, 0, 1) for name, share in zip(_SHARES, shares, strict=True))
    costs = {
        "late_penalty": late_penalty,
        "setup_cost": setup_cost,
        "makespan_weight": makespan_weight,
    }
    ruled = flag("shifts", shifts) or any(shares) or any(x is not None for x in costs.values())
    if choice("recipe", recipe, ("potts", "jeong")) == "jeong":
        others = tardiness_factor, due_date_range, setup_severity, families, release_range
        if others != (0.6, 0.4, None, None, 0) or earliness or ruled:
            raise ValueError("recipe='jeong' takes no other argument but n and seed")
        return _shipyard(n, dice)

    p, w = dice.between(1, 100, n), dice.between(1, 10, n)
    options = _setups(n, setup_severity, families, dice)
    makespan = p.sum() + (0.25 * n * options["setup"].mean() if options and n else 0)
    d = np.maximum(dice.between(makespan * (centre - spread), makespan * (centre + spread), n), 0)
    if real("release_range", release_range, 0, 10):
        options["release"] = np.maximum(d - p - dice.between(0, release_range * makespan, n), 0)
    if flag("earliness", earliness):
        options["earliness_weight"] = dice.between(1, 5, n)
    if not ruled:
        return Problem(p, w, d, **options)
    arguments = {"p": p, "w": w, "d": d, **options, **costs}
    return _with_rules(_in_shifts(arguments) if shifts else arguments, shares, dice)


def _in_shifts(arguments: dict[str, Any]) -> dict[str, Any]:
    """The dates that were drawn count working time."""
    calendar = Calendar(_WEEK, 10080)
    reach = 3 * float(arguments["d"].max(initial=0))
    time = WorkingTime(calendar._until(None, None, reach))
    dates = {x: time.clock(arguments[x], x != "d") for x in ("d", "release") if x in arguments}
    return arguments | dates | {"calendar": calendar, "unit": "minutes"}


def _with_rules(arguments: dict[str, Any], shares: tuple[float, ...], dice: _Dice) -> Problem:
    """The rules are those of a plan in order of due dates, with some slack."""
    n = len(arguments["p"])
    bound, fixed, follows, whole = (dice.between(1, 10**6, n) <= 1e6 * x for x in shares)
    if shares[3]:
        arguments["pausable"] = ~whole
    order = np.argsort(arguments["d"], kind="stable")
    plan = Schedule(Problem(**arguments), order)
    if shares[0]:
        ends = np.maximum(plan.completion, arguments["d"]) + dice.between(0, 500, n)
        arguments["deadline"] = np.where(bound, ends, np.nan)
    if shares[1]:
        arguments["fixed_start"] = np.where(fixed, plan.start, np.nan)
    if shares[2]:
        places = np.arange(n)
        earlier = places - dice.between(1, np.clip(places, 1, 10), n).astype(int)
        arguments["precedences"] = np.column_stack((order[earlier], order))[
            follows & (earlier >= 0)
        ]
    return Problem(**arguments)


def _shipyard(n: int, dice: _Dice) -> Problem:
    p, release = dice.between(30, 40, n), dice.between(1, 365, n)
    slack = dice.between(0, dice.between(10, 30, n), n)
    return Problem(p, 1, release + p + slack, release=release, earliness_weight=1)


def _setups(n: int, severity: float | None, families: int | None, dice: _Dice) -> dict[str, Any]:
    if severity is None:
        severity = 0 if families is None else 0.5
    longest, size, options = 101 * real("setup_severity", severity, 0, 100), n, {}
    if families is not None:
        size = whole("families", families, 1, LARGEST_MATRIX)
        options["family"] = dice.between(0, size - 1, n)
    elif not longest:
        return {}
    elif n > LARGEST_MATRIX:
        raise ValueError(f"setups between jobs need n at most {LARGEST_MATRIX}: use `families`")
    setup = dice.between(0, longest, size * size).reshape(size, size)
    np.fill_diagonal(setup, 0)
    return {**options, "setup": setup, "initial_setup": dice.between(0, longest, size)}
