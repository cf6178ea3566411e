"""Tables that we wrote ourselves, and that come back as the next day's orders."""

from ..._base.clock import moment
from ..._data.columns import START_COLUMN, UNIT_COLUMN
from ..cells.column import Column, text_of
from ..settings import Settings
from ..words.vocabulary import key
from .grid import Table
from .roles import Roles

_INPUTS = {
    "job": "names", "duration": "p", "weight": "w", "due": "d", "release": "release",
    "earlinessweight": "earliness_weight",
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
