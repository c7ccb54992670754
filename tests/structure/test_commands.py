"""`polymat structure` and `polymat equivalent`."""

import pytest

import polymat as pm
from polymat.cli import main

FILES = {
    "jordan": "[[z, 1], [0, z]]",
    "transposed": "[[z, 0], [1, z]]",
    "diagonal": "[[z, 0], [0, z]]",
    "plant": "[[1/(s + 1), s]]",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    def run(line):
        status = main(line.split())
        return status, "".join(capsys.readouterr())

    return run


@pytest.mark.parametrize(
    ("line", "status", "words"),
    [
        ("structure jordan", 0, "exponents of z         [2]"),
        ("structure jordan --grade 2", 0, "exponents at infinity  [1, 1]"),
        ("structure jordan --to latex", 0, r"z \mapsto"),
        ("structure plant", 0, "McMillan degree 2"),
        ("structure plant --grade 1", 2, "no grade"),
        ("structure jordan --grade 0", 2, "at least 1"),
        ("equivalent jordan transposed", 0, "A and B are equivalent."),
        ("equivalent jordan diagonal", 1, "[0, 2]          [1, 1]"),
        ("equivalent jordan diagonal --transforms", 1, "[0, 2] and [1, 1]"),
        ("equivalent jordan diagonal --at 1", 0, "are equivalent"),
        ("equivalent jordan diagonal --away-from -z", 0, "are equivalent"),
        ("smith plant --at -2/2", 0, "1/(s + 1)"),
        ("equivalent jordan transposed", 0, "--at FACTOR --transforms"),
        ("equivalent jordan diagonal --at 0", 1, "[0, 2] and [1, 1]"),
        ("equivalent jordan diagonal --away-from z --transforms", 0, "E =\n"),
        ("equivalent jordan transposed --strict", 0, "strictly equivalent"),
        ("equivalent jordan diagonal --strict", 1, "not strictly equivalent"),
        ("equivalent jordan diagonal --strict --at 0", 2, "not local"),
        ("equivalent - -", 2, "only one"),
    ],
)
def test_status_and_words(run, line, status, words):
    found, text = run(line)
    assert found == status
    assert words in text


@pytest.mark.parametrize("flags", ["", "--transforms", "--strict", "--at 0"])
def test_a_stored_proof_verifies(run, flags):
    assert run(f"equivalent jordan transposed {flags} -o proof.json") == (0, "")
    assert pm.load("proof.json").verify()


def test_stored_structure_reads_back(run):
    run("structure jordan -o a.json")
    run("structure plant -o b.json")
    assert pm.load("a.json") == pm.eigenstructure(FILES["jordan"])
    assert pm.load("b.json") == pm.pole_zero_structure(FILES["plant"])
