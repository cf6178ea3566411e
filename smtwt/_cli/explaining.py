"""The command `explain`."""

from argparse import Namespace
from typing import Any

import smtwt

from .. import plot
from .._base.spoken import amount
from .._data.job_table import job_names
from .._io.formats.documents import explanation_document
from .._report import terminal
from .arguments import RUNNING, given
from .plans import feasible, load_plans
from .steps import INTERRUPTED, ctrl_c, print_json, save, search, status_of


def _usable(plan: smtwt.Schedule, is_saved: bool, arguments: Namespace) -> smtwt.Schedule:
    """The one in the file, or else a new one."""
    if is_saved:
        try:
            return feasible(plan)
        except smtwt.Infeasible as error:
            terminal.notes([f"The file's plan is made anew, since {error}."])
    result = search(plan.problem, "auto", arguments)
    if status_of(result):
        raise KeyboardInterrupt
    return result


def _choices(why: smtwt.Explanation, problem: smtwt.Problem) -> dict[str, Any]:
    """For JSON, where jobs may be left out."""
    if problem.rejection_cost is None:
        return {}
    names = job_names(problem)
    return {
        "rejected": why.rejected,
        "displaced": names[list(why.displaced)].tolist(),
        "admitted": names[list(why.admitted)].tolist(),
    }


def explain(arguments: Namespace) -> int:
    found, limits = load_plans(arguments, lists=True), given(arguments, RUNNING)
    loaded, is_saved, listed = found.plans, found.is_plan, found.find(arguments.job)[0]
    problem = listed.problem
    plan = _usable(listed, is_saved, arguments)
    limits.pop("target", None)
    with terminal.progress(arguments.time_limit, True) as callback, ctrl_c() as stop:
        why = smtwt.explain(plan, arguments.job, callback=callback, stop=stop, **limits)
    try:
        if (arguments.output or arguments.plot) and why.possible:
            own = why.plan or plan
            plans = [own if x is listed else _usable(x, is_saved, arguments) for x in loaded]
            save(arguments, plans if len(plans) > 1 else own, plot.gantt)
        elif arguments.output or arguments.plot:
            aim = "takes the job" if why.rejected else "has the job on time"
            terminal.notes([f"No file is written, since no plan {aim}."])
    finally:
        if arguments.json:
            print_json(explanation_document(why, plan) | _choices(why, problem), problem)
        else:
            whose = "the file's plan" if plan is listed else "a new plan"
            lines = why._lines if arguments.all else why._shortened("--all lists them")
            terminal.paragraphs(
                "\n".join([f"In {whose}, which costs {amount(plan.cost)}:", *lines])
            )
    return INTERRUPTED if stop.is_set() else 0
