"""The parts of the page that can be read without its script."""

import math
from collections.abc import Iterable
from html import escape

from ..._base.spoken import amount, counted, share
from ..._base.text import printable
from ..._data.columns import PART_NAMES
from ..._io.formats.documents import machine_names
from ..differences import CHANGES, NEWLY_OUT, TITLE, marked
from ..figures import Figures
from ..left_out import left_out

MOST_LISTED = 50  # broken rules, orders that are left out, and those of each kind of change
MOST_OPEN = 8  # rows of a table that is shown at first


def _text(text: str) -> str:
    return escape(printable(text))


def _card(label: str, figure: str, detail: str, kind: str = "") -> str:
    return (
        f'<div class="card {kind}"><dt>{_text(label)}</dt>'
        f'<dd class="figure">{_text(figure)}</dd><dd>{_text(detail)}</dd></div>'
    )


def _items(lines: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{_text(line)}</li>" for line in lines) + "</ul>"


def _cards(figures: Figures) -> str:
    voice, use, late = figures.voice, figures.use, f"{figures.late:,} of {figures.count:,}"
    costs = (f"{PART_NAMES[name]} {amount(x)}" for name, x in figures.parts.items())
    worst = f"The latest by {voice.late(figures.longest)}{voice.of_lateness}"
    if not figures.late:
        worst = "All that run are on time" if figures.left_out else "All are on time"
    if figures.left_out and not figures.running:
        worst = "No order runs"
    left = ""
    if figures.optional:
        price = f"At a cost of {amount(figures.parts.get('rejections', 0))}"
        count = f"{figures.left_out:,} of {figures.count:,}"
        left = _card("Left out", count, price if figures.left_out else "Every order runs")
    others = f"changeovers {share(use.setups, figures.open)} · " * bool(use.setups)
    others += f"idle {share(use.idle, figures.open)}"
    changing = voice.work(use.setups) if use.setups else "None"
    return (
        _card("Cost", amount(figures.cost), " · ".join(costs).capitalize() or "Nothing to pay")
        + _card("Late orders", late, worst, "late" * bool(figures.late))
        + left
        + _card("Changeover time", changing, counted(figures.changes, "changeover"))
        + _card("Machine in use", share(use.work, figures.open), others.capitalize())
    )


def _verdicts(figures: Figures) -> str:
    savings = (_card(f"Against {x.name}", *figures.saving(x)) for x in figures.baselines)
    return _card("How good is this plan?", *figures.quality()) + "".join(savings)


def _differences(figures: Figures) -> str:
    if not (differences := figures.differences):
        return ""
    lists = differences.lists(MOST_LISTED)
    others = differences.counts("no_longer_late", "removed", NEWLY_OUT)
    others += " (done, cancelled or left out)" if "Gone" in lists else ""
    cards = _card(TITLE, differences.counts(*CHANGES) or "No order is new or has moved", others)
    for label, told in (
        ("Frozen", differences.freezing()),
        ("Cost of stability", differences.stability()),
    ):
        cards += _card(label, *told) if told else ""
    names = _items(f"{title}: {each}" for title, each in lists.items())
    folded = f"<details><summary>Which orders changed</summary>{names}</details>" if lists else ""
    return f'<div id="differences"><dl class="cards verdicts">{cards}</dl>{folded}</div>'


def _folded(title: str, label: str, rows: list[dict[str, str]], end: str = "") -> str:
    """A table that can be opened and closed. Its rows are by heading, and no column is empty."""
    headings = [heading for heading in rows[0] if any(row[heading] for row in rows)]
    lines = ["".join(f"<th>{heading}</th>" for heading in headings)]
    lines += ["".join(f"<td>{_text(row[heading])}</td>" for heading in headings) for row in rows]
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    region = f'tabindex="0" role="region" aria-label="{label}"'
    listed = f'<div class="listed" {region}><table>{body}</table></div>'
    opened = " open" if len(rows) <= MOST_OPEN else ""
    return f"<details{opened}><summary>{title}</summary>{listed}{end}</details>"


def _machines(figures: Figures) -> str:
    if len(figures.plans) == 1:
        return ""
    rows = []
    for name, plan in zip(machine_names(figures.plans), figures.plans, strict=True):
        own = Figures([plan])
        row = {
            "Machine": name,
            "Orders": amount(own.count),
            "Late": amount(own.late),
            "Left out": amount(own.left_out) if figures.optional else "",
            "Changed": amount(marked(plan, *CHANGES).sum()) if figures.differences else "",
            "Cost": amount(own.cost),
            "Changeovers": own.voice.work(own.use.setups),
            "In use": share(own.use.work, own.open),
            "Done": "" if own.left_out and not own.running else own.voice.moment(own.last, True),
            "How good": own.quality()[0],
        }
        rows.append(row)
    return _folded("Machine by machine", "Machines", rows)


def _left_out(figures: Figures) -> str:
    if not figures.left_out:
        return ""
    rows = [
        {
            "Order": each.name,
            "Machine": each.machine,
            "Cost": amount(each.cost),
            "Duration": figures.voice.work(each.duration),
            "Due": "" if math.isnan(each.due) else figures.voice.moment(each.due, True),
        }
        for each in left_out(figures.plans, MOST_LISTED)
    ]
    more = figures.left_out - len(rows)
    end = f'<p class="quiet">And {more:,} more, in the table of orders.</p>' if more else ""
    return _folded(f"{counted(figures.left_out, 'order')} left out", "Left out", rows, end)


def _alerts(figures: Figures) -> str:
    broken = figures.violations
    more = [f"And {len(broken) - MOST_LISTED:,} more."] * (len(broken) > MOST_LISTED)
    doubts = counted(len(figures.doubts), "doubt")
    alerts = {
        "This plan cannot be run": [*broken[:MOST_LISTED], *more],
        f"This plan rests on {doubts} about the file": figures.doubts,
    }
    return "".join(
        f'<div class="alert"><strong>{title}</strong>{_items(lines)}</div>'
        for title, lines in alerts.items()
        if lines
    )


def parts(figures: Figures) -> dict[str, str]:
    """By their names in page.html."""
    plans, voice = figures.plans, figures.voice
    names = f"{len(plans)} machines" if len(plans) > 1 else plans[0].problem.machine
    orders = counted(figures.count, "order")
    span = f"done {voice.at(figures.last, True)}"
    if voice.start is not None:
        zone = f" ({voice.start.tzinfo})" * bool(voice.start.tzinfo)
        span = f"from {voice.moment(0, year=True)} to {voice.moment(figures.last, True)}{zone}"
    if figures.left_out:
        orders += f" ({figures.left_out:,} left out)"
        span = span if figures.running else ""
    notes = f"<section><h2>How the input was read</h2>{_items(figures.notes)}</section>"
    return {
        "title": _text(f"Plan for {names}" if names else "Production plan"),
        "subtitle": _text(f"{orders}, {span}" if span else orders),
        "alerts": _alerts(figures),
        "cards": _cards(figures),
        "verdicts": _verdicts(figures),
        "differences": _differences(figures),
        "machines": _machines(figures),
        "left_out": _left_out(figures),
        "notes": notes * bool(figures.notes),
    }
