"""What the pictures hold."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import polymat as pm


@pytest.fixture
def ax():
    return Figure().subplots()


def test_degrees_with_block_lines(ax):
    pm.plot([["z^2", 0, 1], [0, "z", 0], [3, 0, 0]], blocks=([1, 2], [2, 1]), ax=ax)
    assert ax.images[0].get_array().tolist() == [[2, None, 0], [None, 1, None], [0, None, None]]
    assert (ax.lines[0].get_ydata()[0], ax.lines[1].get_xdata()[0]) == (0.5, 1.5)


def test_mask(ax):
    pm.plot([["1/z", 0]], "mask", ax=ax)
    assert ax.images[0].get_array().mask.tolist() == [[False, True]]


def test_poles_and_zeros_with_multiplicities(ax):
    pm.plot(pm.RationalMatrix([["(s^2 + 4)/(s + 1)^2", 0], [0, "1/(s + 1)"]]), ax=ax)
    poles, zeros = (dots.get_offsets() for dots in ax.collections)
    assert np.allclose(poles, [[-1, 0]])
    assert np.allclose(zeros, [[0, -2], [0, 2]])
    assert [label.get_text() for label in ax.texts] == ["1+2"]


def test_eigenvalues_of_a_matrix_or_from_a_list(ax):
    pm.plot("z^2 - 2", "eigenvalues", ax=ax)
    pm.plot(pm.eigenvalues("z^2 - 2"), ax=ax)
    for dots in ax.collections:
        assert np.allclose(dots.get_offsets(), [[-(2**0.5), 0], [2**0.5, 0]])


@pytest.mark.parametrize("keywords", [{"kind": "pie"}, {"blocks": [1, 2]}, {"blocks": 0}])
def test_bad_options(ax, keywords):
    with pytest.raises(pm.InputError):
        pm.plot([[1, 2], [3, 4]], ax=ax, **keywords)


def test_a_label_has_the_colour_of_its_marker(ax):
    pm.plot(pm.RationalMatrix([["s^2", 0], [0, "1/s^3"]]), ax=ax)
    assert {t.get_text(): t.get_color() for t in ax.texts} == {"3": "tab:red", "2": "tab:blue"}


def test_an_empty_plane_says_so(ax):
    pm.plot([[1, "z"], [0, 1]], "eigenvalues", ax=ax)
    assert [label.get_text() for label in ax.texts] == ["no finite eigenvalues"]
