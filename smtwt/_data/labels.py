"""Lines up labelled arguments, such as dicts and pandas objects, with the jobs."""

from collections.abc import Iterable, Mapping, Sized
from enum import Enum
from typing import Any

import numpy as np

from .._base.arrays import items
from .._base.checks import is_number, shown
from .._base.doubts import warn
from .fields import FIRST, JOB, fields
from .origin import MOST_LABELS, Changeover

Labels = list[Any]

_PER_JOB = sorted(fields(scope=JOB), key="names".__eq__)  # the names lead only if nothing else does
_IF_LEFT_OUT = {  # of a dict
    name: field.if_left_out
    for name, field in (fields(scope=JOB) | fields(scope=FIRST)).items()
    if field.optional
}


def labels_of(values: Any) -> Labels | None:
    if isinstance(values, Mapping):
        return list(values)
    return values.index.tolist() if hasattr(values, "iloc") and values.ndim == 1 else None


class _Jobs:
    """The jobs' labels: those of the leading argument, and their names."""

    def __init__(self, arguments: dict[str, Any]) -> None:
        whole = (
            x
            for x in _PER_JOB
            if x not in _IF_LEFT_OUT or not isinstance(arguments.get(x), Mapping)
        )
        self.leader = next((x for x in whole if labels_of(arguments.get(x)) is not None), "")
        self.labels, self.names, self._arguments = (
            labels_of(arguments.get(self.leader)),
            None,
            arguments,
        )
        keyed = isinstance(arguments.get(self.leader), Mapping)
        if "names" in arguments:
            plain = labels_of(arguments["names"]) is None
            names = arguments["names"] = items("names", self.by_label("names", arguments["names"]))
            self.names = names.tolist() if names.ndim == 1 else None
            if self.labels is None or (
                _same_set(self.names, self.labels) and (keyed or (plain and self._follows_p()))
            ):
                if self.labels and not keyed and self.labels != self.names:
                    warn(
                        f"{self.leader} is lined up by label with names, which are in another "
                        "order, while p is read by position. Give p labels too, or none to "
                        f"{self.leader}."
                    )
                self.leader, self.labels = "names", self.names
            elif (
                self.names != self.labels
                and _same_set(self.names, self.labels)
                and _are_words(self.labels)
            ):
                warn(
                    f"names has the labels of {self.leader} in another order, and renames its jobs."
                )
        elif self.labels and (_are_words(self.labels) or (keyed and not _count(self.labels))):
            arguments["names"] = self.labels

    def _follows_p(self) -> bool:
        """Whether the leading argument is not p, and has more than a frame's row numbers."""
        labels = self.labels or []
        return self.leader != "p" and set(labels) != set(range(len(labels)))

    def matching(self, labels: Iterable[Any]) -> tuple[Labels | None, str]:
        """The jobs' labels, or their names if these are more like the given ones."""
        given = set(labels)
        if self.names and len(given.intersection(self.names)) > len(
            given.intersection(self.labels or ())
        ):
            return self.names, "names"
        return self.labels, self.leader

    def positions(self) -> Labels:
        given = (x for x in map(self._arguments.__getitem__, "pwd") if getattr(x, "ndim", 1))
        return list(range(max((len(x) for x in given if isinstance(x, Sized)), default=1)))

    def by_label(self, name: str, values: Any) -> Any:
        if (labels := labels_of(values)) is None:
            return values
        wanted, leader = self.matching(labels)
        if wanted is None and not isinstance(values, Mapping):
            return values
        return _by_label(name, values, wanted or self.positions(), leader or "the jobs")


def align(arguments: dict[str, Any]) -> Labels | None:
    """Put the arguments of `Problem` in the jobs' order. Returns the families' labels, by job."""
    jobs = _Jobs(arguments)
    for name in _PER_JOB[:-1]:
        if name in arguments:
            arguments[name] = jobs.by_label(name, arguments[name])
    if isinstance(extra := arguments.get("extra"), Mapping):
        arguments["extra"] = {x: jobs.by_label(f"extra[{x!r}]", each) for x, each in extra.items()}
    if "precedences" in arguments and jobs.labels and not _are_words(jobs.labels):
        arguments["precedences"] = _by_index(arguments["precedences"], jobs.labels, jobs.leader)
    costs = arguments.get("setup_cost", 0)
    setup: Any = arguments.get("setup")
    if not isinstance(costs, Mapping) and not items("setup_cost", costs).ndim:
        return _align_setups(jobs, arguments)
    if not hasattr(costs, "iloc") and hasattr(setup, "iloc") and np.shape(costs) == setup.shape:
        costs = type(setup)(costs, setup.index, setup.columns)
    beside = {**arguments, "setup": costs}  # the costs line up as the setups would in their place
    families = _align_setups(jobs, beside, "setup_cost")
    arguments["setup_cost"] = beside.pop("setup")
    if setup is None:
        arguments.update({x: beside[x] for x in ("family", "initial_setup") if x in beside})
    elif _align_setups(jobs, arguments) != families:
        raise TypeError("setup and setup_cost must both have the families' labels, or neither")
    return families


def _by_index(pairs: Any, labels: Labels, leader: str) -> Any:
    """Pairs of whole numbers are positions, unless they can only be labels."""
    if _count(labels) or not all(map(is_number, pairs.flat)) or not set(pairs.flat) <= set(labels):
        return pairs
    if pairs.size and pairs.min() >= 0 and pairs.max() < len(labels):
        warn(
            f"precedences are read as positions, and not as the labels of {leader}. Give names "
            "as text, and then pairs of text name jobs while numbers stay positions."
        )
        return pairs
    place = {label: index for index, label in enumerate(labels)}
    return [(place[a], place[b]) for a, b in pairs.tolist()] if len(place) == len(labels) else pairs


def _align_setups(jobs: _Jobs, arguments: dict[str, Any], name: str = "setup") -> Labels | None:
    """`name` is what messages call the matrix."""
    setup: Any = arguments.get("setup")
    if hasattr(setup, "iloc"):
        arguments["setup"] = _tidied(setup)
    elif hasattr(setup, "iter_rows") and setup.height == setup.width:  # polars has no index
        labels = items("family", arguments.get("family", jobs.names or jobs.labels or [])).ravel()
        if len(labels) and all(label in setup.columns for label in labels.tolist()):
            arguments["setup"] = dict(zip(setup.columns, setup.rows(named=True), strict=True))
    if "family" in arguments:
        return _align_families(arguments, name)
    if (known := _setup_labels(name, arguments.get("setup"))) is not None:
        wanted, leader = jobs.matching(known)
        if wanted is None and isinstance(arguments["setup"], Mapping):
            wanted = jobs.positions()
        _align_matrix(arguments, name, wanted, f"the labels of {leader or 'the jobs'}")
    if "initial_setup" in arguments:
        arguments["initial_setup"] = jobs.by_label("initial_setup", arguments["initial_setup"])
    return None


def _are_words(labels: Labels) -> bool:
    return all(isinstance(label, str) for label in labels)


def _count(labels: Labels) -> bool:
    """Whether they are 0, 1, 2 and so on."""
    return labels == list(range(len(labels)))


def _same_set(one: Labels | None, other: Labels) -> bool:
    try:
        return (
            one is not None and len(one) == len(set(one)) == len(other) and set(one) == set(other)
        )
    except TypeError:  # unhashable
        return False


def _places(name: str, labels: Labels, wanted: Labels, leader: str) -> list[int] | None:
    """Where each wanted label is, or None to read by position."""
    if labels == wanted:
        return None
    place = {label: index for index, label in enumerate(labels)}
    if len(place) == len(labels) and place.keys() >= set(wanted):
        if _count(labels) and len(labels) == len(wanted) and leader != "the families":
            warn(
                f"{name} has the default index, and is lined up by label with {leader}, which is "
                "in another order. To read it by position, pass a plain array."
            )
        return [place[label] for label in wanted]
    if len(labels) == len(wanted) and not place.keys().isdisjoint(wanted):
        warn(
            f"The labels of {name} match those of {leader} only in part, or repeat, so it is read "
            "by position. Give both the same index, or pass plain arrays."
        )
    return None


def _by_label(name: str, values: Any, wanted: Labels, leader: str) -> Any:
    if not isinstance(values, Mapping):
        if len(values) == len(wanted):
            places = _places(name, values.index.tolist(), wanted, leader)
            return values if places is None else values.iloc[places]
        if not values.index.is_unique or values.index.isin(wanted).sum() < min(
            len(values), len(wanted)
        ):
            return values  # whose length is then refused
        values = values.to_dict()
    if name not in _IF_LEFT_OUT and not values.keys() & set(wanted):
        warn(f"No key of {name} is a label of {leader}, so it is read by position.")
        return list(values.values())
    absent = [label for label in wanted if label not in values]
    if absent and name not in _IF_LEFT_OUT:
        raise ValueError(f"{name} lacks the label {shown(absent[0])}, which {leader} has")
    for label in values.keys() - set(wanted) if absent else ():
        raise ValueError(f"{name} has the label {shown(label)}, which {leader} lacks")
    return [values.get(label, _IF_LEFT_OUT.get(name)) for label in wanted]


def _tidied(setup: Any) -> Any:
    """A Series by (from, to) as a dict; a frame with one kind of label, and a whole diagonal."""
    if setup.ndim == 1:
        return setup.to_dict() if setup.index.nlevels == 2 else setup
    spelt = {str(label): label for label in setup.index}  # as a header from a file has them
    setup = setup.rename(columns=lambda label: spelt.get(str(label), label))
    diagonal = (
        np.array([[a == b for b in setup.columns] for a in setup.index], bool)
        if setup.isna().any().any()
        else None
    )
    return setup if diagonal is None else setup.astype(object).mask(diagonal & setup.isna(), 0)


def _pairs(name: str, setup: Mapping[Any, Any]) -> dict[tuple[Any, Any], Any]:
    """From {(a, b): time} or {a: {b: time}}."""
    pairs = {}
    for label, value in setup.items():
        if isinstance(value, Mapping):
            pairs.update({(label, after): time for after, time in value.items()})
        elif isinstance(label, tuple) and len(label) == 2:
            pairs[label] = value
        else:
            raise TypeError(f"the keys of {name} must be pairs (from, to), got {shown(label)}")
    return pairs


def _setup_labels(name: str, setup: Any) -> set[Any] | None:
    if isinstance(setup, Mapping):
        return {label for pair in _pairs(name, setup) for label in pair}
    if hasattr(setup, "iloc") and setup.ndim == 2:
        return set(setup.index) & set(setup.columns)
    return None


def spare_setups(setup: Any, first: Any, families: Labels) -> dict[Changeover, Any]:
    """All of a labelled table, if it has families that no job has. A job may be added later."""
    known = _setup_labels("setup", setup) or set()
    if not len(set(families)) < len(known) <= MOST_LABELS:
        return {}
    if isinstance(setup, Mapping):
        pairs = _pairs("setup", setup)
    else:
        rows = zip(setup.index, setup.to_numpy().tolist(), strict=True)
        pairs = {(a, b): x for a, row in rows for b, x in zip(setup.columns, row, strict=True)}
    found: dict[Changeover, Any] = {(str(a), str(b)): x for (a, b), x in pairs.items() if x == x}
    if labels_of(first) is not None:
        found |= {(None, str(label)): time for label, time in first.items()}
    return {change: float(time) for change, time in found.items() if is_number(time)}


def _align_matrix(arguments: dict[str, Any], name: str, wanted: Labels | None, source: str) -> None:
    setup = arguments["setup"]
    if isinstance(setup, Mapping):
        pairs, wanted = _pairs(name, setup), wanted or []
        for label in set(wanted) - (_setup_labels(name, setup) or set()) if pairs else ():
            raise ValueError(
                f"{name} does not mention {shown(label)}, among {source or 'the jobs'}"
            )
        missing = [(a, b) for a in wanted for b in wanted if a != b and (a, b) not in pairs]
        if missing:
            warn(f"{len(missing)} setups are not given and count as 0, such as {missing[0]}.")
        arguments["setup"] = [[pairs.get((a, b), 0) for b in wanted] for a in wanted]
    elif hasattr(setup, "iloc") and setup.ndim == 2:
        down, across = setup.index.tolist(), setup.columns.tolist()
        rows = None if wanted is None else _places(f"{name}'s rows", down, wanted, source)
        order = down if rows is None or wanted is None else wanted
        columns = _places(f"{name}'s columns", across, order, "its rows")
        setup = setup if rows is None else setup.iloc[rows]
        arguments["setup"] = setup if columns is None else setup.iloc[:, columns]


def _align_families(arguments: dict[str, Any], name: str) -> list[Any] | None:
    """Families that are words, or labels of the setups, become numbers from 0."""
    family = arguments["family"] = items("family", arguments["family"])
    setup: Any = arguments.get("setup")
    first: Any = arguments.get("initial_setup")
    known, first_labels = _setup_labels(name, setup), labels_of(first)
    by_job: Labels = family.ravel().tolist()
    words = any(isinstance(label, str | Enum) for label in by_job)
    usable = all(isinstance(x, str | Enum) or (is_number(x) and x == x) for x in by_job)
    if words and not usable:
        job = next(k for k, each in enumerate(by_job) if not isinstance(each, str | Enum))
        raise ValueError(f"family[{job}] (job {job}) must be a label, got {shown(by_job[job])}")
    distinct = list(dict.fromkeys(by_job)) if usable else []
    offered = set(first_labels or ()) if setup is None else known or set()
    in_place = hasattr(setup, "iloc") and setup.index.tolist() == list(range(len(setup)))
    keyed = isinstance(setup, Mapping) or (setup is None and isinstance(first, Mapping))
    if not words and offered and offered == set(range(len(offered))) >= set(distinct):
        if setup is not None:  # the numbers stay as they are
            _align_matrix(arguments, name, list(range(len(offered))), "the families")
        setup, keyed, in_place = arguments.get("setup"), False, True
    if not (words or keyed or (distinct and offered >= set(distinct) and not in_place)):
        if hasattr(setup, "iloc"):
            _align_matrix(arguments, name, None, "")
        if first_labels is not None:
            wanted = list(range(len(first if setup is None else setup)))
            arguments["initial_setup"] = _by_label("initial_setup", first, wanted, "the families")
        return None
    if setup is not None:
        if known is None:
            raise TypeError(
                f"with families that are words, {name} must be a DataFrame with those labels, or "
                f"a dict such as {{({distinct[0]!r}, {distinct[-1]!r}): 30}}"
            )
        for label in set(distinct) - known if known or not keyed else ():
            raise ValueError(f"{name} has no row and column for the family {shown(label)}")
        if first_labels is None and np.ndim(first) and hasattr(setup, "iloc"):
            first_labels = setup.index.tolist()  # a plain list follows the frame's rows
            if len(first_labels) == len(first):
                first = dict(zip(first_labels, first, strict=True))
        _align_matrix(arguments, name, distinct, "the families")
    if first_labels is not None and len(first_labels) == len(first):
        times = dict(first.items())
        for label in times.keys() - set(distinct) - offered if setup is not None else ():
            if not times.keys() >= set(distinct):
                raise ValueError(f"initial_setup has the label {shown(label)}, which is no family")
        if times.keys().isdisjoint(distinct) and times and setup is None:
            raise ValueError(f"no label of initial_setup is a family, such as {shown(distinct[0])}")
        if setup is None and (absent := [x for x in distinct if x not in times]):
            for label in [x for x in times if x not in distinct][:1]:
                warn(f"initial_setup lacks {shown(absent[0])}, and {shown(label)} is no family.")
        arguments["initial_setup"] = [times.get(label, 0) for label in distinct]
    elif np.ndim(first):
        raise TypeError("with labelled families, initial_setup must be a number or have labels too")
    number = {label: index for index, label in enumerate(distinct)}
    arguments["family"] = np.reshape([number[label] for label in by_job], family.shape)
    return by_job
