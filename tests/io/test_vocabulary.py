"""The languages' files are well formed, and no word means two things."""

import codecs
from collections import defaultdict

import pytest

from smtwt._words.vocabulary import keys_in, languages

ENGLISH = languages()["en"]


@pytest.mark.parametrize("name", languages())
def test_a_language_has_known_lists_and_the_ones_that_matter(name):
    language = languages()[name]
    assert language.keys() <= ENGLISH.keys()
    for section, lists in language.items():
        assert lists.keys() <= ENGLISH["headings" if "headings" in section else section].keys()
    assert {"names", "p", "w", "d", "release", "machine"} <= language["headings"].keys()
    assert language["words"]["priorities"].count(";") == 4
    assert language["dates"].get("months", ";" * 11).count(";") == 11
    for charset in language["language"]["charsets"].split(","):
        codecs.lookup(charset.strip())


@pytest.mark.parametrize(
    ("sections", "names"),
    [
        (["first headings", "headings", "weak headings"], None),
        (["units"], ["seconds", "minutes", "hours", "days", "weeks", "unfixed", "mass", "piece"]),
        (["words"], ["done", "open", "running"]),
        (["words"], ["yes", "no"]),
        (["words"], ["from", "to"]),
        (["words"], ["priorities"]),
        (["dates"], ["months", "am", "pm"]),
    ],
    ids=str,
)
def test_no_word_has_two_meanings(sections, names):
    found = defaultdict(dict)
    for language, content in languages().items():
        for section in sections:
            for name, groups in content.get(section, {}).items():
                for place, entries in enumerate(groups.split(";")):
                    for word in keys_in(entries) if names is None or name in names else ():
                        found[word][name, place] = language
    assert {word: each for word, each in found.items() if len(each) > 1} == {}
