"""The keywords of `read` that a plan keeps, so that they hold for the next day's list too."""

from collections.abc import Mapping
from datetime import timedelta
from typing import Any

from .._base.checks import shown
from .._data.fields import FIELDS, JOB, LENGTH
from .settings import FOR_ALL_JOBS, HEADINGS_OF, OF_THE_FILE, Settings

# The other costs, the hours and the setups are kept as fields of the problem.
KEPT = (
    *OF_THE_FILE, "unit", "done", "carry", "hidden", "machine",
    *(name for name in FOR_ALL_JOBS if FIELDS[name].scope is JOB),
)  # fmt: skip


def checked_options(saved: Any) -> dict[str, Any]:
    """Those that a file holds. It may have been edited, or written by a later release."""
    if not isinstance(saved, Mapping):
        raise ValueError(f"the plan's settings must be an object, got {shown(saved)}")
    try:
        given = Settings.of({name: saved[name] for name in KEPT if name in saved}).given
        texts = [given.get("sheet"), given.get("charset"), *given.get("columns", {}).values()]
        headings = dict(saved.get(HEADINGS_OF, {}))
        for each in (x for x in (*texts, *headings.values()) if not isinstance(x, str | None)):
            raise TypeError(f"{shown(each)} must be text")
    except (TypeError, ValueError) as error:
        raise ValueError(f"the plan's settings are damaged: {error}") from None
    return given | ({HEADINGS_OF: headings} if headings else {})


def lend(options: Mapping[str, Any], settings: Settings) -> None:
    """Those of the previous plan."""
    settings.kept = checked_options(options)
    for name in (each for each in KEPT if each in settings.kept):
        settings.borrow(name, settings.kept[name])


def options_to_keep(headings: Mapping[str, str], settings: Settings) -> dict[str, Any]:
    """What has been passed on, and what is given now. `headings` are those of the roles."""
    kept = dict(settings.kept)
    for name in (each for each in KEPT if each in settings.given):
        value = settings.given[name]
        if settings.is_plan and name in OF_THE_FILE:
            continue
        if isinstance(value, Mapping):
            old = (
                {**kept.get(name, {})}
                if name == "priorities"
                else dict(settings.lent.get(name, {}))
            )
            value = old | {
                str(x): y if isinstance(y, float | None) else str(y) for x, y in value.items()
            }
        elif name in ("done", "carry"):
            value = list(dict.fromkeys([*kept.get(name, ()), *value]))
        elif isinstance(value, timedelta):
            value = f"{value.total_seconds():.3f} s"
        elif name in FIELDS and FIELDS[name].kind is LENGTH and not isinstance(value, str):
            value = f"{value:f} {settings.unit}" if settings.unit else value
        kept[name] = value
    if not settings.is_plan or HEADINGS_OF not in kept:
        kept[HEADINGS_OF] = dict(headings)
    return kept
