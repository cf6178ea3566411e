"""Lines up labelled arguments, such as dicts and pandas objects, with the jobs."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.arrays import items
from .._base.checks import is_number, shown
from .._base.doubts import warn

Labels = list[Any]

_PER_JOB = "p", "w", "d", "release", "earliness_weight", "family", "names"
_IF_LEFT_OUT = {"release": None, "earliness_weight": 0, "initial_setup": 0}  # of a dict


def labels_of(values: Any) -> Labels | None:
    if isinstance(values, Mapping):
        return list(values)
    return values.index.tolist() if hasattr(values, "iloc") and values.ndim == 1 else None


def align(arguments: dict[str, Any]) -> list[Any] | None:
    """Put the arguments of `Problem` in the jobs' order. Returns the families' labels, by job."""
    found = {name: labels_of(arguments[name]) for name in _PER_JOB if name in arguments}
    labelled = {name: labels for name, labels in found.items() if labels is not None}
    whole = (n for n in labelled if n not in _IF_LEFT_OUT or not isinstance(arguments[n], Mapping))
    leader = next(whole, "")
    jobs = labelled.get(leader)
    if "names" in arguments and "names" not in labelled:
        names = arguments["names"] = items("names", arguments["names"])
        if names.ndim == 1 and (jobs is None or _same_set(names.tolist(), jobs)):
            leader, jobs = "names", names.tolist()
    keyed = isinstance(arguments.get(leader), Mapping) and jobs != list(range(len(jobs or ())))
    if jobs and (keyed or all(isinstance(label, str) for label in jobs)):
        arguments.setdefault("names", jobs)
    for name, labels in labelled.items():
        wanted = _positions(arguments) if jobs is None else jobs
        arguments[name] = _by_label(name, arguments[name], labels, wanted, leader or "the jobs")
    if "family" in arguments:
        return _align_families(arguments)
    if jobs is not None and "setup" in arguments:
        _align_matrix(arguments, jobs, f"the labels of {leader}")
    elif "setup" in arguments:
        _align_matrix(arguments, None, "")
    if (own := labels_of(arguments.get("initial_setup"))) is not None:
        wanted = _positions(arguments) if jobs is None else jobs
        first = arguments["initial_setup"]
        arguments["initial_setup"] = _by_label("initial_setup", first, own, wanted, "the jobs")
    return None


def _positions(arguments: dict[str, Any]) -> Labels:
    for name in _PER_JOB[:3]:
        arguments[name] = items(name, arguments[name])
    return list(range(max(arguments[name].size for name in _PER_JOB[:3])))


def _same_set(one: Labels, other: Labels) -> bool:
    try:
        return len(one) == len(set(one)) == len(other) and set(one) == set(other)
    except TypeError:  # unhashable
        return False


def _places(name: str, labels: Labels, wanted: Labels, leader: str) -> list[int] | None:
    """Where each wanted label is, or None to read by position."""
    if labels == wanted or leader == "the jobs":
        return None
    place = {label: index for index, label in enumerate(labels)}
    if len(place) == len(labels) and place.keys() >= set(wanted):
        return [place[label] for label in wanted]
    if len(labels) == len(wanted) and not place.keys().isdisjoint(wanted):
        warn(
            f"The labels of {name} match those of {leader} only in part, or repeat, so it is read "
            "by position. Give both the same index, or pass plain arrays."
        )
    return None


def _by_label(name: str, values: Any, labels: Labels, wanted: Labels, leader: str) -> Any:
    if not isinstance(values, Mapping):
        places = _places(name, labels, wanted, leader) if len(labels) == len(wanted) else None
        return values if places is None else values.iloc[places]
    if name not in _IF_LEFT_OUT and not values.keys() & set(wanted):
        warn(f"No key of {name} is a label of {leader}, so it is read by position.")
        return list(values.values())
    for label in set(labels) - set(wanted):
        raise ValueError(f"{name} has the label {shown(label)}, which is not among {leader}'s")
    for label in wanted if name not in _IF_LEFT_OUT else ():
        if label not in values:
            raise ValueError(f"{name} lacks the label {shown(label)}, which {leader} has")
    return [values.get(label, _IF_LEFT_OUT.get(name)) for label in wanted]


def _pairs(setup: Mapping[Any, Any]) -> dict[tuple[Any, Any], Any]:
    """From {(a, b): time} or {a: {b: time}}."""
    pairs = {}
    for label, value in setup.items():
        if isinstance(value, Mapping):
            pairs.update({(label, after): time for after, time in value.items()})
        elif isinstance(label, tuple) and len(label) == 2:
            pairs[label] = value
        else:
            raise TypeError(f"the keys of setup must be pairs (from, to), got {shown(label)}")
    return pairs


def _setup_labels(setup: Any) -> set[Any] | None:
    if isinstance(setup, Mapping):
        return {label for pair in _pairs(setup) for label in pair}
    if hasattr(setup, "iloc") and setup.ndim == 2:
        return set(setup.index) & set(setup.columns)
    return None


def _align_matrix(arguments: dict[str, Any], wanted: Labels | None, source: str) -> None:
    setup = arguments["setup"]
    if isinstance(setup, Mapping):
        pairs, wanted = _pairs(setup), _positions(arguments) if wanted is None else wanted
        for label in set(wanted) - (_setup_labels(setup) or set()) if len(wanted) > 1 else ():
            raise ValueError(f"setup does not mention {shown(label)}, among {source or 'the jobs'}")
        missing = [(a, b) for a in wanted for b in wanted if a != b and (a, b) not in pairs]
        if missing:
            warn(f"{len(missing)} setups are not given and count as 0, such as {missing[0]}.")
        arguments["setup"] = [[pairs.get((a, b), 0) for b in wanted] for a in wanted]
    elif hasattr(setup, "iloc") and setup.ndim == 2:
        down, across = setup.index.tolist(), setup.columns.tolist()
        rows = None if wanted is None else _places("setup's rows", down, wanted, source)
        order = down if rows is None or wanted is None else wanted
        columns = _places("setup's columns", across, order, "its rows")
        setup = setup if rows is None else setup.iloc[rows]
        arguments["setup"] = setup if columns is None else setup.iloc[:, columns]


def _align_families(arguments: dict[str, Any]) -> list[Any] | None:
    """Families that are words, or labels of the setups, become numbers from 0."""
    family = arguments["family"] = items("family", arguments["family"])
    setup: Any = arguments.get("setup")
    first: Any = arguments.get("initial_setup")
    known, first_labels = _setup_labels(setup), labels_of(first)
    by_job: Labels = family.ravel().tolist()
    words = any(isinstance(label, str) for label in by_job)
    usable = all(isinstance(each, str) or (is_number(each) and each == each) for each in by_job)
    if words and not usable:
        job = next(k for k, each in enumerate(by_job) if not isinstance(each, str))
        raise ValueError(f"family[{job}] (job {job}) must be a label, got {shown(by_job[job])}")
    distinct = list(dict.fromkeys(by_job)) if usable else []
    offered = set(first_labels or ()) if setup is None else known or set()
    in_place = hasattr(setup, "iloc") and setup.index.tolist() == list(range(len(setup)))
    keyed = isinstance(setup, Mapping) or (setup is None and isinstance(first, Mapping))
    if not (words or keyed or (distinct and offered >= set(distinct) and not in_place)):
        if setup is not None:
            _align_matrix(arguments, None, "")
        if first_labels is not None:
            wanted = list(range(len(first if setup is None else setup)))
            arguments["initial_setup"] = _by_label(
                "initial_setup", first, first_labels, wanted, "the families"
            )
        return None
    if setup is not None:
        if known is None:
            raise TypeError(
                "with families that are words, setup must be a DataFrame with those labels, or a "
                f"dict such as {{({distinct[0]!r}, {distinct[-1]!r}): 30}}"
            )
        for label in set(distinct) - known if len(distinct) > 1 or not keyed else ():
            raise ValueError(f"setup has no row and column for the family {shown(label)}")
        if first_labels is None and np.ndim(first) and hasattr(setup, "iloc"):
            first_labels = setup.index.tolist()  # a plain list follows the frame's rows
            if len(first_labels) == len(first):
                first = dict(zip(first_labels, first, strict=True))
        _align_matrix(arguments, distinct, "the families")
    if first_labels is not None and len(first_labels) == len(first):
        times = dict(first.items())
        if times.keys().isdisjoint(distinct) and times:
            raise ValueError(f"no label of initial_setup is a family, such as {shown(distinct[0])}")
        arguments["initial_setup"] = [times.get(label, 0) for label in distinct]
    elif np.ndim(first):
        raise TypeError("with labelled families, initial_setup must be a number or have labels too")
    number = {label: index for index, label in enumerate(distinct)}
    arguments["family"] = np.reshape([number[label] for label in by_job], family.shape)
    return by_job
