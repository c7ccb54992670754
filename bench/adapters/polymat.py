"""polymat on one thread, like the others."""

import gmpy2  # noqa: F401  # polymat would load it inside the timing
from flint import fmpq_poly, nmod_poly

import polymat as pm
from adapters import Trial, in_python
from polymat import hermite_form, invariant_factors

VERSION = pm.__version__


def routes(problem):
    def trial(function, rows_of):
        p = problem.prime
        rows = [[nmod_poly(x, p) if p else fmpq_poly(x) for x in row] for row in problem.rows]
        matrix = pm.PolyMatrix(rows)
        plain = in_python(lambda: function(matrix), rows_of, lambda x: x.to_flint().coeffs())
        return Trial(pm.settings(threads=1)(plain.run), plain.answer)

    if problem.form == "hermite":
        return {"hermite_form": lambda: trial(hermite_form, pm.PolyMatrix.tolist)}
    return {"invariant_factors": lambda: trial(invariant_factors, lambda found: [found])}
