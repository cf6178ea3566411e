"""Families keep their colours from plan to plan."""

import pytest

import smtwt
from smtwt._data.changes import revised
from smtwt._report.families import OTHER, PALETTE, Families

KINDS = [f"kind {number}" for number in range(20)]
BLUES = {"#4477aa", "#88ccee", "#332288"}


def day(families, previous=None):
    plan = smtwt.evaluate(
        smtwt.Problem([1] * len(families), 1, 0, extra={"family": families}), range(len(families))
    )
    return plan if previous is None else revised([previous], [plan])[0]


def colours(*plans):
    families = Families(plans)
    return dict(zip(families.names, families.colours, strict=True))


def test_colours_stay_for_three_days_as_families_come_go_and_grow():
    monday = day(KINDS[:9] + KINDS[:2] * 3)
    tuesday = day(KINDS[1:11] + KINDS[5:7] * 9, monday)
    wednesday = day(KINDS[:4] + KINDS[5:12], tuesday)
    week = [colours(each) for each in (monday, tuesday, wednesday)]
    pairs = {pair for each in week for pair in each.items()}
    assert len(pairs) == len({colour for _, colour in pairs}) == 12


def test_without_a_previous_plan_the_counts_and_the_order_do_not_matter():
    first = colours(day(["Gear"] * 5 + ["Shaft", "Bush"]))
    assert colours(day(["Bush"] * 5 + ["Shaft"] * 2 + ["Gear"])) == first
    later = colours(day(["Cover", "SHAFT", "Bush"]))
    assert (later["SHAFT"], later["Bush"]) == (first["Shaft"], first["Bush"])


def test_a_paint_has_its_colour_among_any_others_however_rare_it_is():
    found = colours(day([*KINDS, *KINDS, "Blue", "grey"]))
    blue, grey = found.pop("Blue"), found.pop("grey")
    assert colours(day(["Blue", "grey"])) == {"Blue": blue, "grey": grey}
    assert not {blue, grey, *BLUES} & set(found.values())
    assert set(PALETTE) - BLUES < set(found.values())


def test_only_the_families_that_look_like_a_new_paint_give_way_and_they_stay_away():
    monday = day(KINDS[:8])
    tuesday = day([*KINDS[:8], "blue"], monday)
    before, after = colours(monday), colours(tuesday)
    changed = {name for name in before if before[name] != after[name]}
    assert changed == {name for name in before if before[name] in BLUES} != set()
    assert len(set(after.values())) == 9
    wednesday = colours(day(KINDS[:9], tuesday))
    assert wednesday.pop(KINDS[8]) not in BLUES and wednesday.items() < after.items()


@pytest.mark.parametrize("previous", [None, day(KINDS[8:])])
def test_families_beyond_the_palette_share_a_colour_and_come_last(previous):
    families = Families([day(KINDS + KINDS[:3], previous)])
    assert sorted(families.colours[: families.distinct]) == sorted(PALETTE)
    assert families.colours[families.distinct :] == [OTHER] * 8


def test_machines_share_their_colours():
    assert colours(day(KINDS[:5]), day(KINDS[3:9])) == colours(day(KINDS[:9]))
