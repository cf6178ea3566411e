"""Tables that we wrote ourselves, and that come back as the next day's orders."""

from ..._base.clock import moment
from ..._data.columns import SHOP_COLUMNS, START_COLUMN, UNIT_COLUMN, UNSAID
from ..cells.column import Column, text_of
from ..cells.numbers import numbers_in
from ..settings import Settings
from ..words.vocabulary import key
from .changeovers import alike
from .grid import Table
from .roles import Roles

_INPUTS = {
    "job": "names", "duration": "p", "weight": "w", "due": "d", "release": "release",
    "earlinessweight": "earliness_weight", "harddeadline": "hard_deadline",
    "fixedstart": "fixed_start", "predecessors": "predecessors", "latepenalty": "flat_penalty",
    "pausable": "pausable",
}  # fmt: skip
_RESULTS = "start", "end", "tardiness", "earliness", "cost"


class Written:
    """Takes the old results out of a plan. For any other table, `pinned` stays empty."""

    def __init__(self, table: Table, settings: Settings) -> None:
        self.pinned: Roles = {}
        self.had_setups = self.gave_start = False
        own: dict[str, Column] = {}
        for column in table.columns:
            own.setdefault(key(column.heading), column)
        stale = [own[name] for name in _RESULTS if name in own]
        if own.keys() >= {*_RESULTS, "job", "duration", "weight", "due"} - {"earliness"}:
            self.pinned = {role: own[name] for name, role in _INPUTS.items() if name in own}
            setup = own.get("setup")
            if setup and table.columns.index(setup) == table.columns.index(own["duration"]) + 1:
                stale.append(setup)
                self.had_setups = any(text_of(cell) not in ("", "0") for cell in setup.cells)
            if "paused" in own and any(key(each) in own for each in SHOP_COLUMNS.values()):
                stale.append(own["paused"])
            settings.notes.append("This is a plan, whose old times and costs are replaced.")
        else:
            stale = []
        if recorded := own.get(key(START_COLUMN)):
            try:
                starts = {
                    moment(START_COLUMN, cell) for cell in set(filter(text_of, recorded.cells))
                }
            except (TypeError, ValueError):
                starts = set()
            if len(starts) == 1 and key(UNIT_COLUMN) in own:
                stale.append(recorded)
                self.gave_start, settings.start = not settings.start, settings.start or starts.pop()
        for name, heading in SHOP_COLUMNS.items():
            if key(heading) in own:
                stale.append(own[key(heading)])
                _recall(name, own[key(heading)], own.get("machine"), settings)
        table.columns = [each for each in table.columns if each not in stale]

    def report(self, has_setups: bool, has_finished: bool, settings: Settings) -> None:
        if self.had_setups and not has_setups:
            settings.doubts.append(
                "This plan was made with setups, which its table does not hold, so they now count "
                f"as 0. Give them again with {settings.flag('setups', 'FILE')}."
            )
        if self.gave_start:
            (settings.doubts if has_finished else settings.notes).append(
                f"The start is the file's own, {settings.start}. For another, use "
                f"{settings.flag('start', 'now')} or a date and time."
            )


def _recall(name: str, column: Column, machines: Column | None, settings: Settings) -> None:
    """Take up a column with one value for the whole plan, or of a calendar for each machine."""
    dated = name in ("shifts", "closed", "lateness")
    owners = machines.texts if machines and dated else [""] * len(column.texts)
    pairs = {(owner, text) for owner, text in zip(owners, column.texts, strict=True) if text}
    if UNSAID in column.distinct or len(dict(pairs)) < len(pairs):
        if getattr(settings, name) is None or name == "closed":
            settings.doubts.append(
                f"{column.heading!r} is not used, since it "
                + ("lacks its value" if UNSAID in column.distinct else "differs from row to row")
                + f". Read the plan's .json, or use {settings.flag(name, '...')}."
            )
    elif dated:
        for owner, text in pairs:
            own = settings.calendars.setdefault(alike(owner) or None, {})
            own[name] = [text] if name == "closed" else text
    elif pairs and getattr(settings, name) is None:
        first = column.texts.index(column.distinct[0])
        value = numbers_in(column, "," if "," in column.distinct[0] else ".").values[first]
        if not value >= 0:
            raise column.error(first, "must be a number of at least 0")
        setattr(settings, name, float(value))
