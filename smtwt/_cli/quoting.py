"""The command `quote`."""

from argparse import Namespace
from datetime import date, datetime
from typing import Any

import smtwt

from .. import plot
from .._base.clock import moment_text
from .._base.spoken import amount, counted
from .._base.text import printable
from .._data.problem import voice_of
from .._io.formats.documents import document, slips_document
from .._io.rates import pace_of
from .._report import terminal
from .arguments import RUNNING, given
from .plans import feasible, load_plans
from .steps import INTERRUPTED, ctrl_c, print_json, save

EVEN_PACE = 1.05  # rates that differ by more than this factor are a doubt


def _new_job(problem: smtwt.Problem, arguments: Namespace) -> tuple[dict[str, Any], list[str]]:
    """As keywords of `smtwt.quote`, with the notes on its duration."""
    job = given(arguments, ("family", "name", "release", "by", "freeze"))
    job |= {"p": arguments.duration, "w": arguments.weight}
    if arguments.quantity is None:
        return job, []
    try:
        pace = pace_of(problem, arguments.family)
    except ValueError as error:
        raise ValueError(f"--quantity: {error}. Give --duration") from None
    least, usual, most = (
        voice_of(problem).work(each * arguments.quantity)
        for each in (pace.least, pace.median, pace.most)
    )
    orders = counted(pace.orders, "order") + " of that family" * (arguments.family is not None)
    notes = [f"{amount(arguments.quantity)} take {usual}, at the rate of the plan's {orders}."]
    if pace.most > EVEN_PACE * pace.least:
        notes.append(
            f"Doubt: Their rates differ, so it could take from {least} to {most}. If you know "
            "which, give --duration."
        )
    job["p"] = pace.median * arguments.quantity
    return job | {"extra": {pace.heading: arguments.quantity}}, notes


def _best_offer(
    plans: list[smtwt.Schedule], arguments: Namespace, stop: Any
) -> tuple[int, smtwt.Offer, list[str]]:
    """Of the machines that can run the job: the soonest, or with --by the cheapest."""
    limits, offers, errors = given(arguments, RUNNING), [], []
    limits.pop("target", None)
    if arguments.time_limit is not None:
        limits["time_limit"] /= len(plans)
    for index, plan in enumerate(plans):
        try:
            job, notes = _new_job(plan.problem, arguments)
            offers.append((index, smtwt.quote(plan, **job, **limits, stop=stop), notes))
        except ValueError as error:
            errors.append(error)
    if not offers:
        raise max(errors, key=lambda error: isinstance(error, smtwt.Infeasible))
    cost_counts = arguments.by is not None
    return min(offers, key=lambda x: (x[1].extra_cost * cost_counts, x[1].plan.completion[-1]))


def _offer_document(offer: smtwt.Offer) -> dict[str, Any]:
    return {
        "date": moment_text(offer.date) if isinstance(offer.date, datetime) else offer.date,
        "machine": offer.plan.problem.machine,
        "extra_cost": offer.extra_cost,
        "slips": slips_document(offer.slips, offer.plan.problem),
        "text": str(offer),
        "plan": document(offer.plan),
    }


def quote(arguments: Namespace) -> int:
    if isinstance(arguments.duration, date):
        raise ValueError(f"--duration must be a length of time, got {arguments.duration}")
    if arguments.quantity is not None and not 0 < arguments.quantity < 2**53:
        raise ValueError(f"--quantity must be a number above 0, got {arguments.quantity:g}")
    plans = list(map(feasible, load_plans(arguments).plans))
    for names in (each.problem._numbers for each in plans if arguments.name):
        if arguments.name in names:
            raise ValueError(f"--name: the plan has an order named {arguments.name!r} already")
    with terminal.progress(arguments.time_limit, True), ctrl_c() as stop:
        index, offer, notes = _best_offer(plans, arguments, stop)
    terminal.notes(notes)
    read, plans[index] = plans[index].problem, offer.plan
    try:
        save(arguments, plans if len(plans) > 1 else offer.plan, plot.gantt)
    finally:
        if arguments.json:
            print_json(_offer_document(offer), read)
        else:
            lead = [f"On {printable(read.machine or '')}:"] * (len(plans) > 1)
            terminal.paragraphs("\n".join(lead + offer._lines(arguments.all)))
    return INTERRUPTED if stop.is_set() else 0
