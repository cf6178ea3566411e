"""What the page's script gets: columns, with a place for each job.

Machine by machine, the jobs come in running order, and then those that are left out.
A dated plan's times are seconds by its own clock, from the midnight before its start. To keep the
page small they count in steps of `step`: a start from the one before it, and the others from their
job's start. Any other column has each of its texts once.
"""

from collections.abc import Callable, Sequence
from datetime import datetime, time, timezone
from typing import Any

import numpy as np

from ..._base.clock import SECONDS, to_dates
from ..._base.spoken import Voice, amount
from ..._base.text import cell, shortened
from ..._core.base.types import Floats
from ..._data.job_table import job_names
from ..._data.revision import Revision, marks
from ..._data.schedule import Schedule, delay_ends, plan, row_order
from ..._io.formats.documents import machine_names
from ..._words.headings import role_of
from ..differences import marked
from ..families import Families
from ..figures import Figures
from .nights import day_starts

MOST_BREAKS = 50_000  # of a machine
LONGEST_CURVE = 200  # characters


def _clock(voice: Voice, times: Floats) -> Floats:
    if voice.start is None or voice.unit is None:
        return times
    since = to_dates(voice.start, voice.unit, times) - np.datetime64(voice.start.date(), "s")
    return np.where(np.isnan(times), np.nan, since.astype(np.int64))


def _plain(values: Floats) -> list[Any]:
    """Without needless digits, and with None for NaN."""
    return [
        None if value != value else int(value) if value.is_integer() else float(f"{value:.12g}")
        for value in values.tolist()
    ]


def _measured(
    title: str, values: Floats, say: Callable[[float], str], blank: float = 0, **more: Any
) -> dict[str, Any]:
    """Its codes are in the order of the values. `blank` is not shown, nor what is not finite."""
    distinct, codes = np.unique(np.where(np.isfinite(values), values, blank), return_inverse=True)
    texts = ["" if each == blank else say(each) for each in distinct.tolist()]
    return {"title": title, "kind": "number", "texts": texts, "codes": codes.tolist(), **more}


def _worded(title: str, texts: list[str], **more: Any) -> dict[str, Any]:
    place = {text: index for index, text in enumerate(dict.fromkeys(texts))}
    codes = {} if len(place) == len(texts) else {"codes": [place[text] for text in texts]}
    return {"title": title, "kind": "text", "texts": list(place), **codes, **more}


def _field(plans: Sequence[Schedule], name: str) -> Floats:
    """NaN for the jobs of a problem without it."""
    given = ((each.problem._given.get(name), row_order(each)) for each in plans)
    return np.concatenate([np.full(len(at), np.nan) if x is None else x[at] for x, at in given])


def _times(figures: Figures) -> dict[str, Floats]:
    plans, times = figures.plans, {}
    for key, name in ("start", "start"), ("end", "end"), ("ready", "setup_start"):
        times[key] = np.concatenate(
            [
                np.append(getattr(own, name), np.full(len(each.rejected), np.nan))
                for own, each in zip(figures.times, plans, strict=True)
            ]
        )
    for key, name in ("due", "d"), ("deadline", "deadline"), ("fixed", "fixed_start"):
        times[key] = _field(plans, name)
    release = _field(plans, "release")
    times["release"] = np.where(release > 0, release, np.nan)
    times["delay"] = np.concatenate([delay_ends(each)[row_order(each)] for each in plans])
    return {name: _clock(figures.voice, values) for name, values in times.items()}


def _columns(
    figures: Figures, families: Families, times: dict[str, Floats]
) -> list[dict[str, Any]]:
    plans, voice, tables = figures.plans, figures.voice, [plan(each) for each in figures.plans]

    def numbers(name: str) -> Floats:
        return np.concatenate([x.get(name, np.zeros(len(x["job"]))) for x in tables]).astype(float)

    def texts(name: str) -> list[str]:
        return [cell(value) for x in tables for value in x.get(name, [None] * len(x["job"]))]

    def moment(title: str, key: str) -> dict[str, Any]:
        return {"title": title, "kind": "time", "key": key, "empty": np.isnan(times[key]).all()}

    names = [cell(x) for each in plans for x in job_names(each.problem)[row_order(each)].tolist()]
    machines = zip(machine_names(plans), plans, strict=True)
    owners = [cell(name) for name, each in machines for _ in range(len(each.problem))]
    kinds = [families.names[place] for own in families.of_rows for place in own]
    curves = [
        shortened(text, LONGEST_CURVE) if each.problem.cost_curve else ""
        for each, table in zip(plans, tables, strict=True)
        for text in map(cell, table.get("cost curve", [None] * len(each.problem)))
    ]
    changes = [
        cell(text)
        for each in plans
        for text in marks(each._revision or Revision(), len(each.problem))[row_order(each)]
    ]
    per = f"Cost per {voice.unit[:-1]} late" if voice.unit else "Weight"
    columns = [
        _worded("Order", names, key="name"),
        _worded("Change", changes, key="change"),
        _worded("Machine", owners, key="machine", empty=len(plans) == 1),
        _worded("Family", kinds, key="family", empty=not families.known),
        moment("Start", "start"),
        moment("End", "end"),
        moment("Due", "due"),
        _measured("Late by" + voice.of_lateness, numbers("tardiness"), voice.late, key="late"),
        _measured("Early by" + voice.of_lateness, numbers("earliness"), voice.late),
        _measured("Cost", numbers("cost"), amount, key="cost"),
        _measured("Duration", numbers("duration"), voice.work, key="duration"),
        _measured("Changeover", numbers("setup"), voice.work, key="setup"),
        _measured("Paused", numbers("paused"), voice.work, key="paused"),
        _measured(per, numbers("weight"), amount),
        moment("Release", "release"),
        moment("Hard deadline", "deadline"),
        moment("Fixed start", "fixed"),
        _worded("After", texts("predecessors")),
        moment("Delay ends", "delay"),
        _measured("Cost if left out", _field(plans, "rejection_cost"), amount, -1, key="price"),
        _measured("Grace", _field(plans, "grace"), voice.late),
        _measured("Penalty step", _field(plans, "late_step"), voice.late),
        _measured("Penalty cap", _field(plans, "late_cap"), amount, -1),
        _worded("Cost curve", curves),
    ]  # fmt: skip
    for heading in dict.fromkeys(x for each in plans for x in each.problem._carried):
        cells = [
            cell(own[job]) if (own := each.problem._carried.get(heading)) else ""
            for each in plans
            for job in row_order(each).tolist()
        ]
        shown = any(
            role_of(heading) == key and not columns[k]["empty"]
            for k, key in ((2, "machine"), (3, "family"))
        )
        columns.append(_worded(cell(heading), cells, carried=True, empty=shown))
    kept = ("name", "start", "end")
    return [
        {name: value for name, value in each.items() if name != "empty"}
        for each in columns
        if each.get("key") in kept or not (each.get("empty") or not any(each.get("texts", "x")))
    ]


def _made(voice: Voice) -> str:
    """Now, by the plan's clock if that has a time zone, and else by this computer's."""
    now = datetime.now(voice.start.tzinfo if voice.start else None)
    return Voice(now, "minutes").moment(0, year=True)


def page_data(figures: Figures) -> dict[str, Any]:
    voice, families, times = figures.voice, Families(figures.plans), _times(figures)
    breaks = [
        _clock(voice, each.breaks(1.3 * figures.last)[:MOST_BREAKS].ravel())
        for each in figures.times
    ]
    origin = None
    if voice.start is not None:
        origin = datetime.combine(voice.start.date(), time(), timezone.utc).timestamp()
    every = np.nan_to_num(np.concatenate([*times.values(), *breaks]))
    step = 60 if origin is not None and not (every % 60).any() else 1
    last = float(_clock(voice, np.array([figures.last]))[0])
    day_cuts = [
        day_starts(plan.problem, _clock(voice, own.working.breaks[:MOST_BREAKS].ravel()), last)
        for plan, own in zip(figures.plans, figures.times, strict=True)
    ]
    machines = zip(machine_names(figures.plans), figures.plans, breaks, day_cuts, strict=True)
    if origin is not None:
        starts = np.nan_to_num(times["start"])
        times = {name: values - starts for name, values in times.items()}
        times["start"] = np.diff(starts, prepend=0)
    return {
        "origin": origin,
        "made": _made(voice),
        "step": step,
        "begin": _plain(_clock(voice, np.zeros(1)))[0],
        "unit": voice.unit,
        "day": 86400 if origin is not None else voice.unit and 86400 / SECONDS[voice.unit],
        "machines": [
            {
                "name": cell(name) if plan.problem.machine or len(breaks) > 1 else "",
                "count": len(plan.sequence),
                "leftOut": len(plan.rejected),
                "frozen": int(np.flatnonzero(marked(plan, "frozen")).max(initial=-1)) + 1,
                "breaks": _plain(own / step),
                "dayStarts": nights,
            }
            for name, plan, own, nights in machines
        ],
        "families": [
            {"name": name * families.known, "colour": colour}
            for name, colour in zip(families.names, families.colours, strict=True)
        ],
        "distinct": families.distinct,
        "family": [place for own in families.of_rows for place in own],
        "times": {
            name: _plain(x / step)
            for name, x in times.items()
            if name in ("start", "end", "ready") or not np.isnan(x).all()
        },
        "columns": _columns(figures, families, times),
    }
