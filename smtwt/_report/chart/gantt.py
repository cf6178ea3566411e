"""Lays out a figure for some machines' plans, all on one time scale."""

import textwrap
from typing import Any

import numpy as np

from ..._base.text import cell, shortened, width
from ..._data.schedule import Schedule
from ..._io.formats.documents import machine_names
from ..differences import Differences, headline
from ..families import Families
from ..figures import Figures, dearest_late, require_one_clock
from .caption import Caption
from .fonts import Lettering
from .layouts import CALLOUTS, MOST_LANES, by_lanes, by_rows, in_one_lane, label_of, row_labels
from .library import library, new_axes
from .panel import SETUP, Panel

MOST_ROWS = 250  # of all machines together
MOST_PANELS = 6
WIDTH, MARGINS, TALL, TALLEST = 10, 1.6, 12, 200  # inches
LETTER, KEY = 0.085, 1.3  # inches: in a title, and for an entry of the legend
AXES_SHARE = 0.775  # of the width of a new figure, before it is laid out


def _limits(plans: list[Schedule]) -> tuple[float, float]:
    """They take in the due dates that are near."""
    due = np.concatenate([each.problem._given["d"][each.sequence] for each in plans])
    last = max(float(each.completion[each.sequence].max(initial=0)) for each in plans) or 1.0
    left = max(min(0, np.nanmin(due, initial=0)), -0.15 * last)
    return left - 0.01 * last, min(max(last, np.nanmax(due, initial=0)), 1.3 * last) + 0.015 * last


def _figure(
    families: Families, total: int, labels: list[str], captions: list[Caption]
) -> tuple[list[Any], list[float]]:
    """The axes, and how high each is within its margins."""
    across = WIDTH + 0.075 * max(map(width, labels), default=0)
    if total <= MOST_ROWS:
        row = min(0.26, max(0.15, 10 / max(total, 1)))
        heights, across = [row * max(len(own), 2) for own in families.of], across + total / 30
    else:
        heights = [2.6 + 0.3 * min(len(set(own)), MOST_LANES + 1) for own in families.of]
    scale = min(1, TALLEST / (sum(heights) + MARGINS * len(heights)))
    below = [each.height(AXES_SHARE * across) for each in captions]
    axes = new_axes(
        across, [scale * (x + MARGINS) + y for x, y in zip(heights, below, strict=True)]
    )
    return axes, [max(scale * (each + MARGINS) - MARGINS, 0.2) for each in heights]


def draw(plans: list[Schedule], ax: Any) -> Any:
    require_one_clock(plans)
    families, total = Families(plans), sum(len(each.sequence) for each in plans)
    if len(plans) > MOST_PANELS:
        return _draw_together(plans, families)
    titles, limits, rows = list(map(headline, plans)), _limits(plans), total <= MOST_ROWS
    labels = [
        label_of(plan, place)
        for plan in plans
        for place in (range(len(plan.sequence)) if rows else dearest_late(plan, CALLOUTS))
    ]
    captions = [Caption([each], []) for each in plans[:-1]]
    captions.append(Caption(plans[-1:], Differences(plans).sentences()))
    phrases = [phrase for each in captions for phrase in each.phrases]
    names = families.names[: max(MOST_LANES, families.distinct)]
    write = Lettering([*labels, *names, *titles, *phrases])
    if ax is None:
        beside = [x for each in plans for x in row_labels(each)] if rows else names
        axes, heights = _figure(families, total, beside, captions)
    else:
        axes, heights = [ax], [ax.get_window_extent().height / ax.figure.dpi]
    for own, plan, family, title, caption, inches in zip(
        axes, plans, families.of, titles, captions, heights, strict=True
    ):
        panel = Panel(own, plan, limits, [families.colours[each] for each in family])
        panel.time_axis(on_top_too=inches > TALL)
        if rows:
            _family_keys(panel, families, family, write)
            by_rows(panel, write, inches + 1e-6, chips=families.known and bool(family))
        elif families.known:
            by_lanes(panel, write, families.names, family)
        else:
            by_lanes(panel, write, ["on time", "late"], panel.late.astype(int).tolist())
        _head(
            panel,
            write(title if plan.problem.machine else title[0].upper() + title[1:]),
            write,
            inches > TALL,
        )
        caption.draw(own, write)
        if len(plan.rejected) and not len(plan.sequence):
            own.text(0.5, 0.5, "No order runs", ha="center", va="center", transform=own.transAxes)
    return axes[0]


def _draw_together(plans: list[Schedule], families: Families) -> Any:
    """A lane for each machine."""
    names, limits = [shortened(cell(x), 30) for x in machine_names(plans)], _limits(plans)
    labels = [label_of(x, place) for x in plans for place in range(min(len(x.sequence), MOST_ROWS))]
    caption = Caption(plans, Differences(plans).sentences())
    write = Lettering([*names, *labels, *families.names[: families.distinct], *caption.phrases])
    height = min(MARGINS + 0.35 * len(plans), TALLEST) + caption.height(AXES_SHARE * 1.5 * WIDTH)
    (ax,) = new_axes(1.5 * WIDTH, [height])
    keys: dict[str, Any] = {}
    for lane, (plan, family) in enumerate(zip(plans, families.of, strict=True)):
        panel = Panel(ax, plan, limits, [families.colours[each] for each in family])
        panel.keys = keys
        _family_keys(panel, families, family, write)
        in_one_lane(panel, write, lane)
    panel.time_axis(on_top_too=False)
    ax.set_yticks(range(len(plans)), list(map(write, names)), **write.style)
    ax.set_ylim(len(plans) - 0.5, -0.5)
    _head(panel, Figures(plans).headline(), write, False)
    caption.draw(ax, write)
    return ax


def _family_keys(panel: Panel, families: Families, family: list[int], write: Lettering) -> None:
    """A space keeps a family's name apart from the other keys."""
    for place in sorted(set(family)) if families.known else ():
        own = place < families.distinct
        name = write(shortened(families.names[place], 16)) if own else "others"
        panel.key(f"{name} ", facecolor=families.colours[place], edgecolor=SETUP, linewidth=0.4)


def _head(panel: Panel, title: str, write: Lettering, has_scale: bool) -> None:
    """The title, and under it the legend."""
    ax, keys = panel.ax, list(panel.keys.items())
    inches, raised = ax.get_window_extent().width / ax.figure.dpi, 18 * has_scale
    across = max(1, int(inches / KEY))
    title, lines = textwrap.fill(title, max(int(inches / LETTER), 20)), -(-len(keys) // across)
    ax.set_title(title, loc="left", pad=10 + 15 * lines + raised, y=1, fontsize=11, **write.style)
    if not keys:
        return
    keys = [key for column in range(across) for key in keys[column::across]]  # to read along lines
    place = library("transforms").offset_copy(ax.transAxes, ax.figure, y=raised, units="points")
    legend = ax.legend(
        [handle for _, handle in keys], ["x"] * len(keys), loc="lower left", bbox_to_anchor=(0, 1),
        bbox_transform=place, ncols=across, fontsize=9, frameon=False, borderaxespad=0,
        columnspacing=1.3, handletextpad=0.4, handlelength=1.4,
    )  # fmt: skip
    for text, (label, _) in zip(legend.get_texts(), keys, strict=True):
        text.set(text=label, **write.style)  # a legend would drop a label that begins with _
