"""A row for each job, or a lane for each family."""

import math
from itertools import compress, product
from typing import Any

import numpy as np

from ..._base.text import cell, shortened, width
from ..._data.job_table import job_names
from ..._data.problem import voice_of
from ..._data.schedule import Schedule, delay_ends
from ..differences import CHANGES, marked
from ..figures import dearest_late
from .fonts import Lettering
from .library import library
from .panel import GRID, INK, LATE, RULE, SETUP, Panel

LONGEST_LABEL = 60  # columns
LABEL_HEIGHT = 0.135  # inches
MOST_LANES, CALLOUTS = 12, 10
LINES = 10  # for those labels: eight beside the stems, and two above


def label_of(plan: Schedule, place: int) -> str:
    name = job_names(plan.problem)[plan.sequence[place : place + 1]].tolist()[0]
    return shortened(cell(name), LONGEST_LABEL)


def row_labels(plan: Schedule) -> list[str]:
    """Before a name stands what has changed about its order."""
    flags = {word: marked(plan, field) for field, word in CHANGES.items()}
    labels = []
    for place in range(len(plan.sequence)):
        words = ", ".join(word for word, own in flags.items() if own[place])
        labels.append(f"[{words}] {label_of(plan, place)}" if words else label_of(plan, place))
    return labels


def by_rows(panel: Panel, write: Lettering, inches: float, chips: bool) -> None:
    """Where the axes are too low for every label, every second or third has one, and so on."""
    ax, n = panel.ax, len(panel.plan.sequence)
    rows, every = np.arange(1.0, n + 1), max(1, math.ceil(n * LABEL_HEIGHT / inches))
    panel.breaks(0, n + 1)
    panel.frozen_part(0, n + 1)
    panel.jobs(rows, 0.36, True)
    _dates(panel, rows, min(6, max(2, 34 * inches / max(n, 1))))
    labels = list(map(write, row_labels(panel.plan)[::every]))
    ax.set_yticks(rows[::every], labels, **write.style)
    ax.tick_params(axis="y", labelsize=9 if inches > 0.2 * n else 8, pad=13 if chips else 3)
    for label, is_late in zip(ax.get_yticklabels(), panel.late[::every], strict=True):
        label.set_color(LATE if is_late else INK)
    for label in compress(ax.get_yticklabels(), marked(panel.plan, *CHANGES)[::every]):
        label.set_fontweight("bold")
    if chips:  # the family beside each name, since a short bar hardly shows its colour
        beside = library("transforms").offset_copy(
            ax.get_yaxis_transform(), ax.figure, x=-7, units="points"
        )
        style = {"edgecolors": SETUP, "linewidths": 0.3, "transform": beside, "clip_on": False}
        size = min(9, 64 * inches / n) ** 2
        ax.scatter(np.zeros(n), rows, s=size, c=panel.colours.tolist(), marker="s", **style)
    ax.set_ylim(n + 0.7, 0.3)
    ax.grid(axis="y", color=GRID, linewidth=0.6)


def _dates(panel: Panel, rows: Any, size: float) -> None:
    problem, late, missed = panel.problem, panel.late, panel.plan.tardiness > 0
    if late.any():
        due, end = panel.x(problem.d[panel.plan.sequence][late]), panel.x(panel.time.end[late])
        panel.ax.hlines(rows[late], due, end, LATE, linewidth=0.9, zorder=2)
    release = problem.release
    release = None if release is None else np.where(release > 0, release, np.nan)
    for times, label, marker, face, edge in (
        (np.where(missed, np.nan, problem.d), "due", "D", "white", INK),
        (np.where(missed, problem.d, np.nan), "due, missed", "D", LATE, "white"),
        (release, "release", ">", SETUP, "none"),
        (delay_ends(panel.plan), "delay ends", ">", "white", SETUP),
        (problem.deadline, "hard deadline", "X", RULE, "none"),
        (problem.fixed_start, "fixed start", "s", RULE, "none"),
    ):
        own = size * {"due": 0.75, "hard deadline": 1.3}.get(label, 1)
        panel.marks(times, rows, label, marker, mfc=face, mec=edge, ms=own, mew=0.8)


def in_one_lane(panel: Panel, write: Lettering, lane: int) -> None:
    """A name stands on its bar, if it fits."""
    ax, time, (left, right) = panel.ax, panel.time, panel.limits
    letter = (right - left) * 0.065 * ax.figure.dpi / ax.get_window_extent().width
    panel.breaks(lane - 0.5, lane + 0.5)
    panel.jobs(np.full(len(time.start), float(lane)), 0.36, len(time.start) <= 300)
    panel.frozen_part(lane - 0.5, lane + 0.5)
    panel.changes(np.full(len(time.start), lane - 0.36))
    box = {"facecolor": "white", "edgecolor": "none", "pad": 0.6, "alpha": 0.85}
    for place in np.flatnonzero(time.end - time.start > 3 * letter).tolist():
        text = write(label_of(panel.plan, place))
        if (width(text) + 2) * letter <= time.end[place] - time.start[place]:
            x, style = (
                panel.x(time.start[place : place + 1] + letter)[0],
                {"fontsize": 7, "bbox": box},
            )
            ax.text(x, lane, text, va="center", color=INK, zorder=5, **style, **write.style)


def by_lanes(panel: Panel, write: Lettering, names: list[str], group: list[int]) -> None:
    """Above the lanes, each late job has a stem as high as it is late."""
    ax, plan, late, used = panel.ax, panel.plan, panel.late, sorted(set(group))
    lane = np.minimum(np.searchsorted(used, group), MOST_LANES).astype(float)
    labels = [write(shortened(names[each], LONGEST_LABEL)) for each in used[:MOST_LANES]]
    labels += [f"{len(used) - MOST_LANES} others"] * (len(used) > MOST_LANES)
    places = list(map(float, range(len(labels))))
    floor, height = -0.8, max(3.5, 0.7 * len(labels)) * late.any()
    top = floor - height * (LINES + 0.5) / (LINES - 2)
    panel.breaks(top, len(labels))
    panel.frozen_part(top, len(labels))
    panel.jobs(lane, 0.36, False)
    panel.changes(lane - 0.36)
    panel.marks(plan.problem.deadline, lane + 0.44, "hard deadline", "^", color=RULE, ms=3, mew=0)
    if late.any():
        voice, tardiness = (
            voice_of(plan.problem),
            plan.tardiness[plan.sequence],
        )
        scale, x = height / float(tardiness.max()), panel.x(panel.time.end)
        tops = floor - scale * tardiness
        style = {"linewidth": 0.6, **panel.raster}
        panel.keys["lateness"] = ax.vlines(x[late], floor, tops[late], LATE, **style)
        for time in voice.round_times(float(tardiness.max())):
            places.append(floor - scale * time)
            labels.append(f"{voice.late(time)} late")
        _call_out(panel, write, x, tops, floor, height / (LINES - 2))
    ax.set_yticks(places, labels, **write.style)
    ax.set_ylim(max(lane, default=0) + 0.6, top)
    ax.grid(axis="y", color=GRID, linewidth=0.6)


def _call_out(panel: Panel, write: Lettering, x: Any, tops: Any, floor: float, line: float) -> None:
    """Each label takes a free place above its stem, and is left out if there is none near."""
    left, right = panel.x(np.array(panel.limits))
    letter = (right - left) * 0.08 * panel.ax.figure.dpi / panel.ax.get_window_extent().width
    taken: list[tuple[float, float, int]] = []
    for place in dearest_late(panel.plan, CALLOUTS):
        text = write(label_of(panel.plan, place))
        half, lowest = (
            letter * (width(text) + 2) / 2,
            math.ceil((floor - tops[place]) / line - 1e-9),
        )
        for shift, level in product((0, -2, 2, -4, 4, -6), range(lowest + 1, LINES + 1)):
            middle = min(max(x[place] + 1.02 * shift * half, left + half), right - half)
            if all(level != row or abs(middle - at) > half + own for at, own, row in taken):
                taken.append((middle, half, level))
                spot = middle, floor - (level - 0.2) * line
                thread = {"color": INK, "linewidth": 0.5, "zorder": 4.5}
                panel.ax.plot((x[place], spot[0]), (tops[place], spot[1]), **thread)
                box = {"facecolor": "white", "edgecolor": "#b8c0c9", "linewidth": 0.5, "pad": 1.2}
                style = {"ha": "center", "va": "center", "fontsize": 8, "zorder": 5, "bbox": box}
                panel.ax.text(*spot, text, **style, **write.style)
                break
