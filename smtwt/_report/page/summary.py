"""The parts of the page that can be read without its script."""

from collections.abc import Iterable
from html import escape

from ..._base.spoken import amount, counted, share
from ..._base.text import printable
from ..._io.formats.documents import machine_names
from ..figures import Figures

MOST_LISTED = 50  # broken rules
MOST_OPEN = 8  # machines, whose table is shown at first
PART_NAMES = {"penalties": "late penalties", "setups": "changeovers"}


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
    costs = (f"{PART_NAMES.get(name, name)} {amount(x)}" for name, x in figures.parts.items())
    worst = f"The latest by {voice.late(figures.longest)}{voice.of_lateness}"
    worst = worst if figures.late else "All are on time"
    others = f"changeovers {share(use.setups, figures.open)} · " * bool(use.setups)
    others += f"idle {share(use.idle, figures.open)}"
    changing = voice.work(use.setups) if use.setups else "None"
    return (
        _card("Cost", amount(figures.cost), " · ".join(costs).capitalize() or "Nothing to pay")
        + _card("Late orders", late, worst, "late" * bool(figures.late))
        + _card("Changeover time", changing, counted(figures.changes, "changeover"))
        + _card("Machine in use", share(use.work, figures.open), others.capitalize())
    )


def _verdicts(figures: Figures) -> str:
    savings = (_card(f"Against {x.name}", *figures.saving(x)) for x in figures.baselines)
    return _card("How good is this plan?", *figures.quality()) + "".join(savings)


def _machines(figures: Figures) -> str:
    if len(figures.plans) == 1:
        return ""
    titles = "Machine", "Orders", "Late", "Cost", "Changeovers", "In use", "Done", "How good"
    rows = ["".join(f"<th>{title}</th>" for title in titles)]
    for name, plan in zip(machine_names(figures.plans), figures.plans, strict=True):
        own = Figures([plan])
        cells = name, *map(amount, (own.count, own.late, own.cost)), own.voice.work(own.use.setups)
        cells += share(own.use.work, own.open), own.voice.moment(own.last, True), own.quality()[0]
        rows.append("".join(f"<td>{_text(each)}</td>" for each in cells))
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    region = 'tabindex="0" role="region" aria-label="Machines"'
    listed = f'<div class="machines" {region}><table>{body}</table></div>'
    opened = " open" * (len(figures.plans) <= MOST_OPEN)
    return f"<details{opened}><summary>Machine by machine</summary>{listed}</details>"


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
    notes = f"<section><h2>How the input was read</h2>{_items(figures.notes)}</section>"
    return {
        "title": _text(f"Plan for {names}" if names else "Production plan"),
        "subtitle": _text(f"{orders}, {span}"),
        "alerts": _alerts(figures),
        "cards": _cards(figures),
        "verdicts": _verdicts(figures),
        "machines": _machines(figures),
        "notes": notes * bool(figures.notes),
    }
