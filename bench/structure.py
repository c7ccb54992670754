"""Time and peak memory of local forms and structure, each beside the time that it must beat."""

from functools import cache, partial

from baselines import nonsingular_invariant_factors
from families import dense, planted, unimodular
from measure import measure, print_row

import polymat as pm


def singular_pencil():
    """60 x 70: twelve right and two left singular blocks, and finite and infinite Jordan blocks."""
    ones, z = pm.PolyMatrix.identity(8), pm.variable("z")

    def band(m, n, main, above):
        return ones[:m, :n] * main + ones[1 : m + 1, :n] * above

    blocks = [band(k, k + 1, z, 1) for k in (0, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 5)]
    blocks += [band(k, k + 1, z, 1).T for k in (2, 4)]
    blocks += [band(k, k, z - c, 1) for k, c in ((1, 2), (3, 2), (4, -1), (4, 3))]
    blocks += [band(k, k, 1, z) for k in (1, 2, 3, 4)]
    left, right = (pm.PolyMatrix(unimodular(n, seed=n))(0) for n in (60, 70))
    return left @ pm.PolyMatrix.diagonal(blocks) @ right


def transfer_matrix():
    """10 x 10 of McMillan degree 60, from a dense state-space system."""
    shapes = (60, 60), (60, 10), (10, 60)
    A, B, C = (pm.PolyMatrix(dense(*shape, 0, 9, seed)) for seed, shape in enumerate(shapes))
    return C @ pm.solve(pm.variable("s") * pm.PolyMatrix.identity(60) - A, B)


def factored(matrix):
    return pm.invariant_factors(matrix)[-1].factor()


def comparisons():
    """Yield a title, its job, and the name and job of what it is compared with."""
    matrix = pm.PolyMatrix(planted(64, 64, 64))
    title, job = "partial_multiplicities, planted 64", partial(pm.partial_multiplicities, matrix, 1)
    yield title, job, "its invariant_factors", partial(pm.invariant_factors, matrix)
    yield title, job, "reading it from text", partial(pm.PolyMatrix, pm.to_text(matrix))

    quadratic = pm.PolyMatrix(dense(100, 100, 2, 9))
    other = "its invariant_factors, factored", partial(factored, quadratic)
    yield "eigenstructure, quadratic 100", partial(pm.eigenstructure, quadratic), *other

    other = "baseline, planted 32", partial(nonsingular_invariant_factors, planted(32, 32, 32))
    pencil, G = singular_pencil(), transfer_matrix()
    for function in (pm.eigenstructure, pm.kronecker_decomposition):
        yield f"{function.__name__}, pencil 60 x 70", partial(function, pencil), *other
    invariants = pm.smith_mcmillan_form, pm.pole_zero_structure, pm.poles, pm.zeros
    witnesses = pm.coprime_fraction, pm.minimal_realization, pm.smith_mcmillan_decomposition
    for function in invariants + witnesses:
        yield f"{function.__name__}, 10 x 10 of degree 60", partial(function, G), *other


if __name__ == "__main__":
    print_row(["job", "seconds", "peak MB", "compared with", "seconds", "ratio"], header=True)
    measured = cache(measure)
    for title, job, name, other in comparisons():
        ours, theirs = measured(job), measured(other).seconds
        print_row([title, ours.seconds, ours.peak_megabytes, name, theirs, theirs / ours.seconds])
