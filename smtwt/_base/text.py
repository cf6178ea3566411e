"""Numbers and tables as plain text and as HTML."""

import html
import re
import unicodedata
from collections.abc import Iterable, Sequence

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def number(value: float) -> str:
    return str(value) if isinstance(value, int) else f"{value:.10g}"


def printable(text: str) -> str:
    """With no character that a terminal would obey."""
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else ascii(found[0])[1:-1], text)


def cell(value: object) -> str:
    if isinstance(value, float):
        return number(round(value, 4) if abs(value) >= 0.1 else float(f"{value:.4g}"))
    return "" if value is None else printable(str(value))


def width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(unicodedata.category(letter) == "Mn" for letter in text)


def table(rows: Sequence[Sequence[str]], flush_left: int = 1) -> str:
    """The first columns flush left, the others flush right."""
    columns = []
    for index, texts in enumerate(zip(*rows, strict=True)):
        widths = list(map(width, texts))
        widest = max(widths)
        pads = zip(texts, (" " * (widest - each) for each in widths), strict=True)
        columns.append([pad + text if index >= flush_left else text + pad for text, pad in pads])
    return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))


def shortened(text: str, most: int) -> str:
    """To so many columns. Names often differ only at their ends, so the middle goes."""
    if width(text) <= most:
        return text
    tail = text[-max(1, (most - 1) // 3) :] if most > 4 else ""
    tail = tail[len(tail) // 2 :] if width(tail) > len(tail) else tail
    head = text[:most]
    while head and width(head) + 1 + width(tail) > most:
        head = head[:-1]
    return f"{head}…{tail}"


def inert(text: str) -> str:
    """As HTML. Dollars and backslashes get spans of their own, or a notebook would typeset them."""
    return re.sub(r"[$\\]", r"<span>\g<0></span>", html.escape(text))


def in_notebook(content: str) -> str:
    return f'<div class="tex2jax_ignore mathjax_ignore">{content}</div>'


def as_paragraphs(lines: Iterable[str]) -> str:
    return in_notebook(f'<div style="white-space: pre-wrap">{inert(chr(10).join(lines))}</div>')


def as_html(headline: str, rows: list[list[str]]) -> str:
    def row(tag: str, texts: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{inert(text)}</{tag}>" for text in texts) + "</tr>"

    head, body = row("th", rows[0]), "".join(row("td", texts) for texts in rows[1:])
    return in_notebook(
        f"<p><strong>{inert(headline)}</strong></p>"
        f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"
    )
