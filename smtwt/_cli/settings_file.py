"""Flags from a TOML file. What each key may hold follows from the command's own arguments."""

import argparse
import sys
from collections.abc import Iterator, Sequence
from datetime import date, time
from pathlib import Path
from typing import Any

from .._base.checks import shown, unknown
from .._io.calendars import TABLE_FILE
from .._io.files import load
from .._io.formats.charsets import decode
from .._io.settings import Settings
from .._io.tables.grid import within

_PATHS = "previous", "output", "plot"
_PATHS_OR_NOT = "setups", "shifts", "closed", "open"  # which may be a sheet's name, or hours
_MAPPINGS = "column", "unit_of", "priorities"
_ADDED_TO = *_MAPPINGS, "closed", "open", "carry", "done"  # by the same flag on the command line
_NOT_SETTINGS = "--help", "--settings"


def take_settings(
    arguments: argparse.Namespace, parsers: Sequence[argparse.ArgumentParser], argv: Sequence[str]
) -> None:
    """Fill in the flags that `argv` lacks. `parsers` are those of all commands."""
    path, actions = arguments.settings, _flags(arguments.parser)
    known = {flag.removeprefix("--") for each in parsers for flag in _flags(each)}
    words = (x.partition("=")[0] if x.startswith("--") else x[:2] for x in argv)
    typed = {x.dest for x in map(arguments.parser._option_string_actions.get, words) if x}
    with within(path):
        for key, value in _content(path).items():
            name = {"columns": "column"}.get(key, key.removeprefix("--").replace("_", "-"))
            if name not in known:
                raise ValueError(unknown("key", key, sorted(known), listed=False))
            if (action := actions.get(f"--{name}")) is None:
                continue
            with within(f"key {key!r}"):
                value = _value(action, name, value, Path(path).parent)
            if action.dest not in typed:
                setattr(arguments, action.dest, value)
                arguments.standing |= {"columns" if action.dest == "column" else action.dest}
            elif action.dest in _ADDED_TO:
                setattr(arguments, action.dest, [*value, *getattr(arguments, action.dest)])


def _flags(parser: argparse.ArgumentParser) -> dict[str, argparse.Action]:
    found = parser._option_string_actions.items()
    return {x: action for x, action in found if x.startswith("--") and x not in _NOT_SETTINGS}


def _content(path: str) -> dict[str, Any]:
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib

    text = decode(load(path), Settings())
    try:
        content: dict[str, Any] = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        advice = "Write each flag like shifts = 'Mon-Fri 06:00-14:00', with text in single quotes"
        raise ValueError(f"it is not TOML: {error}. {advice}") from None
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    return content


def _value(action: argparse.Action, name: str, value: Any, folder: Path) -> Any:
    """As the parser would have stored it."""
    if action.nargs == 0:
        if not isinstance(value, bool):
            raise ValueError(f"it must be true or false, got {shown(value)}")
        return value != name.startswith("no-")
    is_list = action.nargs == "+" or isinstance(action, argparse._AppendAction)
    if isinstance(value, list) and action.dest in ("headings", "order"):
        value = ",".join(_text(each) for each in value)
    found = [_converted(action, each, folder) for each in _items(action, value, is_list)]
    if isinstance(action, argparse._ExtendAction):
        return [each for part in found for each in part]
    return found if is_list else found[0]


def _items(action: argparse.Action, value: Any, is_list: bool) -> Iterator[Any]:
    if isinstance(value, dict) and action.dest in _MAPPINGS:
        yield from (f"{name}={_text(each)}" for name, each in value.items())
    else:
        yield from value if isinstance(value, list) and is_list else [value]


def _text(value: Any) -> str:
    if isinstance(value, bool | list | dict):
        raise ValueError(f"it must be text, a number or a date, got {shown(value)}")
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _converted(action: argparse.Action, value: Any, folder: Path) -> Any:
    if action.type in (int, float):
        if isinstance(value, bool) or not isinstance(value, int | action.type):
            kind = "a whole number" if action.type is int else "a number"
            raise ValueError(f"it must be {kind}, got {shown(value)}")
        return value
    text = _text(value)
    if action.dest in (*_PATHS, *_PATHS_OR_NOT, "start", "unit", "method") and isinstance(
        value, int | float
    ):
        raise ValueError(f"it must be text in quotes, got {shown(value)}")
    if action.dest in _PATHS or (action.dest in _PATHS_OR_NOT and TABLE_FILE.search(text)):
        return str(folder / text)
    try:
        return action.type(text) if callable(action.type) else text
    except argparse.ArgumentTypeError as error:
        raise ValueError(str(error)) from None
