"""Matplotlib, which loads on first use."""

from typing import Any

from ..._base.extras import require


def library(name: str) -> Any:
    return require(f"matplotlib.{name}", "plot", "Drawing")


def new_axes(width: float, heights: list[float]) -> list[Any]:
    """One above the other, in inches."""
    layout = {"height_ratios": heights, "figsize": (width, sum(heights)), "layout": "constrained"}
    return list(library("pyplot").subplots(len(heights), squeeze=False, **layout)[1][:, 0])
