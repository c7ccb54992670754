"""Each identity of the catalogue, for blocks of every size, at grades 1 to 6."""

from itertools import permutations

import pytest
from pencil_cases import BASES, KINDS, NODES, assert_proves, confluencies, symbolic

import polymat as pm
from polymat.blocks import BlockMatrix, symbols

z = pm.variable("z")
every_grade = pytest.mark.parametrize("grade", range(1, 7))


def companion(P, grade):
    A = [*P.coefficients(), *[0] * grade][grade::-1]
    rows = [[{i - 1: -1, i: z}.get(j, 0) for j in range(grade)] for i in range(1, grade)]
    return BlockMatrix([[z * A[0] + A[1], *A[2:]], *rows])


def powers(grade):
    return BlockMatrix([[z**k] for k in reversed(range(grade))])


@every_grade
@pytest.mark.parametrize("name", BASES)
def test_cofactors_and_strict_equivalence(name, grade):
    basis = BASES[name](grade)
    lin = pm.linearize(symbolic(basis), basis)
    assert lin.L == z * lin.B - lin.A
    assert_proves(lin, lin.cofactors())
    strict = lin.strict_equivalence()
    assert strict.strict
    assert strict.verify()
    assert (strict.A, strict.B) == (lin.L, companion(lin.P, lin.grade))


@every_grade
@pytest.mark.parametrize("name", KINDS)
def test_the_other_orientation(name, grade):
    basis = BASES[name](grade)
    lin = pm.linearize(symbolic(basis), basis)
    other = lin.block_transpose()
    assert other.L == lin.L.block_transpose()
    assert other.block_transpose().L == lin.L
    assert_proves(other, other.cofactors())
    assert other.strict_equivalence().verify()
    assert other.strict_equivalence().B == companion(lin.P, lin.grade).block_transpose()


@every_grade
@pytest.mark.parametrize("name", [*KINDS, "monomial", "Bernstein"])
def test_hermite_analogues(name, grade):
    basis = BASES[name](grade)
    P, positions = symbolic(basis, invertible=True), [None]
    if isinstance(basis, pm.bases.Bernstein):
        positions = [None, 0]
    if name == "Lagrange":
        positions = [None, 1]
    if name == "Hermite":
        positions = [grade + 2 - confluencies(grade)[0], 1]
    lin = pm.linearize(P, basis)
    for position in positions:
        analogue = lin.hermite_analogue(position)
        assert analogue.verify()
        assert analogue.L == lin.L
        assert analogue.position == (lin.grade - 1 if position is None else position)
        assert_proves(lin, analogue.cofactors())
    other = lin.block_transpose()
    analogue = other.hermite_analogue(positions[0])
    assert analogue.verify()
    assert analogue.H @ analogue.U_inv == other.L


def test_analogues_need_only_the_blocks_that_they_invert():
    def pencil(basis, invertible):
        return pm.linearize(basis.combine(symbols("A0:4", invertible=invertible)), basis)

    bernstein, lagrange = BASES["Bernstein"](3), BASES["Lagrange"](3)
    assert pencil(bernstein, "A3").hermite_analogue().verify()
    assert pencil(bernstein, "A0").hermite_analogue(0).verify()
    assert pencil(lagrange, "A1:4").hermite_analogue().verify()
    with pytest.raises(pm.SingularMatrixError, match=r"Y_3 = P\(1\), which is not declared"):
        pencil(bernstein, "A0").hermite_analogue()
    assert pencil(pm.bases.HermiteInterpolation([2], [4]), ()).hermite_analogue().verify()
    with pytest.raises(pm.SingularMatrixError, match=r"P modulo z\^2 .*hermite_analogue\(2\)"):
        pencil(pm.bases.HermiteInterpolation([0, 1], [3, 1]), "A0:4").hermite_analogue()


@every_grade
def test_lagrange_local_cofactors(grade):
    basis = BASES["Lagrange"](grade)
    lin = pm.linearize(symbolic(basis), basis)
    for at in (NODES[0], NODES[grade], "z^2 + 1"):
        assert_proves(lin, lin.local_cofactors(at))
    other = lin.block_transpose()
    assert_proves(other, other.local_cofactors(NODES[1]))


@every_grade
@pytest.mark.parametrize("interval", [(0, 1), (-1, 3)])
def test_bernstein_elevation_and_reversals(grade, interval):
    basis, Y = pm.bases.Bernstein(grade, interval), symbols(f"Y0:{grade + 1}")
    P = basis.combine(Y)
    assert pm.bases.Bernstein(grade + 1, interval).combine(basis.elevate(Y)) == P
    t = (z - interval[0]) / (interval[1] - interval[0])
    in_t = list(enumerate(pm.bases.Bernstein(grade).combine(Y).coefficients()))
    assert basis.combine(basis.reversal(Y)) == sum(t ** (grade - k) * A for k, A in in_t)
    shifted = basis.combine(basis.shifted_reversal(Y))
    assert shifted == sum((t + 1) ** (grade - k) * A for k, A in in_t)
    found = basis.reversal_equivalence(P)
    unit = pm.linearize(pm.bases.Bernstein(grade).combine(Y), pm.bases.Bernstein(grade))
    assert found.strict
    assert found.verify()
    assert found.A == pm.linearize(shifted, basis).L
    assert found.B == t * unit.A - (unit.B - unit.A)


def fiedler_product(A, order):
    """Fiedler's definition, multiplied out."""
    grade = len(order)

    def identity_except(changes):
        lines = range(grade)
        return BlockMatrix([[changes.get((i, j), int(i == j)) for j in lines] for i in lines])

    product = identity_except({})
    for k in order:
        p = grade - 1 - k
        swap = {(p, p + 1): 1, (p + 1, p): 1, (p + 1, p + 1): 0}
        product @= identity_except({(p, p): -A[k]} | swap)
    return z * identity_except({(0, 0): A[grade]}) - product


@every_grade
def test_every_fiedler_pencil(grade):
    A = symbols(f"A0:{grade + 1}")
    P = pm.bases.Monomial(grade).combine(A)
    # Only the order of neighbouring factors matters.
    orders = {
        tuple(order.index(k) < order.index(k + 1) for k in range(grade - 1)): order
        for order in permutations(range(grade))
    }
    assert len(orders) == 2 ** (grade - 1)
    for order in orders.values():
        lin = pm.fiedler_pencil(P, order)
        assert lin.L == fiedler_product(A, order)
        assert_proves(lin, lin.cofactors())
    assert pm.fiedler_pencil(P, reversed(range(grade))).L == companion(P, grade)
    assert pm.fiedler_pencil(P, range(grade)).L == companion(P, grade).block_transpose()


@every_grade
def test_block_kronecker_pencils_with_any_body_are_strong(grade):
    for eta in range(grade):
        epsilon = grade - 1 - eta
        body = BlockMatrix(
            [[f"z*M{i}{j} + N{i}{j}" for j in range(epsilon + 1)] for i in range(eta + 1)]
        )
        P = (powers(eta + 1).block_transpose() @ body @ powers(epsilon + 1))[0, 0]
        for lin in (pm.block_kronecker_pencil(P, epsilon, eta, b) for b in (None, body)):
            assert_proves(lin, lin.cofactors())
            reversal = sum(z ** (grade - k) * A for k, A in enumerate(P.coefficients()))
            assert pm.blocks.eliminate(lin.B - z * lin.A, reversal).verify()
            assert eta or lin.strict_equivalence().verify()


@every_grade
def test_ansatz_spaces(grade):
    P, v = symbolic(pm.bases.Monomial(grade)), [0, 2, -1, 3, 1, 5][-grade:]
    column = BlockMatrix([[c * P] for c in v])
    first, second, both = (pm.ansatz_pencil(P, v, space) for space in ("L1", "L2", "DL"))
    assert first.L @ powers(grade) == both.L @ powers(grade) == column
    row = powers(grade).block_transpose()
    assert row @ second.L == row @ both.L == column.block_transpose()
    assert both.L == both.L.block_transpose()
    assert_proves(first, first.cofactors())
    assert_proves(second, second.cofactors())


@every_grade
@pytest.mark.parametrize("end", ["first", "last"])
def test_symmetric_pencils(grade, end):
    A = symbols(f"A0:{grade + 1}", invertible="A0" if end == "first" else f"A{grade}")
    lin = pm.symmetric_pencil(pm.bases.Monomial(grade).combine(A))
    assert lin.L == lin.L.block_transpose()
    assert_proves(lin, lin.cofactors())


@pytest.mark.parametrize("grade", [1, 2, 5])
@pytest.mark.parametrize("name", KINDS)
def test_elimination_finds_its_own_proof(name, grade):
    basis = BASES[name](grade)
    lin = pm.linearize(symbolic(basis), basis)
    for pencil in (lin, lin.block_transpose()):
        assert_proves(pencil, pm.blocks.eliminate(pencil.L, pencil.P))


def test_a_recurrence_with_symbolic_coefficients():
    basis = pm.bases.ThreeTerm(["a0", "a1", "a2"], ["b0", "b1", "b2"], [0, "c1", "c2"])
    lin = pm.linearize(symbolic(basis), basis)
    assert_proves(lin, lin.cofactors())
    assert lin.strict_equivalence().verify()


@pytest.mark.parametrize("name", KINDS)
def test_symbolic_and_numeric_blocks_give_the_same_matrices(name):
    basis = BASES[name](3)
    values = {f"A{k}": [[k + 1, 2], [-1, k * k]] for k in range(4)}
    general = pm.linearize(symbolic(basis, invertible=True), basis)
    instance = pm.linearize(general.P.subs(values), basis)
    for part in ("A", "E", "F", "E_inv", "F_inv"):
        assert getattr(general.cofactors(), part).subs(values) == getattr(
            instance.cofactors(), part
        )
    position = 1 if name == "Hermite" else None
    assert (
        general.hermite_analogue(position).U.subs(values) == instance.hermite_analogue(position).U
    )
