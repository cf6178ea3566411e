"""What a saved plan says of itself: its proof and its marks. They hold until it is edited."""

import base64
import hashlib
import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from .._base.checks import flag, real, whole
from .._base.clock import SECONDS
from .._core.base.types import Floats
from .._data.fields import CURVE_COSTS, CURVE_TIMES, DELAY, JOB, NUMBERS, TIME
from .._data.job_table import job_names
from .._data.problem import Problem
from .._data.result import JointBound, Result
from .._data.revision import Revision
from .._data.schedule import Schedule
from .running import running_job

RESULT_FIELDS = (*Result._FACTS, "history", "bound_history")
_JOB_LISTS = "added", "moved", "newly_late", "no_longer_late", "frozen"
_BITS = 28  # of a number that count, since a spreadsheet changes the last ones
_MARK = "smtwt:"  # before each cell of a record in a workbook
_CELL_LENGTH = 30_000  # characters, of which Excel allows 32,767
_LARGEST_RECORD = 200_000_000  # bytes, once unpacked
Record = dict[str, Any]


def record_of(plan: Schedule) -> Record:
    """Jobs are given by their places in the plan, since a table does not keep their numbers."""
    record: Record = {"checksum": checksum(plan)}
    if (revision := plan._revision) is not None:
        places = np.argsort(_rows(plan))
        jobs = {name: places[list(getattr(revision, name))].tolist() for name in _JOB_LISTS}
        record["revision"] = revision._asdict() | jobs | {"palette": dict(revision.palette)}
    if isinstance(plan, Result):
        record |= {name: getattr(plan, name) for name in RESULT_FIELDS}
        record |= {"joint": plan._joint} if plan._joint else {}
    return record


def recorded(plan: Schedule, record: Record) -> Schedule | None:
    """The plan with all that the record says of it. None if that was said of another."""
    if record.get("checksum") != checksum(plan):
        return None
    try:
        if "optimal" in record:
            facts = {name: record[name] for name in RESULT_FIELDS}
            real("runtime", facts["runtime"])
            if (bound := facts["lower_bound"]) is not None:  # dates are rounded to the second
                proved = flag("optimal", facts["optimal"]) or real("bound", bound) > plan.cost
                facts["lower_bound"] = plan.cost if proved else bound
            plan = Result(plan.problem, plan.sequence, **facts)
            if "joint" in record:
                cost, bound, proved = record["joint"]
                joint = JointBound(
                    real("cost", cost), real("bound", bound), flag("optimal", proved)
                )
                plan.__dict__["_joint"] = joint
        return plan._revised(_revision(record["revision"], plan) if "revision" in record else None)
    except (AttributeError, LookupError, TypeError, ValueError) as error:
        raise ValueError(f"what it records of the plan is damaged: {error}") from None


def _revision(saved: dict[str, Any], plan: Schedule) -> Revision:
    rows = _rows(plan).tolist()
    fields: dict[str, Any] = {
        name: tuple(rows[whole(name, place)] for place in saved[name]) for name in _JOB_LISTS
    }
    fields |= {x: saved[x] and real(x, saved[x]) for x in ("freeze", "stability_cost")}
    palette = {name: whole("palette", place) for name, place in saved["palette"].items()}
    return Revision(**fields, removed=tuple(saved["removed"]), palette=palette)


def _rows(plan: Schedule) -> Any:
    """The jobs in running order, and then by name those that are left out."""
    names = job_names(plan.problem)
    others = sorted(plan.rejected.tolist(), key=lambda job: str(names[job]))
    return np.array([*plan.sequence.tolist(), *others], np.intp)


def checksum(plan: Schedule) -> str:
    """Of its order and all that bears on its cost. It is the same in every format."""
    digest = hashlib.sha256()
    for name, part in _parts(plan):
        is_array = isinstance(part, np.ndarray)
        digest.update(name.encode() + (_rounded(part) if is_array else ascii(part).encode()))
    return digest.hexdigest()[:32]


def _rounded(values: Floats) -> bytes:
    values = np.nan_to_num(values.astype(float), nan=-0.1, posinf=-0.2)
    fraction, exponent = np.frexp(values)
    near = np.ldexp(np.rint(np.ldexp(fraction, _BITS)), exponent - _BITS)
    return bytes((np.where(values % 1 == 0, values, near) + 0.0).astype("<f8").tobytes())


def _parts(plan: Schedule) -> Iterator[tuple[str, Any]]:
    problem, rows = plan.problem, _rows(plan)
    given, rules, start = problem._given, problem._rules, problem.start

    def dated(times: Floats) -> Floats:
        return np.rint(times * SECONDS[problem.unit]) if start and problem.unit else times

    yield "clock", (start and start.isoformat(), problem.unit)
    yield "jobs", (len(plan.sequence), [" ".join(str(x).split()) for x in job_names(problem)[rows]])
    for name, field in NUMBERS.items():
        if name in given and field.scope is JOB:
            values = given[name][rows]
            if (~np.isnan(values) if field.missing else values).any():
                yield name, dated(values) if field.kind is TIME else values
        elif name in given and not given[name].ndim and name not in ("setup", "initial_setup"):
            yield name, given[name]
    yield from _changes(problem, rows)
    yield "waits", rules.setups_wait
    if problem.pausable is not None:
        yield "pausable", problem.pausable[rows]
    if len(rules.arcs):
        delays = given.get(DELAY, np.zeros(len(rules.arcs)))
        links = zip(map(tuple, np.argsort(rows)[rules.arcs].tolist()), delays.tolist(), strict=True)
        longest = dict(sorted(links))  # of the delays of a pair that is given twice
        yield "precedences", np.column_stack((list(longest), list(longest.values())))
    for place, job in enumerate(rows if rules.first_points is not None else ()):
        assert rules.first_points is not None
        if len(times := given[CURVE_TIMES][points := slice(*rules.first_points[job : job + 2])]):
            yield f"curve {place}", np.append(dated(times), given[CURVE_COSTS][points])
    if (calendar := problem.calendar) is not None:
        days = sorted(set(calendar.closed)), sorted(set(calendar.open))
        hours = " ".join((calendar.shifts or "24/7").split())
        yield "calendar", (hours, days, calendar.period, calendar.lateness)
        yield "breaks", calendar.breaks


def _changes(problem: Problem, rows: Any) -> Iterator[tuple[str, Any]]:
    """The setups between the jobs' kinds, which are numbered as they first come."""
    tables = {x: problem._given.get(x) for x in ("setup", "initial_setup", "setup_cost")}
    if running_job(problem) is not None:  # no other job can come first
        del tables["initial_setup"]
    for name, table in tables.items():
        if table is None or not table.any() or (name == "setup_cost" and not table.ndim):
            continue
        kinds = (rows if problem.family is None else problem.family[rows]).tolist()
        number = {kind: place for place, kind in enumerate(dict.fromkeys(kinds))}
        own = table[np.ix_(*[list(number)] * table.ndim)] if table.ndim else table.reshape(1)
        if own.size and (own == own.flat[0]).all():
            yield from [(name, own.ravel()[:1])] if own.flat[0] else ()
        else:
            yield "kinds", [number[kind] for kind in kinds]
            yield from ((name, row) for row in np.atleast_2d(own))


def packed(plans: Sequence[Schedule]) -> list[str]:
    """Their records, as cells that no spreadsheet changes. There are none if they say nothing."""
    if not any(isinstance(each, Result) or each._revision for each in plans):
        return []
    content = json.dumps(list(map(record_of, plans))).encode()
    text = base64.b64encode(zlib.compress(content)).decode()
    return [_MARK + text[k : k + _CELL_LENGTH] for k in range(0, len(text), _CELL_LENGTH)]


def unpacked(cells: Iterable[Any]) -> list[Record]:
    """From a column that may have such cells. A damaged one is a record of no plan."""
    own = [x.removeprefix(_MARK) for x in cells if isinstance(x, str) and x.startswith(_MARK)]
    if not own:
        return []
    try:
        content = zlib.decompressobj().decompress(base64.b64decode("".join(own)), _LARGEST_RECORD)
        return [dict(each) for each in json.loads(content)]
    except (ValueError, TypeError, RecursionError, zlib.error):
        return [{}]
