"""The compiled intake gives what the checks in Python give, or leaves the arguments to them."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

import smtwt
from smtwt._data.arguments import checked, plain_fields

NAMES = "release", "deadline", "late_step", "late_cap", "rejection_cost", "makespan_weight"
odd = st.sampled_from([None, np.nan, np.inf, -1, 0, 2**53, 1e300, True, "3", 0.5, -0.0])
cells = st.one_of(*[st.integers(1, 50)] * 12, odd)


@st.composite
def values(draw, n):
    row = draw(st.lists(cells, min_size=n, max_size=n + draw(st.sampled_from([0] * 9 + [1]))))
    shape = draw(st.sampled_from(["list", "list", "array", "strided", "one"]))
    if shape == "strided":
        return np.repeat(np.array(row), 2)[::2]
    return row if shape == "list" else np.array(row) if shape == "array" else row[0]


@settings(max_examples=600)
@given(st.integers(1, 3), st.sets(st.sampled_from(NAMES), max_size=2), st.data())
def test_what_it_takes_in_is_what_the_checks_give(n, names, data):
    arguments = {name: data.draw(values(n)) for name in ("p", "w", "d", *sorted(names))}
    if (quick := plain_fields(dict(arguments))) is not None:
        slow, _ = checked(dict(arguments))
        assert quick.keys() == slow.keys()
        for name, array in quick.items():
            np.testing.assert_array_equal(array, slow[name], strict=True)


@settings(max_examples=200)
@given(st.lists(st.tuples(st.integers(-1, 3), st.integers(3, 5), cells), max_size=3), st.booleans())
def test_so_it_is_with_precedences(rows, delays):
    def outcome(rows):
        try:
            return smtwt.Problem([1] * 5, 1, 0, precedences=rows)
        except (TypeError, ValueError) as error:
            return type(error)

    rows = rows if delays else [row[:2] for row in rows]
    assert outcome(rows) == outcome(tuple(rows))


def test_it_takes_lists_arrays_and_single_numbers():
    assert plain_fields({"p": [1, 2.5], "w": 1, "d": np.arange(2), "deadline": [None, 9]})
