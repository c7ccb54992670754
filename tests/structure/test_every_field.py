"""Each witness is found, verified and stored over each kind of field."""

from random import Random

import pytest
from field_kinds import FIELDS, random_scalar

import polymat as pm


def witnesses(field):
    rng, z = Random(1), pm.variable("z", field)
    c, d = random_scalar(rng, field), random_scalar(rng, field)
    f, mix = z - c, pm.PolyMatrix([[1, d, 0], [0, 1, 1], [c, c * d, 1]], field)
    A = mix @ pm.PolyMatrix([[f, 1, z, 0], [0, f * (z**2 + z + 1), 0, 0], [f, 1, z, 0]], field)
    L = mix @ pm.PolyMatrix([[f, 1, 0, 0], [0, f, 0, 0], [0, 0, z, 1]], field)
    M, G = mix @ pm.PolyMatrix.diagonal([c, c, d], field), A[:2, :2] / f**2
    return [
        pm.local_smith_decomposition(A, at=f * (z**2 + z + 1)),
        pm.local_smith_decomposition(G, away_from=z),
        pm.local_hermite_decomposition(A, at=c),
        pm.truncated_smith_decomposition(A, at=f, precision=3),
        pm.equivalence(A, mix @ A),
        pm.local_equivalence(A, (f + 1) * A, at=f),
        pm.equivalence_report(A, mix @ A),
        pm.kronecker_decomposition(L),
        pm.strict_equivalence(L.T, L.T @ mix),
        pm.frobenius_decomposition(M),
        pm.similarity(M, M.T),
        pm.smith_mcmillan_decomposition(G),
        pm.common_divisor(A, L, side="left"),
        pm.divide(A.T, mix * f),
        pm.unimodular_completion(L[2]),
        pm.coprime_fraction(G),
        pm.minimal_realization(G),
    ]


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_witnesses_verify_and_survive_storage(field, tmp_path):
    for witness in witnesses(field):
        assert witness.verify(), type(witness)
        pm.save(witness, tmp_path / "proof.json")
        assert pm.load(tmp_path / "proof.json") == witness, type(witness)
