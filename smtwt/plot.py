"""Pictures of schedules and of runs. They need the `plot` extra.

Each function draws on `ax`, or on a new figure, and returns the axes.
"""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from ._base.checks import shown
from ._data.matching import unpacked
from ._data.result import Result
from ._data.schedule import Schedule
from ._report.chart.library import new_axes

__all__ = ["convergence", "gantt"]

if TYPE_CHECKING:
    from ._assign.assignment import Assignment


def gantt(schedule: "Schedule | Sequence[Schedule] | Assignment", ax: Any = None) -> Any:
    """The jobs over time, coloured by family, with setups, breaks and dates.

    Up to 250 jobs each has a row and a label. Above, each family has a lane, and the jobs that cost
    most by being late have labels. Several machines' plans get a panel each, or above six a lane.
    A plan that was made from a previous one shows what has changed, and its frozen part.
    """
    from ._report.chart.gantt import draw

    given = unpacked(schedule)
    plans: list[Any] = list(given) if isinstance(given, list | tuple) else [given]
    if not plans or not all(isinstance(each, Schedule) for each in plans):
        raise TypeError(f"gantt takes a Schedule or a Result, got {shown(schedule)}")
    if ax is not None and len(plans) > 1:
        raise ValueError("several plans need a figure of their own: leave out ax")
    return draw(plans, ax)


def convergence(results: Result | Iterable[Result], ax: Any = None) -> Any:
    """The cost of one run or several over time, and dashed, their lower bounds."""
    runs = [results] if isinstance(results, Result) else list(results)
    if not runs or not all(isinstance(run, Result) for run in runs):
        raise TypeError(f"convergence takes a Result or a list of them, got {shown(results)}")
    ax, methods = new_axes(8, [4.5])[0] if ax is None else ax, [run.method for run in runs]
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
