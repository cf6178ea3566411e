"""Under the time axis: the orders that are left out, and what has changed."""

from collections.abc import Sequence
from typing import Any

from ..._base.spoken import amount
from ..._base.text import shortened, width
from ..._data.schedule import Schedule
from ..left_out import left_out
from .fonts import Lettering

MOST_NAMED = 30
LONGEST_NAME = 30  # columns
LETTER, LINE = 0.075, 0.16  # inches
GAP = 14  # points, in which a dated axis names its month


class Caption:
    """Each of its `paragraphs` is a list of phrases, which are never broken."""

    def __init__(self, plans: Sequence[Schedule], sentences: Sequence[str]) -> None:
        named = []
        for each in left_out(plans, MOST_NAMED):
            owner = f" on {shortened(each.machine, LONGEST_NAME)}" if each.machine else ""
            named.append(f"{shortened(each.name, LONGEST_NAME)}{owner} ({amount(each.cost)})")
        if more := sum(len(each.rejected) for each in plans) - len(named):
            named.append(f"and {more:,} more")
        listed = [*(f"{each}," for each in named[:-1]), *named[-1:]]
        self.paragraphs = [["Left out, with what each costs:", *listed]] if named else []
        self.paragraphs += [each.split() for each in sentences]
        self.phrases = [phrase for each in self.paragraphs for phrase in each]

    def _lines(self, inches: float) -> list[str]:
        lines = []
        for first, *phrases in self.paragraphs:
            lines.append(first)
            for phrase in phrases:
                if width(joined := f"{lines[-1]} {phrase}") * LETTER <= inches:
                    lines[-1] = joined
                else:
                    lines.append(phrase)
        return lines

    def height(self, inches: float) -> float:
        """Under axes that are so wide."""
        return LINE * (1 + len(self._lines(inches))) if self.phrases else 0

    def draw(self, ax: Any, write: Lettering) -> None:
        if lines := self._lines(ax.get_window_extent().width / ax.figure.dpi):
            ax.annotate(
                "\n".join(map(write, lines)), (0, 0), (0, -GAP), va="top", fontsize=9,
                xycoords=("axes fraction", ax.xaxis.label), textcoords="offset points",
                annotation_clip=False, **write.style,
            )  # fmt: skip
