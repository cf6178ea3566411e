"""Matches a table of setups with the orders, and says what is missing or unused."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from ..._base.checks import unknown
from ..._core.base.types import Flags, Floats
from ..._data.origin import MOST_LABELS as MOST_REMEMBERED
from ..._data.origin import Changeover
from ..._words.vocabulary import alike, key, listed
from ..known_setups import ANY
from ..settings import Settings, some
from .grid import Table
from .machines import known_machines, machines_in
from .roles import Roles
from .setup_times import SetupTimes
from .setups import Setups, is_initial

MOST_LABELS = 10_000
MOST_CHANGES = 1_000_000  # that the problems of all machines remember together
_STRANGERS = "\0", "\0\0"  # two labels that no table has


def _owners(setups: Setups, roles: Roles, settings: Settings) -> list[list[str]] | None:
    """By row of the setups: its machines, with "" for all."""
    if setups.machines is None:
        return None
    known = known_machines(roles)
    listings = {text: machines_in(text, known) for text in dict.fromkeys(setups.machines)}
    named = {alike(x): x for listing in listings.values() for x in listing if x}
    if not known:
        if len(named) > 1:
            text = f"setups are for the machines {some(named.values())}, but the orders name none"
            changes = list(zip(setups.before, setups.after, strict=True))
            if len(set(zip(changes, setups.times.tolist(), strict=True))) > len(set(changes)):
                raise ValueError(f"the {text}. Give them a machine column, or keep one's rows")
            settings.doubts.append(f"The {text}, so all rows are used. Keep one machine's rows.")
        return None
    if strange := [text for name, text in named.items() if name not in known]:
        misspelt = not known <= named.keys()  # perhaps, since some machine has no rows of its own
        (settings.doubts if misspelt else settings.notes).append(
            f"The setups for {some(strange)} are not used: no order is on it."
        )
    spelt = {text: [alike(x or "") for x in listing] for text, listing in listings.items()}
    return list(map(spelt.__getitem__, setups.machines))


class Changeovers:
    """`table` has every order, the finished ones too. `live` are the indices of the others."""

    def __init__(
        self, setups: Setups, table: Table, roles: Roles, live: Iterable[int], settings: Settings
    ) -> None:
        self._settings, self._roles = settings, roles
        self._is_inherited = "the setups" in settings.inherited
        self._spelling: dict[str, str] = {}
        for label in dict.fromkeys((*setups.after, *setups.before)):
            self._spelling.setdefault(alike(label), label)
        # Two spellings are two labels only where they are the columns, or the targets, of both.
        self._exact = (
            set(setups.after) if not setups.listed else set(setups.after) & set(setups.before)
        )
        before, after = (list(map(self._spelt, each)) for each in setups[:2])
        self._named = {*before} | {*after} if setups.listed else {*before} & {*after}
        own = {
            alike(text)
            for role in ("family", "names")
            if role in roles
            for text in roles[role].distinct
        }
        wild = {
            x
            for x in {*before, *after}
            if (key(x) in listed("words", "any") if setups.listed else x == "*")
            and alike(x) not in own
        }
        self._setups, self._wild = setups._replace(before=before, after=after), wild
        self._times = SetupTimes(self._setups, wild, _owners(setups, roles, settings))
        self._after_blank = {
            b for a, b in zip(before, after, strict=True) if not a and setups.listed
        }
        self._all_set_up = True  # every machine so far, by `after`
        self.uses_start_row = False  # for some machine so far
        self._live, self._machines = list(live), max(len(known_machines(roles)), 1)
        known = [roles[role] for role in ("family", "names") if role in roles]
        others = [each for each in table.columns if each not in roles.values()]
        candidates = known + [each for each in others if not self._share_unknown(each.texts)]
        if all(self._share_unknown(each.texts) == 1 for each in candidates):  # some new labels
            candidates[:0] = [x for x in others if self._named & set(map(self._spelt, x.distinct))]
        if not candidates:
            raise ValueError(
                "the orders have neither job names nor families for setups to refer to"
            )
        self.column = min(candidates, key=lambda each: self._share_unknown(each.texts))
        self.kind = "jobs" if self.column is roles.get("names") else "families"
        if self.column not in known:
            settings.notes.append(f"The setups are between the values of {self.column.heading!r}.")
        self._after: dict[str | None, str] = {}  # by machine, or None for all
        for name in settings.use("after"):
            for machine, label in self._set_up_for(name).items():
                if (old := self._after.get(machine, label)) != label:
                    settings.doubts.append(
                        f"A machine cannot be set up for both {old!r} and {label!r}: the last "
                        "counts. A family holds for all machines, and a job for its own."
                    )
                self._after[machine] = label

    @cached_property
    def _sources(self) -> set[str]:
        """The labels that the machine can be set up for."""
        sources = set(self._setups.before)
        if sources & self._wild:
            sources |= self._named | set(map(self._spelt, self.column.distinct))
        return sources

    def is_told(self, machine: str | None) -> bool:
        """Whether it is known what the machine is set up for."""
        return not self._after.keys().isdisjoint({None, machine and alike(machine)})

    def set_up(self, machine: str | None, label: str) -> bool:
        """False if there are no setups from that label."""
        known = self._spelt(label) in self._sources or not self._wild.isdisjoint(self._sources)
        if known:
            self._after[machine and alike(machine)] = self._spelt(label)
        return known

    def whole_table(self, labels: list[str], machine: str | None) -> dict[Changeover, float]:
        """One machine's setups, if they have labels that its orders lack today."""
        used, known = dict.fromkeys(map(self._spelt, labels)), self._labels
        names = (
            [*used, *(x for x in known if x not in used)] if len(known) <= MOST_REMEMBERED else []
        )
        too_many = len(names) > MOST_REMEMBERED or self._machines * len(names) ** 2 > MOST_CHANGES
        if too_many or not names or (len(names) == len(used) and not self._wild):
            return {}
        place = {label: k for k, label in enumerate((*names, *_STRANGERS))}
        matrix = self._times.matrix(place, self._start(machine), alike(machine or ""))
        matrix[-3, -2] = matrix[-3, -1]  # from one stranger to the other
        sources, targets = [*names, ANY, None], [*names, ANY]
        rows = np.delete(matrix, -2, axis=0)[:, :-1].tolist()
        return {
            (source, target): time if time == time else 0.0
            for source, row in zip(sources, rows, strict=True)
            for target, time in zip(targets, row, strict=True)
            if time == time or source == target != ANY
        }

    @cached_property
    def _label_count(self) -> int:
        """Of the open orders, on all machines."""
        texts = {self.column.texts[index] for index in self._live}
        return len(set(map(self._spelt, texts)))

    @cached_property
    def _labels(self) -> list[str]:
        targets = set(self._setups.after)
        every = dict.fromkeys((*self._setups.after, *self._setups.before))
        return [x for x in every if x not in self._wild and (x in targets or not is_initial(x))]

    def _start(self, machine: str | None) -> str | None:
        return self._after.get(machine and alike(machine), self._after.get(None))

    def _spelt(self, label: str) -> str:
        return label if label in self._exact else self._spelling.get(alike(label), label)

    def _share_unknown(self, texts: list[str]) -> float:
        labels = set(map(self._spelt, {texts[index] for index in self._live}))
        return len(labels - self._named) / max(len(labels), 1)

    def _set_up_for(self, name: str) -> dict[str | None, str]:
        """The label, by machine where a job tells that. The name may be MACHINE=NAME."""
        machine = self._roles.get("machine")
        lead, sign, rest = (each.strip() for each in name.partition("="))
        if sign and alike(lead) in known_machines(self._roles):
            return {alike(lead): next(iter(self._label_of(rest).values()))}
        if "" in (found := self._label_of(name)):
            example = f"{machine.distinct[0] if machine else ''}={name}"
            raise ValueError(
                f"after: nothing says on which machine {name!r} ran. Name that in the manner of "
                f"{self._settings.flag('after', example)}"
            )
        return found

    def _label_of(self, name: str) -> dict[str | None, str]:
        names, machine = self._roles.get("names"), self._roles.get("machine")
        found: dict[str | None, str] = {}
        for index, each in enumerate(names.texts if names else ()):
            if alike(each) == alike(name) and self.column.texts[index]:
                place = alike(machine.texts[index]) if machine and machine.distinct else None
                found.setdefault(place, self._spelt(self.column.texts[index]))
        if found:
            return found
        if self._spelt(name) not in self._sources:
            valid = dict.fromkeys([*self._setups.before, *(names.texts if names else ())])
            raise ValueError("after: " + unknown("job or family", name, valid, listed=False))
        return {None: self._spelt(name)}

    def labels(self, rows: Iterable[int]) -> list[str]:
        """Of the orders with these indices."""
        labels = []
        for index in rows:
            if not self.column.texts[index] and self.kind == "families":
                raise self.column.error(index, "")
            labels.append(self.column.texts[index])
        return labels

    def arguments(self, labels: list[str], machine: str | None) -> dict[str, Any]:
        """Those of `Problem`, for one machine's orders."""
        spelt = {label: self._spelt(label) for label in dict.fromkeys(labels)}
        place = {label: k for k, label in enumerate(dict.fromkeys(spelt.values()))}
        self._check(list(map(spelt.__getitem__, labels)), place)
        start = self._start(machine)
        matrix = self._times.matrix(place, start, alike(machine or ""))
        self._describe(matrix, list(place), start, machine)
        self._all_set_up &= start is not None
        times = np.where(np.isnan(matrix), 0.0, matrix)
        found = {"setup": times[:-1]}
        if not np.isnan(matrix[-1]).all():
            found["initial_setup"] = times[-1]
            self.uses_start_row |= start is None and bool(found["initial_setup"].any())
        if self.kind == "families":
            found["family"] = np.array([place[spelt[label]] for label in labels], int)
        return found

    def _check(self, labels: list[str], place: dict[str, int]) -> None:
        where = "" if self._setups.listed else ", in both a row and a column"
        if self._is_inherited:
            where = f". Give setups that do with {self._settings.flag('setups', 'FILE')}"
        for label in place:
            if label not in self._named and not self._wild:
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

    def _describe(
        self, matrix: Floats, labels: list[str], start: str | None, machine: str | None
    ) -> None:
        settings = self._settings
        missing = np.isnan(matrix) & ~np.eye(len(labels) + 1, len(labels), dtype=bool)
        missing[-1] &= np.array([start not in (None, label) for label in labels], bool)
        settings.notes.append(f"Setups are between {self._label_count} {self.kind}.")
        if start is not None:
            settings.notes.append(f"{machine or 'The machine'} is set up for {start!r}.")
        elif self._after and np.isnan(matrix[-1]).all():
            settings.notes.append(f"Nothing says what {machine} is set up for.")
        self._describe_forbidden(np.isinf(matrix), [*labels, start or "start"], machine)
        if any(missing[:-1, k].any() for k, x in enumerate(labels) if x in self._after_blank):
            raise ValueError(
                "an empty 'from' may mean any other label, or the machine's start. Write * or start"
            )
        if missing.any():
            source, target = ([*labels, start][index] for index in np.argwhere(missing)[0])
            settings.doubts.append(
                f"{missing.sum()} setups are not given and count as 0, such as {source!r} to "
                f"{target!r}{f' on {machine}' * bool(machine)}. List them, with 0 if that is right."
            )

    def _describe_forbidden(self, never: Flags, labels: list[str], machine: str | None) -> None:
        if never.any():
            source, target = (labels[index] for index in np.argwhere(never)[0])
            self._settings.notes.append(
                f"{never.sum()} change(s) are forbidden{f' on {machine}' if machine else ''}, such "
                f"as {source!r} to {target!r}."
            )
        alone = [labels[index] for index in np.flatnonzero(never.diagonal())]
        if alone and self.kind == "families" and not self._setups.listed:
            self._settings.doubts.append(
                f"No two orders of {some(alone)} may follow each other, since the setups say no "
                "from that family to itself. If that means no setup, write 0."
            )

    def report_unused(self) -> None:
        """The labels that no order has. Follows on every machine's `arguments`."""
        settings, targets = self._settings, set(self._setups.after)
        used = set(map(self._spelt, {self.column.texts[index] for index in self._live}))
        used |= self._wild | set(self._after.values())
        labels = dict.fromkeys((*self._setups.before, *self._setups.after))
        unused = [x for x in labels if x not in used and not is_initial(x)]
        is_settled = self._all_set_up or self._is_inherited or settings.is_plan
        if strays := [x for x in unused if x not in targets and not is_settled]:
            settings.doubts.append(
                f"The setups from {some(strays)} are not used. If that is how the machine stands "
                f"now, use {settings.flag('after', strays[0])}."
            )
        if others := set(unused).difference(strays):
            settings.notes.append(f"No order has {some(sorted(others))} of the setups.")
