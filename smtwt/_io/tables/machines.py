"""Which machine each order, precedence or row of another table belongs to."""

import re
from collections import Counter
from collections.abc import Callable, Container, Iterable, Set

from ..._words.headings import role_of
from ..._words.vocabulary import alike, key, listed
from ..cells.numbers import is_blank
from ..settings import Settings, some
from .grid import Table
from .roles import Roles, is_called
from .rules import LINKS, Arc

MOST_MACHINES = 1000
MOST_CELLS = 20_000  # different ones, among which lists of machines are looked for


def known_machines(roles: Roles) -> set[str]:
    """As `alike` spells them."""
    return set(map(alike, roles["machine"].distinct)) if "machine" in roles else set()


def machines_of(roles: Roles, count: int) -> list[str | None]:
    """By row, each in one spelling. It is "" where the order has a choice."""
    column = roles.get("machine")
    if column is None or not column.distinct:
        return [None] * count
    spelling = {alike(text): text for text in reversed(column.distinct)}
    names = {"": ""} | {text: spelling[alike(text)] for text in column.distinct}
    return list(map(names.get, column.texts))


def require_few(count: int, heading: str, settings: Settings) -> None:
    if count > MOST_MACHINES:
        raise ValueError(
            f"{heading!r} has {count} machines; the limit is {MOST_MACHINES}. If that column means "
            f"something else, use {settings.column('machine', None)}"
        )


def choices_in(texts: list[str], more: Iterable[str], is_plan: bool) -> dict[str, list[str] | None]:
    """By a cell's text: its machines, or None for any. `more` are known from elsewhere.

    In a plan of an earlier release, a list of machines is the name of one.
    """
    spelling = {alike(x): x for x in (*more, *reversed(texts)) if x}
    found: dict[str, list[str] | None] = {x: [x] if x else None for x in texts}
    for _ in range(0 if is_plan or len(texts) > MOST_CELLS else 2):  # a list teaches more names
        for text in [x for x in texts if found[x] == [x] and _is_choice(x, spelling.keys())]:
            spelling.pop(alike(text), None)
            found[text] = None if _is_any(text) else _listed(text, spelling)
            spelling |= {alike(x): x for x in found[text] or () if alike(x) not in spelling}
    return found


def _listed(text: str, spelling: dict[str, str]) -> list[str]:
    if len(parts := _parts(re.sub(r"""^[\[{]|[\]}]$|['"]""", "", text), str)) > 1:
        return parts
    if spelling.keys() >= set(alike(text).split()):
        return text.split()
    rest, found = alike(text), list[str]()
    for name in sorted(mentioned(text, spelling), key=len, reverse=True):
        rest, found = rest.replace(name, " "), found + [spelling[name]] * (name in rest)
    return found or [text]


def _is_any(text: str) -> bool:
    return key(text) in listed("words", "any") - {"other", "default"}


def rows_by_machine(roles: Roles, settings: Settings) -> dict[str | None, list[int] | None]:
    """The indices of each machine's orders, or None for all."""
    column = roles.get("machine")
    if column is None or not column.distinct:
        return {None: None}
    spelling = {alike(text): text for text in reversed(column.distinct)}
    names = {text: spelling[alike(text)] for text in column.distinct}
    require_few(len(spelling), column.heading, settings)
    if "" in column.texts:
        raise ValueError(
            f"{column.error(column.texts.index(''), '')}. Give every order its machine, or to plan "
            f"all on one use {settings.column('machine', None)}"
        )
    for text in (each for each in column.distinct if _is_choice(each, spelling.keys())):
        error = column.error(
            column.texts.index(text), "is a choice, which a saved plan cannot hold"
        )
        settings.doubts.append(f"Planned as a machine of its own: {error}.")
    if len(spelling) > 1:
        settings.notes.append(
            f"Each machine has its own plan: {some(dict.fromkeys(names.values()), 9)}."
        )
    bare = {name: re.sub(r"(?<!\d)0+", "", key(name)) for name in spelling.values()}
    counts = Counter(bare.values())
    if twins := [name for name in bare if counts[bare[name]] > 1]:
        settings.doubts.append(
            f"{some(twins)} are taken for different machines. If they are one, spell them alike."
        )
    groups: dict[str, list[int]] = {}
    for index, text in enumerate(column.texts):
        groups.setdefault(names[text], []).append(index)
    return dict(groups.items())


def _is_choice(text: str, known: Set[str]) -> bool:
    """Whether a cell names several machines. Of "Saw, large" or "M/C 2", no part is one."""
    if _is_any(text):
        return len(known) > 1
    if len(parts := _parts(text)) > 1:
        numbered = all(re.fullmatch(r"\D+\d+", each) for each in parts)
        if numbered or ";" in text or not known.isdisjoint(parts):
            return True
    rest, count = alike(text), 0
    if (words := rest.split())[1:] and known >= set(words):
        return True
    for name in sorted(mentioned(text, known - {rest}), key=len, reverse=True):
        rest, count = rest.replace(name, " "), count + (name in rest)
    return count > 1 and not re.search(r"\d", rest)  # "CNC Mill 2" is neither "CNC" nor "Mill"


def _parts(text: str, spelt: Callable[[str], str] = alike) -> list[str]:
    """What stands between a cell's separators."""
    words = ("," if key(x) in listed("words", "either") else x for x in spelt(text).split())
    return list(filter(None, map(str.strip, re.split("[;|,/+&\u3001]", " ".join(words)))))


def mentioned(text: str, known: Iterable[str]) -> list[str]:
    """The machines whose whole names stand in a text. A figure or a letter may be anything."""
    text = alike(text[:1000])
    names = (name for name in known if name in text and len(name) > 1 and not name.isdigit())
    return [x for x in names if re.search(rf"(?<![a-z\d]){re.escape(x)}(?![a-z\d])", text)]


def links_by_machine(
    pairs: list[Arc],
    machines: dict[str | None, list[int] | None],
    names: list[str],
    settings: Settings,
) -> tuple[dict[str | None, list[Arc]], bool]:
    """As places among each machine's rows, and whether any leads to another machine.

    A machine without rows has them all.
    """
    found = {name: pairs if rows is None else [] for name, rows in machines.items()}
    homes: dict[int, dict[str | None, int]] = {}  # by row and machine
    for name, rows in machines.items() if pairs else ():
        for place, row in enumerate(rows or ()):
            homes.setdefault(row, {})[name] = place
    apart = []
    for before, after, delay in (pair for pair in pairs if pair[1] in homes):
        common = [name for name in homes[after] if name in homes.get(before, ())]
        apart += [(before, after)] * (not common)
        for name in common:
            found[name].append((homes[before][name], homes[after][name], delay))
    if apart:
        settings.doubts.append(
            f"Each machine is planned alone, so {some(names[b] for _, b in apart)} may start "
            f"before {some(names[a] for a, _ in apart)} on another is done. To make an order "
            "wait, give it a release date."
        )
    return found, bool(apart)


def report_kept_links(table: Table, settings: Settings) -> None:
    """A written plan carries them, where some led from one machine to another."""
    for column in table.columns:
        heading = column.heading.removesuffix(" (input)")
        confirmed = any(is_called(column.heading, each) for each in settings.carry)
        if heading != column.heading and role_of(heading) in LINKS and not confirmed:
            settings.doubts.append(
                f"Each machine is planned alone, so where {column.heading!r} names an order "
                "on another, that is not kept. To make an order wait, give it a release date. "
                f"To confirm it, use {settings.flag('carry', [column.heading])}."
            )


def machines_in(text: str, known: Container[str]) -> list[str | None]:
    """Those that a cell names, with None for all. `known` has them as `alike` spells them."""
    if alike(text) in known:
        return [text]
    if is_blank(text) or key(text) in listed("words", "any"):
        return [None]
    if (parts := _parts(text)) and all(each in known for each in parts):
        return list(parts)
    return [each.strip() for each in re.split("[,;]", text) if each.strip()]
