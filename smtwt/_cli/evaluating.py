"""The command `evaluate`: the cost of an order that the planner gives, or of one move."""

from argparse import Namespace

import smtwt

from .. import plot
from .._base.checks import unknown
from .._data.changes import amended
from .._data.job_table import job_names
from .._data.offer import price_of, slip_lines
from .._data.remedy import slips_between
from .._io.formats.documents import document, slips_document
from .._io.running import running_job
from .._io.saved_plans import lacking
from .._report import terminal
from .plans import Loaded, feasible, load_plans
from .steps import print_json, save, search, status_of


def _own_order(problem: smtwt.Problem, text: str) -> list[int]:
    numbers = {str(name): job for job, name in enumerate(job_names(problem))}
    names = [name.strip() for name in text.split(",")] if text.strip() else []
    for name in names:
        if name not in numbers:
            raise ValueError("--order: " + unknown("job", name, numbers, listed=False))
    order = [numbers[name] for name in names]
    if (job := lacking(problem, order)) is not None:
        which = "job" if problem.rejection_cost is None else "job without a rejection cost"
        name = str(job_names(problem)[job])
        raise ValueError(f"--order must name every {which} once, and lacks {name!r}")
    return order


def evaluate(arguments: Namespace) -> int:
    has_place = arguments.before is not None or arguments.first or arguments.last
    if (arguments.move is not None) != has_place:
        raise ValueError("--move JOB goes with one of --before JOB, --first and --last")
    if has_place:
        return _move(arguments)
    (plan,) = load_plans(arguments, several=False, lists=True).plans
    problem, text = plan.problem, arguments.order
    own = smtwt.evaluate(problem, plan.sequence if text is None else _own_order(problem, text))
    best = search(problem, "auto", arguments, initial=own.sequence)
    saving = own.cost - best.cost
    save(arguments, own, plot.gantt)
    if arguments.json:
        print_json({**document(own), "saving": saving, "best": document(best)}, problem)
    else:
        terminal.saving(own, best, arguments.all)
    return status_of(best)


def _place(
    loaded: Loaded, plan: smtwt.Schedule, rest: list[int], arguments: Namespace
) -> tuple[int, str]:
    """Among the other jobs, and in words. Nothing goes before the order that is running."""
    begun = int(running_job(plan.problem) is not None)
    if arguments.before is None:
        front = "behind the running order" if begun else "to the front"
        return (begun, front) if arguments.first else (len(rest), "to the end")
    (other, job), name = loaded.find(arguments.before, "--before: "), arguments.before
    if other is not plan:
        raise ValueError(f"--before: {name!r} is on another machine, {other.problem.machine}")
    if job not in rest:
        why = "the order that moves" if name == arguments.move else "left out of the plan"
        raise ValueError(f"--before: {name!r} is {why}")
    if rest.index(job) < begun:
        raise ValueError(f"--before: {name!r} is running, so nothing can go before it")
    return rest.index(job), f"before {plan.problem._rules.words.job(job)}"


def _move(arguments: Namespace) -> int:
    loaded = load_plans(arguments, lists=True)
    old, job = loaded.find(arguments.move, "--move: ")
    problem, frozen = old.problem, old._revision.frozen if old._revision else ()
    if job == running_job(problem):
        raise ValueError(f"--move: {arguments.move!r} is running, and so stays first")
    rest = [other for other in old.sequence.tolist() if other != job]
    place, where = _place(loaded, old, rest, arguments)
    new = smtwt.evaluate(problem, [*rest[:place], job, *rest[place:]])
    keeps_frozen = new.sequence[: len(frozen)].tolist() == old.sequence[: len(frozen)].tolist()
    amended(old, new, frozen if keeps_frozen else (), moved=job)
    terminal.notes(["That changes the frozen part of the plan."] * (not keeps_frozen))
    plans = [new if each is old else feasible(each) for each in loaded.plans]
    slips = slips_between(old, new)
    try:
        save(arguments, plans if len(plans) > 1 else new, plot.gantt)
    finally:
        if arguments.json:
            effects = {"extra_cost": problem._ticks.tidy(new.cost - old.cost)}
            print_json(document(new) | effects | {"slips": slips_document(slips, problem)}, problem)
        else:
            terminal.plans([new], arguments.all, "Your order: ")
            told = f"\nTo move {problem._rules.words.job(job)} {where} {price_of(old, new)}."
            lines = slip_lines(old, new, slips, arguments.all) or ["No order slips."]
            terminal.paragraphs("\n".join([told, *lines]))
    return 0
