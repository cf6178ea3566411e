"""Random problems by published recipes."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.checks import choice, flag, random_seed, real, whole
from .._core.base.types import Floats
from .._data.calendar import Calendar
from .._data.problem import Problem
from .._data.schedule import Schedule
from .._data.working_time import WorkingTime

LARGEST_MATRIX = 10_000  # rows
_APART = "optional", "contract", "curve", "delay", "forbidden"  # each has its place for ever
_WEEK = [  # the breaks, in minutes from Monday 06:00
    *((1440 * day + 480, 1440 * day + 510) for day in range(5)),
    *((1440 * day + 960, 1440 * day + 1440) for day in range(5)),
    (7200, 10080),
]


class _Dice:
    """Draws from the raw stream, which NumPy keeps the same in every version."""

    def __init__(self, seed: int, stream: int = 0) -> None:
        self._seed, self._bits = seed, np.random.PCG64(seed).jumped(stream)

    def apart(self, option: str) -> "_Dice":
        """Dice for one option, so that it changes nothing else that a seed draws."""
        return _Dice(self._seed, 1 + _APART.index(option))

    def chosen(self, share: float, count: int) -> NDArray[np.bool_]:
        return self.between(1, 10**6, count) <= 1e6 * share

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
    optional_share: float = 0,
    contract_share: float = 0,
    curve_share: float = 0,
    delay_share: float = 0,
    forbidden_share: float = 0,
    max_tardiness_weight: float | None = None,
    setup_before_release: bool | None = None,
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
    optional_share, contract_share, curve_share : float
        The share of jobs that have a rejection cost; a grace period, a penalty step and a cap; or
        a rising cost curve from their due date on. These costs are of the size of a late job's.
    delay_share, forbidden_share : float
        The share of precedences that have a delay, and of changes that are forbidden. Some plan
        keeps these too.
    late_penalty, setup_cost, makespan_weight, max_tardiness_weight : float, optional
    setup_before_release : bool, optional
        These five are as for `Problem`.

    Examples
    --------
    >>> generate(100, families=5, earliness=True, seed=1).setup.shape
    (5, 5)
    """
    n, dice = whole("n", n, 0, 10**7), _Dice(random_seed(seed))
    centre = 1 - real("tardiness_factor", tardiness_factor, 0, 1)
    spread = real("due_date_range", due_date_range, 0, 2) / 2
    shares = {
        "deadline": deadline_share,
        "fixed": fixed_share,
        "precedence": precedence_share,
        "unpausable": unpausable_share,
        "optional": optional_share,
        "contract": contract_share,
        "curve": curve_share,
        "delay": delay_share,
        "forbidden": forbidden_share,
    }
    shares = {name: real(f"{name}_share", share, 0, 1) for name, share in shares.items()}
    costs = {
        "late_penalty": late_penalty,
        "setup_cost": setup_cost,
        "makespan_weight": makespan_weight,
        "max_tardiness_weight": max_tardiness_weight,
        "setup_before_release": setup_before_release,
    }
    ruled = (
        flag("shifts", shifts) or any(shares.values()) or any(x is not None for x in costs.values())
    )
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
    if shares["delay"] and not shares["precedence"]:
        raise ValueError("delay_share is a share of the precedences: give precedence_share too")
    if shares["forbidden"] and "setup" not in options:
        raise ValueError("forbidden_share needs setups: give families or setup_severity too")
    arguments = {"p": p, "w": w, "d": d, **options, **costs}
    arguments = _with_rules(_in_shifts(arguments) if shifts else arguments, shares, dice)
    return Problem(**arguments, **_terms(w, arguments["d"], makespan, shares, dice))


def _in_shifts(arguments: dict[str, Any]) -> dict[str, Any]:
    """The dates that were drawn count working time."""
    calendar = Calendar(_WEEK, 10080)
    reach = 3 * float(arguments["d"].max(initial=0))
    time = WorkingTime(calendar._until(None, None, reach))
    dates = {x: time.clock(arguments[x], x != "d") for x in ("d", "release") if x in arguments}
    return arguments | dates | {"calendar": calendar, "unit": "minutes"}


def _with_rules(arguments: dict[str, Any], shares: dict[str, float], dice: _Dice) -> dict[str, Any]:
    """The rules are those of a plan in order of due dates, with some slack."""
    n, order = len(arguments["p"]), np.argsort(arguments["d"], kind="stable")
    names = "deadline", "fixed", "precedence", "unpausable"
    bound, fixed, follows, whole = (dice.chosen(shares[name], n) for name in names)
    slack = dice.between(0, 500, n) if shares["deadline"] else 0
    rules: dict[str, Any] = {}
    if shares["unpausable"]:
        arguments["pausable"] = ~whole
    if shares["precedence"]:
        places = np.arange(n)
        earlier = places - dice.between(1, np.clip(places, 1, 10), n).astype(int)
        rules["precedences"] = np.column_stack((order[earlier], order))[follows & (earlier >= 0)]
    if shares["delay"]:  # which the plan has to wait for
        pairs, own = rules.pop("precedences"), dice.apart("delay")
        delays = own.chosen(shares["delay"], len(pairs)) * own.between(1, 200, len(pairs))
        arguments["precedences"] = np.column_stack((pairs, delays))
    plan = Schedule(Problem(**arguments), order)
    if shares["deadline"]:
        ends = np.maximum(plan.completion, arguments["d"]) + slack
        rules["deadline"] = np.where(bound, ends, np.nan)
    if shares["fixed"]:
        rules["fixed_start"] = np.where(fixed, plan.start, np.nan)
    if shares["forbidden"]:
        setup, kinds = arguments["setup"], arguments.get("family", np.arange(n))[order].astype(int)
        never = dice.apart("forbidden").chosen(shares["forbidden"], setup.size).reshape(setup.shape)
        never[kinds[:-1], kinds[1:]] = False
        np.fill_diagonal(never, False)
        rules["setup"] = np.where(never, np.inf, setup)
    return arguments | rules


def _terms(
    w: Floats, d: Floats, makespan: float, shares: dict[str, float], dice: _Dice
) -> dict[str, Any]:
    """A sum is what some lateness would cost its job: up to a share of the makespan."""
    n, terms = len(w), dict[str, Any]()
    if shares["optional"]:
        own = dice.apart("optional")
        has = own.chosen(shares["optional"], n)
        terms["rejection_cost"] = np.where(has, w * own.between(1, makespan / 2, n), np.nan)
    if shares["contract"]:
        own = dice.apart("contract")
        has, step = own.chosen(shares["contract"], n), own.between(10, 100, n)
        terms["grace"] = has * own.between(0, 100, n)
        terms["late_step"] = np.where(has, step, np.nan)
        terms["late_cap"] = np.where(has, w * (step + own.between(1, makespan / 2, n)), np.nan)
    if shares["curve"]:  # a slope, a step, and a steeper slope
        own = dice.apart("curve")
        has, span = own.chosen(shares["curve"], n), own.between(1, makespan / 4, n)
        low, jump = span * own.between(0, 3, n), w * own.between(1, 100, n)
        times = np.column_stack((d, d + span, d + span, d + 2 * span))
        costs = np.column_stack((0 * low, low, low + jump, 2 * low + jump + span))
        curves = zip(np.dstack((times, costs)), has, strict=True)
        terms["cost_curve"] = [points if chosen else None for points, chosen in curves]
    return terms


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
