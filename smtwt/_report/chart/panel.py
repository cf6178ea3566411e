"""One machine's axes: its time scale, and the bars and marks that both layouts use."""

from datetime import timezone
from typing import Any

import numpy as np

from ..._base.clock import to_dates
from ..._core.base.types import Flags, Floats
from ..._data.machine_time import MachineTime
from ..._data.schedule import Schedule
from ..differences import CHANGES, marked
from .library import library

MOST_BREAKS = 300  # that are drawn: the longest
MANY_SIGNS = 100  # of changes, above which they are drawn small
LATE, SETUP, OFF, INK, RULE, GRID = "#c0261c", "#59636e", "#e2e6ec", "#1c232b", "#7b2d8e", "#e9ecef"
FROZEN = "#3aa0e030"  # which lets the breaks show through
# Of each change: its marker, and how far below the top of a bar it stands, in lanes.
SIGNS = {"added": ("P", 0.0), "moved": ("o", 0.0), "newly_late": ("v", 0.5)}


class Panel:
    """Its arrays are in running order."""

    def __init__(
        self, ax: Any, plan: Schedule, limits: tuple[float, float], colours: list[str]
    ) -> None:
        self.ax, self.plan, self.limits, self.colours = ax, plan, limits, np.array(colours, object)
        self.problem, self.time = plan.problem, MachineTime(plan)
        self.late: Flags = plan.tardiness[plan.sequence] > 0
        off = self.time.breaks(limits[1])
        self.off = off[np.sort(np.argsort(off[:, 0] - off[:, 1], kind="stable")[:MOST_BREAKS])]
        if len(off) > MOST_BREAKS:  # all of one length are drawn, or none
            self.off = self.off[np.ptp(self.off, axis=1) > 1.01 * np.ptp(self.off, axis=1).min()]
        self.keys: dict[str, Any] = {}  # for the legend
        self.raster = {"rasterized": len(plan.sequence) > 2000}

    def x(self, times: Any) -> Any:
        times = np.clip(times, *self.limits)
        if self.problem.start is None or self.problem.unit is None:
            return times
        return library("dates").date2num(to_dates(self.problem.start, self.problem.unit, times))

    def key(self, label: str, **style: Any) -> None:
        self.keys[label] = library("patches").Patch(**style)

    def boxes(self, low: Floats, high: Floats, top: Any, bottom: Any, **style: Any) -> None:
        top, bottom = np.broadcast_to(top, len(low)), np.broadcast_to(bottom, len(low))
        corners = [
            (self.x(low), top),
            (self.x(high), top),
            (self.x(high), bottom),
            (self.x(low), bottom),
        ]
        shapes = np.transpose(corners, (2, 0, 1))
        self.ax.add_collection(
            library("collections").PolyCollection(shapes, **self.raster, **style)
        )

    def _pieces(self, low: Floats, high: Floats) -> tuple[Any, Floats, Floats]:
        """The parts of these spans in which the machine is on, each with its span's place."""
        breaks = self.off
        first, end = (np.searchsorted(breaks.mean(axis=1), each) for each in (low, high))
        owner = np.repeat(np.arange(len(low)), end - first + 1)
        stretch = first[owner] + np.arange(len(owner)) - np.searchsorted(owner, owner)
        begins, ends = np.append(-np.inf, breaks[:, 1]), np.append(breaks[:, 0], np.inf)
        return (
            owner,
            np.maximum(low[owner], begins[stretch]),
            np.minimum(high[owner], ends[stretch]),
        )

    def jobs(self, middle: Floats, half: float, outlined: bool) -> None:
        """With their setups and pauses, each at a height of its own."""
        owner, low, high = self._pieces(self.time.start, self.time.end)
        colours, y, late = self.colours[owner].tolist(), middle[owner], self.late[owner]
        edges = (
            {"edgecolor": INK, "linewidth": 0.5}
            if outlined
            else {"edgecolor": colours, "linewidth": 0.3}
        )
        self.boxes(low, high, y - half, y + half, facecolor=colours, zorder=3, **edges)
        if (instant := low == high).any() and outlined:
            self.ax.vlines(
                self.x(low[instant]), y[instant] - half, y[instant] + half, INK, zorder=3
            )
        if late.any() and outlined:
            spans = low[late], high[late], y[late] - half, y[late] + half
            self.boxes(*spans, facecolor="none", edgecolor="white", hatch="////", lw=0, zorder=3.1)
            self.boxes(*spans, facecolor="none", edgecolor=LATE, linewidth=1.1, zorder=3.2)
            self.key("late", facecolor="none", edgecolor=LATE, hatch="////", linewidth=1.1)
        if len(paused := np.unique(owner[1:][owner[1:] == owner[:-1]])) and outlined:
            ends = self.x(self.time.start[paused]), self.x(self.time.end[paused])
            self.keys["paused"] = self.ax.hlines(
                middle[paused], *ends, INK, ":", linewidth=1, zorder=2
            )
        if len(changed := np.flatnonzero(self.time.setup > 0)):
            owner, low, high = self._pieces(
                self.time.setup_start[changed], self.time.start[changed]
            )
            y = middle[changed[owner]]
            self.boxes(
                low, high, y - half / 2.5, y + half / 2.5, facecolor=SETUP, linewidth=0, zorder=2.5
            )
            self.key("changeover", facecolor=SETUP)

    def breaks(self, top: float, bottom: float) -> None:
        if len(off := self.off):
            self.boxes(off[:, 0], off[:, 1], top, bottom, facecolor=OFF, linewidth=0, zorder=0.4)
            self.key("machine off", facecolor=OFF)

    def frozen_part(self, top: float, bottom: float) -> None:
        """A tint until the last frozen job ends, and there a dashed line."""
        if len(end := self.time.end[marked(self.plan, "frozen")][-1:]):
            self.boxes(np.zeros(1), end, top, bottom, facecolor=FROZEN, linewidth=0, zorder=0.6)
            self.ax.vlines(self.x(end), top, bottom, INK, "--", linewidth=1, zorder=3.5)
            self.key("frozen part", facecolor=FROZEN, edgecolor=INK, linestyle="--", linewidth=0.8)

    def changes(self, tops: Floats) -> None:
        """A sign on the first bar of each order that differs from the previous plan."""
        owner, low, high = self._pieces(self.time.start, self.time.end)
        middles = np.full(len(self.problem), np.nan)
        middles[self.plan.sequence] = ((low + high) / 2)[np.unique(owner, return_index=True)[1]]
        size = 8 if marked(self.plan, *CHANGES).sum() <= MANY_SIGNS else 3.5
        for field, (marker, lower) in SIGNS.items():
            y = np.where(marked(self.plan, field), tops + lower, np.nan)
            if not np.isnan(y).all():
                face, edge = ("white", INK) if field == "moved" else (INK, "white")
                self.marks(
                    middles, y, CHANGES[field], marker, mfc=face, mec=edge, ms=size, mew=size / 10
                )

    def marks(self, times: Any, y: Floats, label: str, marker: str, **style: Any) -> None:
        """`times` are by job, or None."""
        if times is None:
            return
        times = times[self.plan.sequence]
        if (shown := (times >= self.limits[0]) & (times <= self.limits[1])).any():
            (self.keys[label],) = self.ax.plot(
                self.x(times[shown]), y[shown], marker, zorder=4, **self.raster, **style
            )

    def time_axis(self, on_top_too: bool) -> None:
        ax, problem = self.ax, self.problem
        ax.set_xlim(self.x(np.array(self.limits)))
        if problem.start is None:
            ax.set_xlabel(f"time ({problem.unit})" if problem.unit else "time")
            ax.xaxis.set_major_formatter("{x:,.10g}")
        else:
            dates, inches = library("dates"), ax.get_window_extent().width / ax.figure.dpi
            locator = dates.AutoDateLocator(
                timezone.utc, 4, int(inches) + 4
            )  # the times are local already
            days = {"formats": ["%Y", "%b", "%a %d", "%H:%M", "%H:%M", "%S.%f"]}
            days["zero_formats"] = ["", "%Y", "%d %b", "%a %d", "%H:%M", "%H:%M"]
            days["offset_formats"] = [
                "",
                "%Y",
                "%B %Y",
                "%B %Y",
                "%a %d %b %Y",
                "%a %d %b %Y %H:%M",
            ]
            ax.xaxis.set_major_locator(locator)
            ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator, timezone.utc, **days))
            for tick in ax.xaxis.get_major_ticks():  # a day lies to the right of its mark
                for label in tick.label1, tick.label2:
                    label.set_horizontalalignment("left")
        ax.tick_params(labeltop=on_top_too, top=on_top_too, left=False, labelsize=9)
        ax.grid(axis="x", color="#d9dee4", linewidth=0.6)
        ax.set_axisbelow(True)
        for spine in ax.spines.values():
            spine.set_color("#b8c0c9")
