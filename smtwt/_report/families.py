"""The families of some plans, with the colours that every picture gives them."""

from collections import Counter
from collections.abc import Sequence

from .._data.families import PAINTS, palette_places, shown_families
from .._data.schedule import Schedule, row_order

# After Paul Tol's schemes, which most people can tell apart. Red is kept for lateness.
# `PAINTS` says which of them look like a paint.
PALETTE = (
    "#4477aa", "#44aa99", "#ddaa33", "#aa4499", "#88ccee", "#999933", "#332288", "#ee8866",
    "#117733", "#bb99dd", "#886644", "#ffaabb",
)  # fmt: skip
PLAIN, OTHER = PALETTE[0], "#9aa3ad"
OTHER_BESIDE_GREY = "#0d5c6b"
_PAINTS = {
    "white": "#f4f1e8", "black": "#30343a", "red": "#d6504a", "blue": "#3b6fc4", "green": "#3a9a56",
    "yellow": "#ecd03e", "orange": "#ee9433", "purple": "#8452ad", "pink": "#f2a3c0",
    "brown": "#8a5f3c", "grey": "#9aa3ad", "gray": "#9aa3ad",
}  # fmt: skip
_COLOURS = (*PALETTE, *(_PAINTS[name] for name in PAINTS))  # by place


class Families:
    """`of` has each plan's families in running order, as places in `names`.

    `of_rows` goes on with those of the jobs that are left out. The first `distinct` families have
    colours of their own, and the others share one.
    """

    def __init__(self, plans: Sequence[Schedule]) -> None:
        found = [shown_families(each.problem) for each in plans]
        labels = [
            [own[job] if own else "" for job in row_order(plan).tolist()]
            for own, plan in zip(found, plans, strict=True)
        ]
        counts = Counter(label for own in labels for label in own)
        spelling = {label.casefold(): label for label, _ in counts.most_common()[::-1]}
        sizes = Counter(spelling[label.casefold()] for label in counts.elements())
        palette = palette_places(plans)
        self.names = [name for name, _ in sizes.most_common()] or [""]
        self.names.sort(key=lambda name: name.casefold() not in palette)
        self.known = self.names != [""]
        place = {name.casefold(): index for index, name in enumerate(self.names)}
        self.of_rows = [[place[label.casefold()] for label in own] for own in labels]
        self.of = [own[: len(x.sequence)] for own, x in zip(self.of_rows, plans, strict=True)]
        own = (
            [_COLOURS[palette[name]] for name in place if name in palette]
            if self.known
            else [PLAIN]
        )
        other = OTHER_BESIDE_GREY if OTHER in own else OTHER
        self.distinct, self.colours = len(own), own + [other] * (len(self.names) - len(own))
        self.names = [name or "no family" for name in self.names]
