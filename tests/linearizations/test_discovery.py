"""Generic Hermite forms of pencils, and the example scripts."""

import pickle
import re
import runpy
from dataclasses import replace
from pathlib import Path

import pytest

import polymat as pm
from polymat import bases

EXAMPLES = Path(__file__).parents[2] / "examples"


def rows(mask):
    return mask.replace(" ", "").split()


@pytest.mark.parametrize(
    ("basis", "U_inv_mask"),
    [
        (bases.Chebyshev(4), ["xxxx", "xxx0", "0xx0", "00x0"]),
        (bases.Bernstein(3), ["xxx", "xxx", "0xx"]),
        (bases.Lagrange([1, 2, 4]), ["0xx0", "xx0x", "x0xx", "x000"]),
        (bases.HermiteInterpolation([0, 1], [1, 2]), ["0xx0", "xx0x", "xxxx", "x000"]),
    ],
    ids=str,
)
def test_masks(basis, U_inv_mask):
    found = pm.discover(basis)
    size = len(U_inv_mask)
    assert found.verify()
    assert rows(found.U_inv_mask) == U_inv_mask
    assert rows(found.H_mask) == [
        "".join("x" if j in (i, size - 1) else "0" for j in range(size)) for i in range(size)
    ]


def test_provisos_name_what_the_analogue_inverts():
    assert sorted(map(str, pm.discover(bases.Chebyshev(3)).provisos)) == ["a3"]
    assert {"a1", "a2"} < set(map(str, pm.discover(bases.Lagrange([0, 1, 2])).provisos))


def test_every_kind_of_source():
    entries = [["z*a2 + a1", "a0"], [-1, "z"]]
    blocks = pm.blocks.BlockMatrix(entries)
    lin = pm.linearize(pm.blocks.eliminate(blocks).B[0, 0])
    expected = pm.discover(bases.Monomial(2))
    for source in (entries, pm.PolyMatrix(entries, var="z"), blocks, lin):
        assert pm.discover(source) == expected
    assert pm.discover(bases.Newton(["t"]), "GF(5)", "s").L == pm.PolyMatrix(
        [["a1*(s - t) + a0"]], "GF(5)(a0, a1, t)"
    )
    with pytest.raises(pm.InputError, match="a0 is needed for a coefficient"):
        pm.discover(bases.Newton(["a0"]))


def test_a_discovery_prints_pickles_and_rejects_tampering():
    found = pm.discover(bases.Monomial(2))
    assert repr(pickle.loads(pickle.dumps(found))).endswith("x 0\nprovided that a2 != 0")
    for part in ("L", "H", "U_inv"):
        assert not replace(found, **{part: 2 * getattr(found, part)}).verify()


def test_the_discovery_example_agrees_with_the_catalogue(capsys):
    runpy.run_path(str(EXAMPLES / "discover_cofactors.py"), run_name="__main__")
    assert re.findall("True|False", capsys.readouterr().out) == ["True"] * 8


def test_the_vibration_example_agrees_with_the_certified_eigenvalues(capsys):
    pytest.importorskip("scipy")
    runpy.run_path(str(EXAMPLES / "vibration.py"), run_name="__main__")
    figures = re.findall(r"(?:error|residual) ([-+.e0-9]+)", capsys.readouterr().out)
    assert len(figures) == 6
    assert max(map(float, figures)) < 1e-10
