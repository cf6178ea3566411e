"""Finds installed fonts for the letters of users' text."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from ..._base.doubts import warn
from .library import library


@cache
def _letters(path: str) -> frozenset[int]:
    try:
        return frozenset(library("ft2font").FT2Font(path).get_charmap())
    except (OSError, RuntimeError):
        return frozenset()


def _installed() -> Iterator[Any]:
    """Plain sans-serif fonts first. Then those that have come since Matplotlib made its list."""
    module = library("font_manager")
    manager, seen = module.fontManager, set[str]()
    for fresh in False, True:
        for path in sorted(set(module.findSystemFonts()) - seen) if fresh else ():
            try:
                manager.addfont(path)
            except (OSError, RuntimeError, ValueError):  # such as one of coloured pictures
                continue
        fonts = [x for x in manager.ttflist if x.fname not in seen and "Last Resort" not in x.name]
        fonts.sort(key=lambda x: (x.weight != 400, "Sans" not in x.name, "Mono" in x.name, x.name))
        seen |= {each.fname for each in manager.ttflist}
        yield from (each for each in fonts if each.style == "normal")


class Lettering:
    """`families` are the fonts to write with. What none of them has is `missing`."""

    def __init__(self, texts: Iterable[str]) -> None:
        module, texts = library("font_manager"), list(texts)
        self.families = list(library("pyplot").rcParams["font.family"])
        self.missing = {ord(letter) for text in texts for letter in text if letter.isprintable()}
        for name in self.families:
            self.missing -= _letters(module.findfont(module.FontProperties(family=[name])))
        for font in _installed() if self.missing else ():
            if font.name not in self.families and self.missing & _letters(font.fname):
                self.families.append(font.name)
                self.missing -= _letters(module.findfont(module.FontProperties(family=[font.name])))
            if not self.missing:
                break
        if self.missing:
            example = next(text for text in texts if not self.missing.isdisjoint(map(ord, text)))
            warn(
                f"No installed font has all the letters of {example[:40]!r}, so the chart shows ? "
                "for them. Install a font for that script, such as Noto, or write an .html page."
            )

    def __call__(self, text: str) -> str:
        return "".join(
            "?" if ord(x) in self.missing else x for x in text if x.isprintable() or x == " "
        )

    @property
    def style(self) -> dict[str, Any]:
        return {"fontfamily": self.families, "parse_math": False, "usetex": False}
