"""JSON: our own versioned format, and plain lists of jobs."""

import json
from typing import Any

import numpy as np

from ..._data.columns import plain_values
from ..._data.problem import Problem
from ..._data.result import Result
from ..._data.schedule import Schedule, plan
from ..settings import flag_for
from ..tables.table import Column, Table

VERSION = 1
_RESULT_FIELDS = (*Result._FACTS, "history", "bound_history")


def document(item: Problem | Schedule) -> dict[str, Any]:
    if isinstance(item, Problem):
        values = {name: getattr(item, name) for name in item._arguments()}
        values["start"] = item.start and item.start.isoformat()
        values["extra"] = item.extra and dict(item.extra)
        body = {
            name: value.tolist() if isinstance(value, np.ndarray) else value
            for name, value in values.items()
            if value is not None
        }
        return {"format": "smtwt-problem", "version": VERSION, **body}
    table = {name: plain_values(name, values) for name, values in plan(item).items()}
    facts = {}
    if isinstance(item, Result):
        facts = {name: getattr(item, name) for name in (*_RESULT_FIELDS, "gap")}
    return {
        "format": "smtwt-result" if facts else "smtwt-schedule",
        "version": VERSION,
        "cost": item.cost,
        "sequence": item.sequence.tolist(),
        **facts,
        "jobs": [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)],
        "problem": document(item.problem),
    }


def parse(text: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}, column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None


def is_ours(content: Any) -> bool:
    """Also a bare object of `Problem`'s arguments, if a table could not hold them."""
    return isinstance(content, dict) and (
        str(content.get("format")).startswith("smtwt-")
        or ({"p", "d"} <= content.keys() and bool(content.keys() & {"setup", "initial_setup"}))
    )


def restore(content: Any) -> Problem | Schedule:
    body = dict(content)
    kind, version = body.pop("format", "smtwt-problem"), body.pop("version", VERSION)
    if version != VERSION:
        raise ValueError(f"its format version is {version!r}; this release reads {VERSION}")
    try:
        if kind == "smtwt-problem":
            return Problem(**body)
        problem = restore(body["problem"])
        if not isinstance(problem, Problem) or kind not in ("smtwt-schedule", "smtwt-result"):
            raise ValueError(f"unknown format {kind!r}")
        if kind == "smtwt-schedule":
            return Schedule(problem, body["sequence"])
        return Result(problem, body["sequence"], **{name: body[name] for name in _RESULT_FIELDS})
    except KeyError as error:
        raise ValueError(f"the field {error} is missing") from None
    except TypeError as error:
        raise ValueError(str(error)) from None


def table_of(content: Any) -> Table:
    """From a list of objects, an object that holds one, or an object of columns."""
    if isinstance(content, dict):
        for name in content:
            if name.lower() in ("setup", "setups", "changeovers", "start", "unit"):
                flag = flag_for(
                    name.lower() if name.lower() in ("start", "unit") else "setups", "..."
                )
                raise ValueError(f"the field {name!r} is not read from a list of jobs: use {flag}")
        lists = {name: each for name, each in content.items() if isinstance(each, list)}
        records = [each for each in lists.values() if each and isinstance(each[0], dict)]
        if len(lists) == 1 and records:
            return table_of(records[0])
        if records or len(set(map(len, lists.values()))) != 1:
            raise ValueError(f"expected one list of jobs or equal columns, got {list(content)[:9]}")
        count = len(next(iter(lists.values())))
        columns = {name: lists.get(name) or [each] * count for name, each in content.items()}
    elif isinstance(content, list) and all(isinstance(each, dict) for each in content):
        names = dict.fromkeys(name for record in content for name in record)
        if len(names) > 1000:
            raise ValueError(f"the jobs have {len(names)} different fields; the limit is 1000")
        columns = {name: [record.get(name) for record in content] for name in names}
    else:
        raise ValueError("expected a list with an object for each job")
    return Table(
        [
            Column(
                name,
                [json.dumps(x) if isinstance(x, list | dict) else x for x in cells],
                range(1, len(cells) + 1),
            )
            for name, cells in columns.items()
        ]
    )
