"""What the methods on the binary encoding share."""

from .._core.base.control import Control
from .._core.base.instance import Instance
from .._core.base.types import Order
from .._core.forms import adjacent_descent
from .._core.papers.decoder import Decoder
from .._core.papers.dispatching import WeightedShortestTime


def by_ratio(jobs: Instance) -> Order:
    """The job that each bit stands for."""
    return WeightedShortestTime(jobs, Control(0)).sequence()


def decoder(jobs: Instance, control: Control) -> Decoder:
    require_plain(jobs)
    return Decoder(adjacent_descent(jobs, control), by_ratio(jobs))


def require_plain(jobs: Instance) -> None:
    if not jobs.plain:
        raise ValueError(
            "the binary encoding needs the plain problem, without setups, release dates, "
            "earliness or a shop's rules. Every other method can solve this one: auto, ils, exact, "
            "pbm, ga, gasa, ga-et, and descent, sa, ta and ts with encoding='permutation'."
        )
