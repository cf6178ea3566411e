"""From bytes to text."""

import codecs
import re
from contextlib import suppress
from functools import cache

from ..._words.headings import parts
from ..._words.vocabulary import key, keys_in, languages
from ..settings import Settings
from ..tables.grid import HEADER_WITHIN, MOST_ROWS

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_STRAY = re.compile("[\udc80-\udcff]")
# Western text has its accented letters one or two at a time, and no signs within its words.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|[\x00\x81\x8d\x8f\x90\x9d]")
_ODD = re.compile(
    rb"[A-Za-z\xc0-\xff][\x83\x86-\x89\x8b\x9b\x9f\xa1-\xac\xaf\xb1\xb3\xb6\xb8-\xbf\xd7\xde\xf0\xf7\xfd\xfe][a-z\xc0-\xff]"
)


def decode(data: bytes, settings: Settings) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if settings.is_soft("charset") and 0 not in data[:400] and _is_utf8(data):
        settings.drop("charset")
    encoding, head = encoding or settings.use("charset"), data[:400]
    if encoding is None and head.count(0) > len(head) / 10:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise ValueError(f"unknown charset {encoding!r}") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if encoding not in (None, "utf-8-sig"):
            raise ValueError(f"line {line} is not {encoding} text") from None
        text = _legacy(data, line, error.start, settings)
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if not text or text.isspace():
        raise ValueError("the file is empty")
    if (place := text.find("\x00")) >= 0:
        line = text.count("\n", 0, place) + 1
        raise ValueError(f"the file is neither text nor a workbook: line {line} holds a NUL byte")
    if max(text.count("\n"), text.count("\r")) > MOST_ROWS + HEADER_WITHIN:
        raise ValueError(f"the file has more than the limit of {MOST_ROWS:,} rows")
    return text


def _is_utf8(data: bytes) -> bool:
    with suppress(UnicodeDecodeError):
        return bool(data.decode()) and b"\x1b" not in data  # which ISO-2022 has
    return False


def _legacy(data: bytes, line: int, place: int, settings: Settings) -> str:
    if b"\0" in data:
        raise ValueError("the file is neither text nor a workbook")
    text = data.decode("utf-8", "surrogateescape")
    strays = sum(1 for _ in _STRAY.finditer(text, 0, place + 10**6))
    head = text[: place + 10**6]
    if len(head) - len(head.encode("ascii", "ignore")) >= 2 * strays and not _NOT_WESTERN.search(
        "".join(x if _STRAY.match(x) else " " for x in head[: 10**5]).encode(
            "utf-8", "surrogateescape"
        )
    ):
        settings.doubts.append(
            f"The file is UTF-8 but for stray bytes, as in line {line}, read as Windows-1252."
        )
        return _STRAY.sub(lambda x: bytes([ord(x[0]) - 0xDC00]).decode("cp1252", "replace"), text)
    fitting = _by_headings(data)
    if len(set(fitting.values())) == 1:
        settings.notes.append(f"The file is read as {min(fitting)}, as its headings' language is.")
        return fitting[min(fitting)]
    if _NOT_WESTERN.search(data):
        raise ValueError(f"line {line} is not UTF-8 text. {_choices(data, place, settings)}")
    if odd := _ODD.search(data):
        choices = _choices(data, odd.start() + 1, settings)
        settings.doubts.append(f"The file is not UTF-8, and is read as Windows-1252. {choices}.")
    else:
        settings.notes.append("The file is not UTF-8, and was read as Windows-1252 (--charset).")
    return data.decode("cp1252")


def _charsets(language: dict[str, dict[str, str]]) -> list[str]:
    return [name.strip() for name in language["language"]["charsets"].split(",")]


@cache
def _headings(name: str) -> frozenset[str]:
    """Of one language."""
    sections = (lists for section, lists in languages()[name].items() if "headings" in section)
    return frozenset(word for lists in sections for x in lists.values() for word in keys_in(x))


def _by_headings(data: bytes) -> dict[str, str]:
    """The text, in each code page under which most cells at the top are its language's headings."""
    scores: dict[str, int] = {}
    for name, language in languages().items():
        for charset in _charsets(language) if name != "en" else ():
            cells = re.split(r'[,;|\t\r\n"]', data[:3000].decode(charset, "replace"))
            found = {key(parts(cell)[0]) for cell in cells if "\ufffd" not in cell}
            scores[charset] = max(len(found & _headings(name)), scores.get(charset, 0))
    texts, best = {}, max(scores.values())
    for charset in (name for name, score in scores.items() if score == best >= 2):
        with suppress(UnicodeDecodeError):
            texts[charset] = data.decode(charset)
    return texts


def _choices(data: bytes, place: int, settings: Settings) -> str:
    """What the cell at this place says in each code page, the likeliest first."""
    from charset_normalizer import from_bytes

    low = max(data.rfind(mark, 0, place) for mark in (b",", b";", b"\t", b"\n", b'"')) + 1
    cell = re.split(rb'[,;\t\r\n"]', data[low : place + 200])[0]
    names = list(dict.fromkeys(x for each in languages().values() for x in _charsets(each)))
    likely = [each.encoding for each in from_bytes(data[low : low + 10**5], cp_isolation=names)]
    readings: dict[str, str] = {}
    for name in dict.fromkeys(likely + names):
        with suppress(UnicodeDecodeError):
            data[: 10**6].rpartition(b"\n")[0].decode(name)
            readings.setdefault(cell.decode(name)[:12], name)
    if not readings:
        return f"Name its encoding with {settings.flag('charset', 'NAME')}"
    listing = ", ".join(f"{name} for {text!r}" for text, name in readings.items())
    return (
        f"Use {settings.flag('charset', 'NAME')}, with the name that spells it rightly: {listing}"
    )
