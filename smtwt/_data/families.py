"""What a problem's families are called, and which place in a palette each has."""

import zlib
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from .._base.text import cell
from .._words.headings import role_of
from .._words.vocabulary import alike
from .problem import Problem
from .schedule import Schedule

PALETTE_SIZE = 12
# A family that is called after a paint has a place behind the palette, in this order. With each are
# the places of the palette whose colours are easily mistaken for it.
PAINTS = {
    "white": (), "black": (6,), "red": (7,), "blue": (0, 4, 6), "green": (1, 5, 8), "yellow": (2,),
    "orange": (2, 7), "purple": (3, 6, 9), "pink": (3, 11), "brown": (10,), "grey": (), "gray": (),
}  # fmt: skip


def family_heading(problem: Problem) -> str | None:
    """Of a carried column that tells the families apart just as they are.

    Another column may do so by chance. So one that is headed as the family goes first, and the
    reader carries a column of labels under any other heading before the rest.
    """
    if problem.family is None:
        return None
    family = problem.family.tolist()
    for heading, cells in sorted(problem._carried.items(), key=lambda x: role_of(x[0]) != "family"):
        labels = [alike(str(cell)) for cell in cells]
        if len(set(zip(family, labels, strict=True))) == len(set(family)) == len(set(labels)):
            return heading
    return None


def family_labels(problem: Problem) -> list[Any] | None:
    """By job: what the setups call its family."""
    heading = family_heading(problem)
    return None if heading is None else list(problem._carried[heading])


def shown_families(problem: Problem) -> list[str] | None:
    """By job: what a picture calls its family. A column of them counts even without setups."""
    for heading, cells in problem._carried.items():
        if role_of(heading) == "family":
            return [cell(each).strip() for each in cells]
    if problem.family is None or "setup_time" in map(role_of, problem._carried):
        return None
    given = family_labels(problem)
    return list(map(cell, given)) if given else [f"family {x}" for x in problem.family.tolist()]


def palette_places(plans: Sequence[Schedule]) -> dict[str, int]:
    """By family, in lower case. The rarest get none if there are too many.

    A family keeps the place that it had in the previous plan, unless a paint has come that looks
    like it. Any other takes the first free one from a place that its name picks, so that even
    unrelated plans mostly agree. Families that are absent keep their places while there is room.
    """
    counts = Counter(x.casefold() for each in plans for x in shown_families(each.problem) or ())
    former: Mapping[str, int] = next((x._revision.palette for x in plans if x._revision), {})
    paints = {name: PALETTE_SIZE + k for k, name in enumerate(PAINTS)}
    places = {name: place for name, place in paints.items() if name in counts}
    usable = set(range(PALETTE_SIZE)).difference(*(PAINTS[name] for name in places))
    places |= {x: place for x, place in former.items() if x in counts and place in usable}
    free = usable.difference(places.values())
    reserved = set(former.values()).union(*(PAINTS.get(name, ()) for name in former))
    others = sorted(counts.keys() - places.keys(), key=lambda name: (-counts[name], name))
    for name in sorted(others[: len(free)]):
        first = zlib.crc32(name.encode(errors="replace"))
        places[name] = min(free, key=lambda x: (x in reserved, (x - first) % PALETTE_SIZE))
        free.remove(places[name])
    taken = set(places.values())
    return places | {
        x: place for x, place in former.items() if x not in counts and place not in taken
    }
