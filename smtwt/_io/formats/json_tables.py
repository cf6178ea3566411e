"""Lists of jobs in JSON, in every layout that pandas writes, and as JSON Lines."""

import json
from collections.abc import Sequence
from typing import Any

from ..._words.headings import recognised, role_of
from ..cells.column import Column
from ..settings import Settings
from ..tables.grid import Grid, Origin, Table
from ..tables.orders import order_table
from ..tables.roles import RULES
from ..tables.setups import is_for_setups
from .frames import with_index

MOST_FIELDS = 1000
_BEARING = {"p", "w", "d", "release", "earliness_weight", "machine", *RULES}  # on the plan


def table_of(content: Any, settings: Settings) -> Table:
    if isinstance(content, dict):
        return _of_object(content, settings)
    if isinstance(content, list) and all(isinstance(each, dict) for each in content):
        return _table(_of_records(content))
    if isinstance(content, list) and all(isinstance(each, list) for each in content):
        rows: list[Sequence[Any]] = [list(map(_cell, row)) for row in content]
        grid = Grid.of_rows(rows, range(1, len(rows) + 1), Origin(is_json=True))
        return order_table(grid, settings)
    raise ValueError("expected a list with an object for each job")


def _of_object(content: dict[str, Any], settings: Settings) -> Table:
    if content.keys() == {"schema", "data"}:
        return table_of(content["data"], settings)
    if {"columns", "data"} <= content.keys() <= {"columns", "data", "index"}:
        return _split(content)
    for name in content:
        wanted = "unit" if role_of(name) == "unit" else "start" if name.lower() == "start" else ""
        if is_for_setups(name) and not _is_column(content[name]):
            wanted = "setups"
        if wanted and (wanted != "unit" or isinstance(content[name], str)):
            raise ValueError(
                f"the field {name!r} is not read from a list of jobs. Take it out, and use "
                f"{settings.flag(wanted, '...')}"
            )
    lists = {name: each for name, each in content.items() if isinstance(each, list)}
    objects = {name: each for name, each in content.items() if isinstance(each, dict)}
    holders = [name for name, each in lists.items() if _holds_records(each)]
    holders += [x for x, each in objects.items() if any(map(_holds_records, each.values()))]
    holders += [
        x for x, each in objects.items() if each and all(isinstance(v, dict) for v in each.values())
    ]
    if len(holders) == 1 and len(lists) <= 1:
        if others := [name for name in content if name not in holders]:
            unread = settings.doubts if set(map(role_of, others)) & _BEARING else settings.notes
            unread.append(f"Jobs are from the field {holders[0]!r}. Not read: {others[:9]}.")
        return table_of(content[holders[0]], settings)
    if objects and len(objects) == len(content):
        inner = list(dict.fromkeys(name for each in objects.values() for name in each))
        if recognised(list(content)[:MOST_FIELDS]) <= recognised(inner[:MOST_FIELDS]):
            return _table(_of_records(list(objects.values())), list(content))
        _check_fields(len(content))
        return _table({x: [each.get(k) for k in inner] for x, each in objects.items()}, inner)
    if holders or len(set(map(len, lists.values()))) != 1:
        raise ValueError(f"expected one list of jobs or equal columns, got {list(content)[:9]}")
    count = len(next(iter(lists.values())))
    return _table({name: lists.get(name) or [each] * count for name, each in content.items()})


def _is_column(value: Any) -> bool:
    cells = list(value.values()) if isinstance(value, dict) else value
    return isinstance(cells, list) and bool(cells) and not isinstance(cells[0], list | dict)


def _holds_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    """With the fields of any object within it that has a known one."""
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, dict) and recognised(value):
            flat |= {f"{name}.{x}" if x in record else x: each for x, each in value.items()}
        else:
            flat[name] = value
    return flat


def _split(content: dict[str, Any]) -> Table:
    header, rows = content["columns"], content["data"]
    index = content.get("index")
    lists = [header, rows, index or [], *(rows if isinstance(rows, list) else ())]
    if not all(isinstance(each, list) for each in lists) or {*map(len, rows)} - {len(header)}:
        raise ValueError("each row of 'data' must have a value for each of 'columns'")
    if index is not None and len(index) != len(rows):
        raise ValueError("'index' must have a label for each row of 'data'")
    return _table({str(name): [row[k] for row in rows] for k, name in enumerate(header)}, index)


def _check_fields(count: int) -> None:
    if count > MOST_FIELDS:
        raise ValueError(f"the jobs have {count} different fields; the limit is {MOST_FIELDS}")


def _of_records(records: list[dict[str, Any]]) -> dict[str, list[Any]]:
    records = list(map(_flat, records))
    names = dict.fromkeys(name for record in records for name in record)
    _check_fields(len(names))
    return {name: [record.get(name) for record in records] for name in names}


def _cell(value: Any) -> Any:
    if isinstance(value, float) and value != value:
        return None
    return json.dumps(value) if isinstance(value, list | dict) else value


def _table(columns: dict[str, list[Any]], index: list[Any] | None = None) -> Table:
    made = [
        Column(name, list(map(_cell, cells)), range(1, len(cells) + 1))
        for name, cells in columns.items()
    ]
    if made and index is not None and list(map(str, index)) != list(map(str, range(len(index)))):
        labels = [str(_cell(label)) for label in index]
        numbered = all(map(str.isdigit, labels)) and any(map(_is_name, made))
        made = with_index(made, labels, not numbered)
    return Table(made, Origin(is_json=True))


def _is_name(column: Column) -> bool:
    return role_of(column.heading) == "names"
