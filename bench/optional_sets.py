"""The two public sets with optional jobs, as problems. Their references are profits."""

from pathlib import Path

import numpy as np

import smtwt


def order_acceptance(path: Path) -> smtwt.Problem:
    """Cesaret, Oguz and Salman's. The first and the last entry of each row are dummies."""
    rows = np.array([line.split(",") for line in path.read_text().split()], float)
    release, p, d, deadline, revenue, w = rows[:6, 1:-1]
    return smtwt.Problem(
        p, w, d, release=release, deadline=deadline, rejection_cost=revenue,
        initial_setup=rows[6, 1:-1], setup=rows[7:-1, 1:-1], setup_before_release=False,
    )  # fmt: skip


def nodes_of(path: Path) -> np.ndarray:
    """By node, the depot first: x, y, service time, profit, and when it opens and closes."""
    lines = filter(None, map(str.split, path.read_text().splitlines()[2:]))
    return np.array([[*line[1:5], *line[-2:]] for line in lines], float)


def distances(nodes: np.ndarray) -> np.ndarray:
    return np.floor(10 * np.hypot(*(nodes[:, None, :2] - nodes[None, :, :2]).T)) / 10


def orienteering(path: Path) -> smtwt.Problem:
    """Job 0 is the return to the depot, which must run and which nothing may follow."""
    nodes = nodes_of(path)
    (_, _, service, profit, opens, closes), setup = nodes.T.copy(), distances(nodes)
    first, profit[0], setup[0] = setup[0].copy(), np.nan, np.inf
    return smtwt.Problem(
        service, 0, 0, release=opens, deadline=closes + service, rejection_cost=profit,
        setup=setup, initial_setup=first,
    )  # fmt: skip


READERS = {"oas": order_acceptance, "optw": orienteering}
