"""OpenDocument's styles, with their number formats put into Excel's codes."""

from functools import cache
from xml.etree.ElementTree import Element

from .cell_meanings import Style
from .number_formats import number_format
from .packages import local


def named(space: str) -> str:
    return f"{{urn:oasis:names:tc:opendocument:xmlns:{space}:1.0}}"


STYLES = "style", "number-style", "date-style", "time-style", "percentage-style", "currency-style"
_STYLE, _TABLE, _NUMBER = map(named, ("style", "table", "datastyle"))
_CODES = {
    "day": "d", "day-of-week": "d", "week-of-year": "d", "month": "d", "year": "y", "hours": "h",
    "minutes": "s", "seconds": "s", "scientific-number": "0e+0", "fraction": "?/?",
    "currency-symbol": "$",
}  # fmt: skip
_MOST_PARENTS = 20


class Styles:
    def __init__(self) -> None:
        self.of_hidden_sheets: set[str | None] = set()
        self._settings: dict[str | None, dict[str, str]] = {}  # by style
        self._codes: dict[str | None, str] = {}  # by number format
        self._positive: dict[str | None, str | None] = {}  # the one for numbers above 0, if other
        self.of_cells = cache(self._of_cells)

    def take(self, element: Element) -> None:
        name = element.get(_STYLE + "name")
        if local(element.tag) != "style":
            self._codes[name] = _code(element)
            for each in reversed(element.findall(_STYLE + "map")):
                self._positive[name] = each.get(_STYLE + "apply-style-name")
        elif element.get(_STYLE + "family") == "table-cell":
            parts = element, *element.findall(_STYLE + "text-properties")
            self._settings[name] = {local(x): y for each in parts for x, y in each.items()}
        elif any(child.get(_TABLE + "display") == "false" for child in element):
            self.of_hidden_sheets.add(name)

    def _of_cells(self, name: str | None) -> Style:
        settings: dict[str, str] = {}
        for _ in range(_MOST_PARENTS):
            own = self._settings.get(name, {})
            settings, name = own | settings, own.get("parent-style-name")
        data = settings.get("data-style-name")
        code = self._codes.get(self._positive.get(data, data), "General")
        return Style(number_format(code), settings.get("text-line-through-style", "none") != "none")


def _code(style: Element) -> str:
    if style.get(_NUMBER + "truncate-on-overflow") == "false":
        return "[h]"
    parts = (
        _digits(each)
        if tag == "number"
        else _quoted(each)
        if tag == "text"
        else _CODES.get(tag, "")
        for each in style
        for tag in [local(each.tag)]
    )
    return "".join(parts) + "%" * (local(style.tag) == "percentage-style")


def _quoted(element: Element) -> str:
    return "".join("\\" + letter for letter in (element.text or "")[:50])


def _digits(number: Element) -> str:
    digits = ["0"] * min(int(number.get(_NUMBER + "min-integer-digits", 1)), 20) or ["#"]
    for each in number:  # text among the digits, by its place from the right
        if 0 < (place := int(each.get(_NUMBER + "position", 0))) <= len(digits):
            digits[-place] = _quoted(each) + digits[-place]
    scaled = number.get(_NUMBER + "display-factor") is not None
    grouped = number.get(_NUMBER + "grouping") == "true"
    decimals = number.get(_NUMBER + "decimal-places", "0") != "0"
    return "#," * grouped + "".join(digits) + ".0" * decimals + "," * scaled
