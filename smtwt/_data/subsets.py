"""The arguments of a problem that is made from another."""

from typing import Any

import numpy as np

from .._core.base.types import Order
from .fields import CHANGE, FIELDS, FIRST, JOB


def restricted(arguments: dict[str, Any], jobs: Order) -> dict[str, Any]:
    """The arguments are as a `Problem` holds them. Tables by family stay whole."""
    kept, by_job = dict(arguments), "family" not in arguments
    for name, values in arguments.items():
        scope = FIELDS[name].scope
        if name == "cost_curve":
            kept[name] = [values[job] for job in jobs]
        elif name == "extra":
            kept[name] = {head: [cells[job] for job in jobs] for head, cells in values.items()}
        elif name == "precedences":
            number = np.full(len(arguments["p"]), -1)
            number[jobs] = np.arange(len(jobs))
            arcs = number[values[:, :2].astype(int)]
            kept[name] = np.column_stack((arcs, values[:, 2:]))[(arcs >= 0).all(axis=1)]
        elif scope is JOB or (scope is FIRST and by_job and values.ndim):
            kept[name] = values[jobs]
        elif scope is CHANGE and by_job and values.ndim:
            kept[name] = values[jobs][:, jobs]
    return kept


def in_order_of(labels: list[Any] | None, values: Any) -> Any:
    """Puts a pandas series, or a frame's columns, in the order of these labels, if it has them."""
    own = getattr(values, "columns", values.index if hasattr(values, "iloc") else None)
    if labels is None or own is None or len(own) != len(labels):
        return values
    place = {str(label): index for index, label in enumerate(own)}
    if len(place) < len(own) or place.keys() != set(map(str, labels)):
        return values
    places = [place[str(label)] for label in labels]
    if hasattr(values, "columns"):
        return np.asarray(values)[:, places]
    return values.iloc[places].reset_index(drop=True)
