"""Pictures of schedules and of runs. They need the `plot` extra.

Each function draws on `ax`, or on a new figure, and returns the axes.
"""

from collections.abc import Iterable
from datetime import timezone
from typing import Any

import numpy as np

from ._base.checks import shown
from ._base.clock import to_dates
from ._base.extras import require
from ._base.text import printable
from ._data.problem import job_names
from ._data.result import Result
from ._data.schedule import Schedule, setup_times
from ._data.working_time import WorkingTime

__all__ = ["convergence", "gantt"]

_MOST_BREAKS = 2000  # that are drawn
_OFF, _RULE = "#bfcbdc", "#7b2d8e"
_NAMED = 60  # jobs, up to which each row has its label
_ON_TIME, _LATE, _SETUP, _IDLE, _MARK = "#3274a1", "#d1493f", "#f0b429", "#e4e4e4", "#222222"


def _library(name: str) -> Any:
    return require(f"matplotlib.{name}", "plot", "Drawing")


def _axes(ax: Any, size: tuple[float, float]) -> Any:
    return _library("pyplot").subplots(figsize=size, layout="constrained")[1] if ax is None else ax


def gantt(schedule: Schedule, ax: Any = None) -> Any:
    """A row for each job in running order, with its dates, its setup, and the machine's breaks."""
    if not isinstance(schedule, Schedule):
        raise TypeError(f"gantt takes a Schedule or a Result, got {shown(schedule)}")
    problem, order, n = schedule.problem, schedule.sequence, len(schedule.problem)
    named, rows = n <= _NAMED, np.arange(1, n + 1)
    ax = _axes(ax, (10, 1.8 + 0.24 * n if named else 7.5))
    start, end, due = schedule.start[order], schedule.completion[order], problem.d[order]
    late, setups = schedule.tardiness[order] > 0, setup_times(schedule)
    working = WorkingTime(problem._ticks.breaks)
    ready = start if setups is None else working.back(start, setups[order], True)
    previous = np.concatenate(([0], end))[:-1]
    last = float(end.max(initial=0)) or 1.0
    left = max(min(0, np.nanmin(due, initial=0)), -0.15 * last) - 0.01 * last
    right = min(max(last, np.nanmax(due, initial=0)), 1.3 * last) + 0.01 * last

    def x(times: Any) -> Any:
        times = np.clip(times, left, right)
        if problem.start is None or problem.unit is None:
            return times
        return _library("dates").date2num(to_dates(problem.start, problem.unit, times))

    def bars(chosen: Any, low: Any, high: Any, label: str, colour: str, **style: Any) -> None:
        if chosen.any():
            top, bottom = style.pop("span", (rows - 0.36, rows + 0.36))
            corners = [(x(low), top), (x(high), top), (x(high), bottom), (x(low), bottom)]
            shapes = np.transpose(corners, (2, 0, 1))[chosen]
            style = {
                "edgecolor": "white" if named else colour,
                "linewidth": 0.5 if named else 1.2,
                **style,
            }
            ax.add_collection(
                _library("collections").PolyCollection(
                    shapes, facecolor=colour, label=label, rasterized=n > 5000, **style
                )
            )

    def marks(times: Any, label: str, marker: str, colour: str) -> None:
        style = {"markersize": 6 if named else 2, "markeredgewidth": 0, "rasterized": n > 5000}
        times = np.where((times < left) | (times > right), np.nan, times)  # out of sight
        ax.plot(x(times), rows, marker, color=colour, label=label, zorder=4, clip_on=False, **style)

    bars(~late, start, end, "on time", _ON_TIME, zorder=3)
    bars(late, start, end, "late", _LATE, zorder=3)
    bars(ready < start, ready, working.back(start, 0, False), "setup", _SETUP, zorder=2.5)
    everything = np.zeros(n), np.full(n, n + 1)
    idle = working.passed(ready) - working.passed(previous) > 1e-9 * last
    bars(idle, previous, ready, "idle", _IDLE, span=everything, linewidth=0, zorder=0)
    off = working.breaks[working.breaks[:, 0] < right]
    if 0 < len(off) <= _MOST_BREAKS:
        span = np.zeros(len(off)), np.full(len(off), n + 1)
        style = {"span": span, "linewidth": 0, "zorder": 3.5, "alpha": 0.8}
        bars(np.ones(len(off), bool), off[:, 0], off[:, 1], "machine off", _OFF, **style)
    if late.any():
        style = {"linewidth": 1.2 if named else 0.5, "alpha": 0.6 if named else 0.3}
        ax.hlines(rows[late], x(due)[late], x(end)[late], _LATE, label="lateness", **style)
    marks(due, "due", "D", _MARK)
    if problem.release is not None:
        marks(problem.release[order], "release", ">", "#3c9a5f")
    if problem.deadline is not None:
        marks(problem.deadline[order], "deadline", "X", _RULE)
    if problem.fixed_start is not None:
        marks(problem.fixed_start[order], "fixed start", "s", _RULE)

    ax.set(xlim=x(np.array([left, right])), ylim=(n + 0.7, 0.3))
    if named:
        names = [printable(str(name)) for name in job_names(problem)[order]]
        labels = [name if len(name) <= 30 else name[:29] + "…" for name in names]
        ax.set_yticks(rows, labels, parse_math=False)
    else:
        ax.set_ylabel("position in the sequence")
    if problem.start is None:
        ax.set_xlabel(f"time ({problem.unit})" if problem.unit else "time")
    else:
        locator = _library("dates").AutoDateLocator(timezone.utc)  # the times are local already
        ax.xaxis.set_major_locator(locator)
        ax.xaxis.set_major_formatter(_library("dates").ConciseDateFormatter(locator, timezone.utc))
    ax.grid(axis="both" if named else "x", color="#ececec")
    ax.set_axisbelow(True)
    ax.set_title(schedule._headline(), loc="left", pad=24, parse_math=False)
    ax.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=10,
        columnspacing=1,
        handletextpad=0.4,
        handlelength=1.2,
        frameon=False,
        borderaxespad=0,
    )
    return ax


def convergence(results: Result | Iterable[Result], ax: Any = None) -> Any:
    """The cost of one run or several over time, and dashed, their lower bounds."""
    runs = [results] if isinstance(results, Result) else list(results)
    if not runs or not all(isinstance(run, Result) for run in runs):
        raise TypeError(f"convergence takes a Result or a list of them, got {shown(results)}")
    ax, methods = _axes(ax, (8, 4.5)), [run.method for run in runs]
    for run in runs:
        label = run.method + (f", seed {run.seed}" if methods.count(run.method) > 1 else "")
        seconds, costs = zip(*run.history, (run.runtime, run.cost), strict=True)
        (line,) = ax.step(seconds, costs, where="post", label=label, marker="o", markevery=[-1])
        if bounds := [step for step in run.bound_history if step.lower_bound > 0]:
            seconds, values = zip(*bounds, (run.runtime, run.lower_bound), strict=True)
            style = {"color": line.get_color(), "linestyle": "--"}
            ax.step(seconds, values, where="post", label=f"{label}, lower bound", **style)
    # A random start can be so dear that it would flatten all the rest.
    best, worst = min(run.cost for run in runs), max(run.cost for run in runs)
    if ax.get_ylim()[1] > 2 * worst > 0:
        ax.set_ylim(min(0.9 * best, *(run.lower_bound or best for run in runs)), 2 * worst)
    ax.set(xscale="log", xlabel="seconds", ylabel="cost")
    ax.grid(color="#ececec")
    ax.legend(frameon=False)
    return ax
