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

    A family keeps the place that it had in the previous plan. Any other takes the first free one
    from a place that its name picks, so that even unrelated plans mostly agree.
    """
    counts = Counter(x.casefold() for each in plans for x in shown_families(each.problem) or ())
    former: Mapping[str, int] = next((x._revision.palette for x in plans if x._revision), {})
    places = {name: place for name, place in former.items() if name in counts}
    others = sorted(counts.keys() - places.keys(), key=lambda name: (-counts[name], name))
    for name in sorted(others[: PALETTE_SIZE - len(places)]):
        first = zlib.crc32(name.encode(errors="replace"))
        turn = ((first + step) % PALETTE_SIZE for step in range(PALETTE_SIZE))
        free = [place for place in turn if place not in places.values()]
        places[name] = min(free, key=lambda place: place in former.values())
    absent = {name: place for name, place in former.items() if place not in places.values()}
    return places | absent
