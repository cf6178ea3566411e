"""Matches a table of setups with the orders, and makes each machine's matrix."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from itertools import repeat
from typing import Any

import numpy as np

from ..._base.checks import unknown
from ..settings import Settings, some
from ..words.vocabulary import key, listed
from .grid import Table
from .roles import Roles
from .setups import Setups, is_initial

MOST_LABELS = 10_000


def alike(label: str) -> str:
    """The same for labels that differ only in case, spacing or Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())


class Changeovers:
    """`table` has every order, the finished ones too. `live` are the indices of the others."""

    def __init__(
        self, setups: Setups, table: Table, roles: Roles, live: Iterable[int], settings: Settings
    ) -> None:
        self._settings, self._roles = settings, roles
        self._spelling: dict[str, str] = {}
        for label in dict.fromkeys((*setups.after, *setups.before)):
            self._spelling.setdefault(alike(label), label)
        # Two spellings are two labels only where they are the columns, or the targets, of both.
        self._exact = (
            set(setups.after) if not setups.listed else set(setups.after) & set(setups.before)
        )
        before, after = (list(map(self._spelt, each)) for each in setups[:2])
        self._setups = setups._replace(before=before, after=after)
        self._named = {*before} | {*after} if setups.listed else {*before} & {*after}
        own = {
            alike(text)
            for role in ("family", "names")
            if role in roles
            for text in roles[role].distinct
        }
        wild = {
            x
            for x in self._named
            if key(x) in listed("words", "any") and alike(x) not in own and setups.listed
        }
        self._wild = wild
        self._defaults = [  # with None for every label, and the most particular first
            (None if a in wild else a, None if b in wild else b, time)
            for a, b, time in zip(before, after, setups.times.tolist(), strict=True)
            if a in wild or b in wild
        ]
        self._defaults.sort(key=lambda each: each.count(None))
        self._live = list(live)
        known = [roles[role] for role in ("family", "names") if role in roles]
        others = [each for each in table.columns if each not in roles.values()]
        candidates = known + [each for each in others if not self._share_unknown(each.texts)]
        if not candidates:
            raise ValueError(
                "the orders have neither job names nor families for setups to refer to"
            )
        self.column = min(candidates, key=lambda each: self._share_unknown(each.texts))
        self.kind = "jobs" if self.column is roles.get("names") else "families"
        if self.column not in known:
            settings.notes.append(f"The setups are between the values of {self.column.heading!r}.")
        self._after = dict(map(self._set_up_for, settings.use("after")))

    def _spelt(self, label: str) -> str:
        return label if label in self._exact else self._spelling.get(alike(label), label)

    def _share_unknown(self, texts: list[str]) -> float:
        labels = set(map(self._spelt, {texts[index] for index in self._live}))
        return len(labels - self._named) / max(len(labels), 1)

    def _set_up_for(self, name: str) -> tuple[str | None, str]:
        """The machine, if a job tells it, and the label that it is set up for."""
        names, machine = self._roles.get("names"), self._roles.get("machine")
        for index, each in enumerate(names.texts if names else ()):
            if alike(each) == alike(name) and self.column.texts[index]:
                place = alike(machine.texts[index]) if machine else None
                return place, self._spelt(self.column.texts[index])
        if self._spelt(name) not in self._setups.before:
            valid = dict.fromkeys([*self._setups.before, *(names.texts if names else ())])
            raise ValueError("after: " + unknown("job or family", name, valid, listed=False))
        return None, self._spelt(name)

    def arguments(self, rows: Iterable[int], machine: str | None) -> dict[str, Any]:
        """Those of `Problem`, for the orders with these indices."""
        labels = []
        for index in rows:
            if not self.column.texts[index] and self.kind == "families":
                raise self.column.error(index, "")
            labels.append(self.column.texts[index])
        spelt = {label: self._spelt(label) for label in dict.fromkeys(labels)}
        place = {label: k for k, label in enumerate(dict.fromkeys(spelt.values()))}
        self._check(list(map(spelt.__getitem__, labels)), place)
        start = self._after.get(machine and alike(machine), self._after.get(None))
        matrix = self._matrix(place, start, machine)
        found = {"setup": np.nan_to_num(matrix[:-1])}
        if not np.isnan(matrix[-1]).all():
            found["initial_setup"] = np.nan_to_num(matrix[-1])
        if self.kind == "families":
            found["family"] = np.array([place[spelt[label]] for label in labels], int)
        return found

    def _check(self, labels: list[str], place: dict[str, int]) -> None:
        where = "" if self._setups.listed else ", in both a row and a column"
        for label in place:
            if label not in self._named and not self._defaults:
                raise ValueError(
                    f"the setups do not mention {label!r}, one of the {self.kind}{where}"
                )
        if self.kind == "jobs" and len(place) < len(labels):
            twice = Counter(labels).most_common(1)[0][0]
            raise ValueError(f"setups are between jobs, but two jobs are named {twice!r}")
        if len(place) > MOST_LABELS:
            raise ValueError(
                f"setups between {len(place)} {self.kind} are past the limit of {MOST_LABELS}"
            )

    def _matrix(self, place: dict[str, int], start: str | None, machine: str | None) -> Any:
        """With a last row for the initial setups, and NaN where no time is given."""
        setups, settings = self._setups, self._settings
        matrix, unused = np.full((len(place) + 1, len(place)), np.nan), dict[str, None]()
        rows = {label: [place[label]] if label in place else [] for label in set(setups.before)}
        for label, targets in rows.items():
            if label == start or (start is None and not targets and is_initial(label)):
                targets.append(-1)
        owners = setups.machines if setups.machines and machine else repeat("")
        entries = zip(setups.before, setups.after, setups.times.tolist(), owners, strict=False)
        for source, target, time, owner in entries:
            if (owner and alike(owner) != alike(machine or "")) or self._wild & {source, target}:
                continue
            if not rows[source] or target not in place:
                unused[target if rows[source] else source] = None
            for row in rows[source] if target in place else ():
                if matrix[row, place[target]] != time and not np.isnan(matrix[row, place[target]]):
                    raise ValueError(f"the setup from {source!r} to {target!r} is given twice")
                matrix[row, place[target]] = time
        for one, other, time in self._defaults:
            sources = list(place.values()) if one is None else rows.get(one, [])
            for row in sources:
                for column in place.values() if other is None else [place.get(other, row)]:
                    if row != column and np.isnan(matrix[row, column]):
                        matrix[row, column] = time
        labels = [*place, start]
        missing = np.isnan(matrix) & ~np.eye(len(place) + 1, len(place), dtype=bool)
        missing[-1] &= np.array([start not in (None, label) for label in place], bool)
        settings.notes.append(f"Setups are between {len(place)} {self.kind}.")
        if start is not None:
            settings.notes.append(f"{machine or 'The machine'} is set up for {start!r}.")
        if missing.any():
            source, target = (labels[index] for index in np.argwhere(missing)[0])
            settings.doubts.append(
                f"{missing.sum()} setups are not given and count as 0, such as {source!r} to "
                f"{target!r}. List them, with 0 if that is right."
            )
        strays = [
            x for x in unused if x not in setups.after and not is_initial(x) and start is None
        ]
        if strays:
            settings.doubts.append(
                f"The setups from {some(strays)} are not used. If that is how the machine stands "
                f"now, use {settings.flag('after', strays[0])}."
            )
        if others := [x for x in unused if x not in strays and not is_initial(x)]:
            settings.notes.append(f"No order has {some(sorted(others))} of the setups.")
        return matrix
