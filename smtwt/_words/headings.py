"""Which heading means what."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from .vocabulary import key, listed, meanings, words_of

FIRST, USUAL, QUALIFIED, WEAK = range(4)  # how well a heading fits its role
_SECTIONS = {"first headings": FIRST, "headings": USUAL, "weak headings": WEAK}
_MEASURED = frozenset(
    ("p", "w", "d", "release", "earliness_weight", "piece_time", "rate", "quantity", "setup_time")
) | {"hard_deadline", "fixed_start", "flat_penalty", "predecessors", "successors"}
_MEASURED |= {
    "rejection_cost",
    "grace",
    "late_step",
    "late_cap",
    "cost_curve",
    "produced",
    "remaining",
}
_BRACKETS = re.compile(r"[(\[{【].*?[)\]}】]")
_UNSPACED = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]+")
SET_ASIDE = re.compile(r"\((?:input|included)\)$")  # as a written plan marks what it only carries


class Fit(NamedTuple):
    role: str
    rank: int
    place: int  # in its list, where the best comes first


@cache
def _fits() -> dict[str, Fit]:
    found: dict[str, Fit] = {}
    for section, rank in _SECTIONS.items():
        for place, (word, role) in enumerate(meanings(section).items()):
            found.setdefault(word, Fit(role, rank, place))
    return found


@cache
def _beside() -> frozenset[str]:
    """The words that may stand beside a heading."""
    return listed("words", "neutral") | meanings("units").keys()


def _pieces(word: str) -> list[str]:
    """Chinese, Japanese and Korean, cut into known words if they make up all of it."""
    pieces, rest = list[str](), word
    while rest:
        ends = (end for end in range(len(rest), 0, -1))
        end = next((k for k in ends if rest[:k] in _fits() or rest[:k] in _beside()), 0)
        if not end:
            return [word]
        pieces, rest = [*pieces, rest[:end]], rest[end:]
    return pieces


def tokens(text: str) -> list[str]:
    """Its words, with "per" for a slash and "percent" for its sign."""
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text)
    text = _UNSPACED.sub(r" \g<0> ", text).replace("/", " per ").replace("%", " percent ")
    words = (_pieces(each) if _UNSPACED.match(each) else [each] for each in words_of(text))
    return [piece for pieces in words for piece in pieces]


def parts(heading: str) -> tuple[str, str]:
    """What stands outside brackets, and what within."""
    text = unicodedata.normalize("NFKC", heading[:200])
    return _BRACKETS.sub(" ", text), " ".join(_BRACKETS.findall(text))


@lru_cache(4096)
def parse(heading: str) -> tuple[Fit | None, list[str]]:
    """The role of a heading, and its words outside brackets that do not name the role."""
    outside = parts(heading)[0]
    words = tokens(outside)
    if len(heading) > 200 or SET_ASIDE.search(heading):
        return None, []
    if (whole := _fits().get(key(outside))) and not (whole.role == "unit" and "/" in outside):
        return whole, []
    if re.fullmatch(".{4,}s", key(outside)) and (plural := _fits().get(key(outside)[:-1])):
        return plural._replace(rank=max(plural.rank, USUAL)), []
    if key(outside) in listed("words", "done"):
        return Fit("done", USUAL, 0), []
    if len(words) > 12:
        return None, words
    spans = [(low, high) for low in range(len(words)) for high in range(low + 1, len(words) + 1)]
    best: tuple[tuple[int, int], Fit, list[str]] | None = None
    for low, high in spans:
        name, rest = "".join(words[low:high]), words[:low] + words[high:]
        fit = _fits().get(name)
        if fit is None or (len(name) == 1 and low) or not _may_stand_beside(fit, words, low, high):
            continue
        if not _is_unit_alone(words[high:]) or low:
            fit = fit._replace(rank=max(fit.rank, QUALIFIED))
        if best is None or (fit.rank, -len(name)) < best[0]:
            best = (fit.rank, -len(name)), fit, rest
    if best is not None:
        return best[1], best[2]
    return _bilingual(outside), words


def _is_unit_alone(words: list[str]) -> bool:
    return all(word in meanings("units") for word in words)


def _may_stand_beside(fit: Fit, words: list[str], low: int, high: int) -> bool:
    if fit.role not in _MEASURED:
        return False
    leads = listed("units", "per") | listed("units", "in")
    after = words[high:]
    if re.fullmatch("[a-z][ij]?", symbol := "".join(after)) and role_of(symbol) == fit.role:
        after = []  # as in "Duration p_j"
    if len(after) > 1 and after[0] in leads and fit.role != "quantity" and fit.rank < WEAK:
        after = []  # a unit, though perhaps not one that we know
    return all(word in _beside() or word.isdigit() for word in words[:low] + after)


def _bilingual(text: str) -> Fit | None:
    """Such as "Dauer / Duration"."""
    halves = re.split(r"[/|\n]| - ", _UNSPACED.sub(r"|\g<0>|", text))
    fits = [_fits().get(key(half)) for half in halves if half.strip()]
    if len(fits) != 2 or not fits[0] or not fits[1] or fits[0].role != fits[1].role:
        return None
    return fits[0]._replace(rank=max(USUAL, min(fits[0].rank, fits[1].rank)))


def role_of(heading: Any) -> str | None:
    fit = parse(heading)[0] if isinstance(heading, str) else None
    return fit and fit.role


def recognised(row: Iterable[Any]) -> int:
    return len(set(map(role_of, row)) - {None})


def hints(heading: str) -> set[str]:
    """The roles that an unknown heading smacks of."""
    if SET_ASIDE.search(heading):
        return set()
    words = tokens(heading[:200])
    joined = "".join(words)
    found = {
        role
        for stem, role in meanings("stems").items()
        if (stem in joined if len(stem) > 4 or not stem.isascii() else _begins(words, stem))
    }
    if not (listed("words", "done") | listed("words", "held")).isdisjoint(words):
        found.add("done")
    return found | {role for word in words if (role := role_of(word)) == "quantity"}


def _begins(words: list[str], stem: str) -> bool:
    return any(word.startswith(stem) for word in words)
