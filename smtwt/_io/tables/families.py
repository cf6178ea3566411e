"""What a problem's families are called."""

from typing import Any

from ..._data.problem import Problem
from ..words.headings import role_of
from ..words.vocabulary import alike


def family_labels(problem: Problem) -> list[Any] | None:
    """By job, from a carried column that tells the families apart just as they are.

    Another column may do so by chance. So one that is headed as the family goes first, and the
    reader carries a column of labels under any other heading before the rest.
    """
    if problem.family is None:
        return None
    family = problem.family.tolist()
    for _, cells in sorted(problem._carried.items(), key=lambda x: role_of(x[0]) != "family"):
        labels = [alike(str(cell)) for cell in cells]
        if len(set(zip(family, labels, strict=True))) == len(set(family)) == len(set(labels)):
            return list(cells)
    return None
