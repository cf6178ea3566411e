"""Which machine each order, precedence or row of another table belongs to."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Set

from ..._words.headings import role_of
from ..._words.vocabulary import alike, key, listed
from ..cells.numbers import is_blank
from ..settings import Settings, some
from .grid import Table
from .roles import Roles, is_called
from .rules import LINKS, Arc

MOST_MACHINES = 1000


def known_machines(roles: Roles) -> set[str]:
    """As `alike` spells them."""
    return set(map(alike, roles["machine"].distinct)) if "machine" in roles else set()


def machines_of(roles: Roles, count: int) -> list[str | None]:
    """By row, each in one spelling."""
    column = roles.get("machine")
    if column is None or not column.distinct:
        return [None] * count
    spelling = {alike(text): text for text in reversed(column.distinct)}
    return list(map({text: spelling[alike(text)] for text in column.distinct}.get, column.texts))


def rows_by_machine(
    roles: Roles, settings: Settings, is_plan: bool
) -> dict[str | None, list[int] | None]:
    """The indices of each machine's orders, or None for all."""
    column = roles.get("machine")
    if column is None or not column.distinct:
        return {None: None}
    spelling = {alike(text): text for text in reversed(column.distinct)}
    names = {text: spelling[alike(text)] for text in column.distinct}
    if len(spelling) > MOST_MACHINES:
        raise ValueError(
            f"{column.heading!r} has {len(spelling)} machines; the limit is {MOST_MACHINES}. If "
            f"that column means something else, use {settings.column('machine', None)}"
        )
    if "" in column.texts:
        raise ValueError(
            f"{column.error(column.texts.index(''), '')}. Give every order its machine, or to plan "
            f"all on one use {settings.column('machine', None)}"
        )
    for text in (each for each in column.distinct if _is_choice(each, spelling.keys())):
        error = column.error(
            column.texts.index(text),
            "is a choice of machines, which a plan cannot make yet. Give each order one machine, "
            f"or to plan all on one use {settings.column('machine', None)}",
        )
        if not is_plan:  # in which an earlier release took it for a name
            raise error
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
    if key(text) in listed("words", "any") - {"other", "default"}:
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


def _parts(text: str) -> list[str]:
    """What stands between a cell's separators, as `alike` spells it."""
    words = ("," if key(x) in listed("words", "either") else x for x in alike(text).split())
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
) -> dict[str | None, list[Arc]]:
    """As places among each machine's rows. A machine without rows has them all."""
    found = {name: pairs if rows is None else [] for name, rows in machines.items()}
    home = {
        row: (name, place)
        for name, rows in (machines.items() if pairs else ())
        for place, row in enumerate(rows or ())
    }
    apart = []
    for before, after, delay in (pair for pair in pairs if pair[1] in home):
        name, place = home[after]
        if before in home and home[before][0] == name:
            found[name].append((home[before][1], place, delay))
        else:
            apart.append((before, after))
    if apart:
        settings.doubts.append(
            f"Each machine is planned alone, so {some(names[b] for _, b in apart)} may start "
            f"before {some(names[a] for a, _ in apart)} on another is done. To make an order "
            "wait, give it a release date."
        )
    return found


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
