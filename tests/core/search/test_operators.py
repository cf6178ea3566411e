"""The genetic operators give what their papers print."""

import numpy as np
import obvious
import pytest
from hypothesis import given
from hypothesis import strategies as st

import smtwt
from smtwt import kernels


def test_lius_position_crossover():
    """The paper prints job 9 of the second parent and the first child as 2."""
    first, second = np.arange(10), np.array([3, 5, 9, 6, 1, 10, 8, 4, 2, 7]) - 1
    one, other = kernels.position_crossover(first, second, [2, 4, 5, 7, 9])
    assert (one + 1).tolist() == [9, 1, 3, 4, 5, 6, 2, 8, 7, 10]
    assert (other + 1).tolist() == [2, 3, 9, 5, 1, 10, 6, 4, 8, 7]


def test_lius_mutation():
    assert (kernels.swap_mutation(range(10), 2, 5) + 1).tolist() == [1, 2, 6, 4, 5, 3, 7, 8, 9, 10]


def test_crauwelss_crossover():
    parents = [[int(bit) for bit in text] for text in ("10110101", "00101001")]
    children = kernels.section_crossover(*parents, [2, 5])
    assert ["".join(map(str, child)) for child in children] == ["10100001", "00111101"]


@given(st.permutations(range(8)), st.permutations(range(8)), st.integers(0, 7), st.integers(0, 7))
def test_operators_match_their_definitions(first, second, i, j):
    def child(keeper, donor, start, stop):
        rest = [job for job in donor if job not in keeper[start:stop]]
        return rest[:start] + keeper[start:stop] + rest[start:]

    low, high = sorted((i, j))
    for children, cuts in (
        (kernels.one_point_crossover(first, second, i), (0, i)),
        (kernels.two_point_crossover(first, second, low, high), (low, high)),
    ):
        expected = [child(first, second, *cuts), child(second, first, *cuts)]
        assert [each.tolist() for each in children] == expected
    assert kernels.insert_mutation(first, i, j).tolist() == obvious.inserted(first, i, j)
    assert kernels.bit_mutation([0] * 8, [i]).tolist() == [k == i for k in range(8)]


@pytest.mark.parametrize(
    ("kernel", "arguments", "message"),
    [
        (kernels.position_crossover, ([0, 1], [0, 1, 2], [0]), "second"),
        (kernels.position_crossover, ([0, 1], [1, 0], [2]), r"positions\[0\]"),
        (kernels.one_point_crossover, ([0, 0], [1, 0], 1), "first must hold"),
        (kernels.section_crossover, ([0, 1], [1, 0], [1]), r"starts\[0\]"),
        (kernels.swap_mutation, ([0, 1], 0, 2), "j must be at most 1"),
        (kernels.bit_mutation, ([0, 2], [0]), r"bits\[1\]"),
        (kernels.decode, (smtwt.generate(3), [0, 1]), "bits must have 3"),
    ],
)
def test_arguments_are_checked(kernel, arguments, message):
    with pytest.raises(ValueError, match=message):
        kernel(*arguments)
