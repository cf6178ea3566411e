"""The words of all languages, from the files in languages/. en.ini says what each list is for."""

import re
import unicodedata
from collections.abc import Iterator
from configparser import ConfigParser
from functools import cache, lru_cache
from importlib.resources import files

_LETTERS = str.maketrans({"ł": "l", "ø": "o", "\u0131": "i", "đ": "d", "æ": "ae", "œ": "oe"})
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def folded(text: str) -> str:
    """Without case or accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_LETTERS)
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def alike(label: str) -> str:
    """The same for labels that differ only in case, spacing or Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())


def words_of(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(text))


@lru_cache(4096)
def key(text: str) -> str:
    """Without spacing or punctuation either, unless that is all there is."""
    return "".join(words_of(text)) or text.strip()


@cache
def languages() -> dict[str, dict[str, dict[str, str]]]:
    """By language, English first, and then by section."""
    paths = (files(__package__) / "languages").iterdir()
    found = {}
    for path in sorted(paths, key=lambda each: (each.name != "en.ini", each.name)):
        parser = ConfigParser(interpolation=None)
        parser.read_string(path.read_text("utf-8"))
        found[path.name.removesuffix(".ini")] = {
            name: dict(parser.items(name, raw=True)) for name in parser.sections()
        }
    return found


def keys_in(entries: str) -> Iterator[str]:
    for entry in entries.split(","):
        if entry := entry.strip().lower():
            yield key(entry)
            if (spelt := entry.translate(_SPELT_OUT)) != entry:
                yield key(spelt)


@cache
def meanings(section: str) -> dict[str, str]:
    """For each word of a section, the first list that has it."""
    found: dict[str, str] = {}
    for language in languages().values():
        for name, entries in language.get(section, {}).items():
            for each in keys_in(entries):
                found.setdefault(each, name)
    return found


def _lists(section: str, name: str) -> Iterator[str]:
    return (language.get(section, {}).get(name, "") for language in languages().values())


@cache
def listed(section: str, name: str) -> frozenset[str]:
    return frozenset(each for entries in _lists(section, name) for each in keys_in(entries))


@cache
def ranked(section: str, name: str) -> dict[str, int]:
    """For each word of a list with semicolons, its place from 1."""
    return {
        each: place
        for groups in _lists(section, name)
        for place, entries in enumerate(groups.split(";"), 1)
        for each in keys_in(entries)
    }
