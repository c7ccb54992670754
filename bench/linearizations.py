"""Pencils and their proofs in each basis, beside a Hermite form written on python-flint."""

from functools import partial

from baselines import generic_hermite
from families import dense
from measure import measure, print_row

import polymat as pm
from polymat import bases

BASES = {
    "monomial": bases.Monomial,
    "shifted": partial(bases.ShiftedMonomial, center=3),
    "Taylor": partial(bases.Taylor, center=3),
    "Pochhammer": bases.Pochhammer,
    "Chebyshev": bases.Chebyshev,
    "Chebyshev U": bases.ChebyshevU,
    "Legendre": bases.Legendre,
    "Gegenbauer": partial(bases.Gegenbauer, a="3/2"),
    "Jacobi": partial(bases.Jacobi, a="1/2", b=2),
    "Laguerre": bases.Laguerre,
    "Hermite H": bases.HermiteH,
    "Hermite He": bases.HermiteHe,
    "Newton": lambda grade: bases.Newton(range(grade)),
    "Bernstein": bases.Bernstein,
    "Lagrange": lambda grade: bases.Lagrange(range(grade + 1)),
    "confluent": lambda grade: bases.HermiteInterpolation(
        range(grade // 2 + 1), [2] * (grade // 2) + [1 + grade % 2]
    ),
}
SIZES = [(10, 10), (20, 10), (40, 10), (20, 20), (5, 80)]  # of a block, and the grade


def polynomial(basis, n):
    return basis.combine(dense(n, n, 0, seed=k) for k in range(basis.grade + 1))


def prove(P, basis):
    return pm.linearize(P, basis).cofactors().verify()


def pencil(P, basis):
    return pm.linearize(P, basis).L


def print_proofs():
    baseline = measure(partial(generic_hermite, dense(24, 24, 4))).seconds
    print(f"generic_hermite on dense(24, 24, 4): {baseline:.3g} s\n")
    columns = ["20 x 20, grade 10: pencil, cofactors, verify", "seconds"]
    columns += ["times faster (wanted: 1)", "peak MB (allowed: 1000)"]
    print_row(columns, header=True)
    for name, make in BASES.items():
        found = measure(partial(prove, polynomial(make(10), 20), make(10)), bool)
        if not found.summary:
            raise SystemExit(f"the {name} cofactors are wrong")
        print_row([name, found.seconds, baseline / found.seconds, found.peak_megabytes])


def print_pencils():
    sizes = [f"n = {n}, grade {grade}" for n, grade in SIZES]
    print_row(["pencil alone: microseconds an entry", *sizes], header=True)
    for name, make in BASES.items():
        jobs = (partial(pencil, polynomial(make(grade), n), make(grade)) for n, grade in SIZES)
        runs = (measure(job, lambda L: L.shape[0] ** 2, budget=0.3) for job in jobs)
        print_row([name, *(1e6 * run.seconds / run.summary for run in runs)])


if __name__ == "__main__":
    print_proofs()
    print()
    print_pencils()
