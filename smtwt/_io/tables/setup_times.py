"""Looks up one machine's setups, in time that does not grow with the other machines' rows."""

from collections.abc import Container
from itertools import product, repeat
from typing import NamedTuple

import numpy as np

from ..._core.base.types import Floats
from .setups import Setups, is_initial


class _Entry(NamedTuple):
    number: int  # in the table
    source: str | None  # None: every other label
    target: str | None
    time: float
    owner: str  # the machine, or "" for all


class SetupTimes:
    def __init__(
        self, setups: Setups, wild: Container[str], owners: list[list[str]] | None
    ) -> None:
        """`wild` are the labels that stand for every other, and `owners` each row's machines."""
        self._initial = list(filter(is_initial, dict.fromkeys(setups.before)))
        self._entries: dict[tuple[str, str | None], list[_Entry]] = {}  # by owner and source
        sources, targets = ([None if x in wild else x for x in each] for each in setups[:2])
        rows = zip(sources, targets, setups.times.tolist(), owners or repeat([""]), strict=False)
        for number, (source, target, time, machines) in enumerate(rows):
            for owner in machines:
                entry = _Entry(number, source, target, time, owner)
                self._entries.setdefault((owner, source), []).append(entry)

    def matrix(self, place: dict[str, int], start: str | None, machine: str) -> Floats:
        """With a last row for the initial setups, and NaN where no time is given."""
        rows: dict[str | None, list[int]] = {label: [row] for label, row in place.items()}
        for label in [x for x in self._initial if x not in place] if start is None else [start]:
            rows.setdefault(label, []).append(-1)
        rows[None] = [*place.values(), *[-1] * (start is not None)]
        matrix = np.full((len(place) + 1, len(place)), np.nan)
        defaults: dict[tuple[str | None, str | None, str], _Entry] = {}
        for owner in dict.fromkeys(("", machine)):  # so that its own rows go before those for all
            own = np.full_like(matrix, np.nan) if owner else matrix
            for entry in (x for source in rows for x in self._entries.get((owner, source), ())):
                if entry.source is None or entry.target is None:
                    first = defaults.setdefault((entry.source, entry.target, owner), entry)
                    _agree(first.time, entry)
                elif entry.target in place:
                    for row in rows[entry.source]:
                        _agree(own[row, column := place[entry.target]], entry)
                        own[row, column] = matrix[row, column] = entry.time
        labels = [*place, start]
        for entry in sorted(defaults.values(), key=_generality):
            targets = place if entry.target is None else place.keys() & {entry.target}
            for row, target in product(rows[entry.source], targets):
                if labels[row] != target and np.isnan(matrix[row, place[target]]):
                    matrix[row, place[target]] = entry.time
        return matrix


def _generality(entry: _Entry) -> tuple[int, bool, int]:
    return (entry.source, entry.target).count(None), not entry.owner, entry.number


def _agree(time: float, entry: _Entry) -> None:
    if time != entry.time and not np.isnan(time):
        source, target = ("*" if x is None else x for x in (entry.source, entry.target))
        raise ValueError(
            f"the setup from {source!r} to {target!r} is given twice"
            + f" for {entry.owner!r}" * bool(entry.owner)
        )
