"""`polymat linearize` and `polymat check`, and saved results."""

from pathlib import Path

import pytest

import polymat as pm
from polymat import bases
from polymat.cli import main

P = pm.PolyMatrix([["z^2 + 1", "z"], [2, "z^2 - 3"]])


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("P.txt").write_text(str(P))


def run(command):
    return main(command.split())


@pytest.mark.parametrize(
    ("options", "basis"),
    [
        ("", bases.Monomial(2)),
        ("--basis ChebyshevU --grade 3", bases.ChebyshevU(3)),
        ("--basis hermite-he", bases.HermiteHe(2)),
        ("--basis jacobi --parameters 1 -1/2", bases.Jacobi(2, 1, "-1/2")),
        ("--basis bernstein --parameters -1,1", bases.Bernstein(2, (-1, 1))),
        ("--basis newton --nodes 1 1", bases.Newton([1, 1])),
        ("--basis newton --nodes -I -(1+I)", bases.Newton(["-I", "-1 - I"])),
        ("--basis lagrange --nodes -1/2 0 0.25", bases.Lagrange(["-1/2", 0, "1/4"])),
        (
            "--basis hermite-interpolation --nodes 0 1 --confluencies 2 1",
            bases.HermiteInterpolation([0, 1], [2, 1]),
        ),
    ],
)
def test_linearize_writes_a_pencil_that_check_accepts(options, basis, capsys):
    assert run(f"linearize P.txt {options} -o L.txt") == 0
    assert pm.load("L.txt") == pm.linearize(P, basis).L
    assert run("check L.txt P.txt --strong") == 0
    assert "linearization: yes" in capsys.readouterr().out


def test_cofactors_are_printed_or_saved_as_a_proof(capsys):
    lin = pm.linearize(P).block_transpose()
    assert run("linearize P.txt --transpose --cofactors") == 0
    assert f"E =\n{lin.cofactors().E}" in capsys.readouterr().out
    assert run("linearize P.txt --transpose --cofactors -o proof.json") == 0
    assert pm.load("proof.json") == lin.cofactors()
    Path("L.txt").write_text(str(lin.L))
    assert run("check L.txt P.txt --cofactors -o smith.json") == 0
    assert run("verify proof.json") == run("verify smith.json") == 0


def test_check_answers_no_with_status_1(capsys):
    Path("L.txt").write_text("[[z, 0], [0, z]]")
    Path("p.txt").write_text("[[z^2]]")
    assert run("check L.txt p.txt") == 1
    assert "at the factor z, L has the exponents [1, 1] but P has [2]" in capsys.readouterr().out
    assert run("check L.txt p.txt -o report.json") == 1
    assert pm.load("report.json") == pm.check_linearization(pm.load("L.txt"), [["z^2"]])
    assert run("linearize P.txt --basis lagrange --nodes 0 1 2 -o L.txt") == 0
    assert run("check L.txt P.txt --grade 2") == 0
    assert run("check L.txt P.txt --grade 2 --strong") == 1


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("linearize P.txt --basis fourier", "choose from bernstein"),
        ("linearize P.txt --basis lagrange", "needs --nodes"),
        ("linearize P.txt --nodes 1 2", "takes no --nodes"),
        ("linearize P.txt --basis lagrange --nodes 0 1 1", "nodes 1 and 2"),
        ("linearize P.txt --basis lagrange --nodes 0 1", "below the degree"),
        ("linearize P.txt --basis lagrange --nodes 0 1 2 --grade 4", "give the grade 2"),
        ("linearize P.txt --basis newton --nodes 0 1 --parameters 1", "takes no --parameters"),
        ("linearize P.txt --basis hermite-interpolation --nodes 0 --confluencies x", "integers"),
        ("linearize P.txt --basis jacobi --parameters 1", "has a and b"),
        ("linearize P.txt --basis chebyshev --field GF(2)", "no basis over GF(2)"),
        ("linearize P.txt --grade 999999999", "max_dimension"),
        ("check P.txt P.txt", "no pencil"),
    ],
)
def test_bad_input_exits_with_2(command, message, capsys):
    assert run(command) == 2
    assert message in capsys.readouterr().err


def test_results_are_saved_and_loaded():
    lin = pm.linearize(P, bases.Bernstein(2)).block_transpose()
    for result in (lin.hermite_analogue(), pm.discover(bases.Bernstein(2))):
        pm.save(result, "result.json")
        assert pm.load("result.json") == result
        assert run("verify result.json") == 0
