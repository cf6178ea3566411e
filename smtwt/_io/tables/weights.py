"""Weights: numbers, sums of money for a time, and priorities."""

import math

import numpy as np

from ..._base.clock import SECONDS
from ..._core.base.types import Floats
from ..._words.vocabulary import key, ranked
from ..cells.column import Column, text_of
from ..cells.numbers import amount_of, check, is_numeric, not_negative, numbers_in
from ..settings import Settings


def holds_priorities(column: Column) -> bool:
    levels = [ranked("words", "priorities").get(key(text_of(cell))) for cell in column.sample]
    return None not in levels and len(set(levels)) > 1


def priority_advice(column: Column, settings: Settings) -> str:
    """Completes a sentence that begins with the column."""
    levels = ranked("words", "priorities")
    words = list({key(text): text for text in column.distinct}.values())
    equal = f"For equal weights, {settings.column('w', None)}"
    named = "" if "w" in settings.columns else f"{settings.column('w', column.heading)} and "
    if not is_numeric(column):
        words = sorted(words[:12], key=lambda word: -levels.get(key(word), 0))
        known = all(key(word) in levels for word in words)
        example = {word: len(words) - k if known else "WEIGHT" for k, word in enumerate(words)}
        return (
            f"holds priorities as words. Say what being late costs for each, in the manner of "
            f"{named}{settings.flag('priorities', example)}. {equal}"
        )
    words = sorted(words[:12], key=lambda word: (len(word), word))
    reverse = {word: len(words) - place for place, word in enumerate(words)}
    return (
        f"may rank either way. If a higher number costs more when late, use "
        f"{settings.column('w', column.heading)}. If {words[0]} is the most urgent, give the "
        f"weights, in the manner of {named}{settings.flag('priorities', reverse)}. {equal}"
    )


def read_priorities(column: Column, settings: Settings) -> Floats:
    given = {key(word): weight for word, weight in settings.use("priorities").items()}
    weights = {text: given.get(key(text), math.nan) for text in set(column.texts)}
    values = np.array([weights[text] for text in column.texts], float)
    check(column, values, f"among the priorities given, {', '.join(settings.priorities)}", settings)
    taken = ", ".join(f"{word}={weight:g}" for word, weight in settings.priorities.items())
    settings.notes.append(f"Priorities weigh {taken}.")
    return values


def read_rates(
    column: Column, size: float | None, settings: Settings, blanks: object = False
) -> tuple[Floats, Floats]:
    """Amounts for a time, such as costs and pieces, and that time in seconds: `size`, or NaN."""
    values, timed = numbers_in(column, settings.decimal)
    values, sizes = np.where(timed, np.nan, values), np.full(len(values), size or np.nan)
    for index in np.flatnonzero(np.isnan(values)).tolist():
        amount, measure = amount_of(text_of(column.cells[index]), settings.decimal or ".")
        if measure.pieces is None and (measure.per_time or not measure.unit):
            values[index] = amount
            sizes[index] = SECONDS[measure.unit] if measure.unit else sizes[index]
    check(column, values, "a number", settings, blanks)
    return not_negative(column, np.nan_to_num(values)), sizes
