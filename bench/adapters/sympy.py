"""SymPy's `DomainMatrix`, on python-flint's numbers. Its Hermite form takes only integers."""

import sympy
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import invariant_factors

from adapters import in_python

VERSION = sympy.__version__


def routes(problem):
    def trial():
        field = sympy.GF(problem.prime) if problem.prime else sympy.QQ
        domain = field[sympy.Symbol("z")]
        rows = [[domain.ring.from_list(x[::-1]) for x in row] for row in problem.rows]
        matrix = DomainMatrix(rows, (len(rows), len(rows)), domain)
        return in_python(
            lambda: invariant_factors(matrix), lambda found: [found], lambda x: x.to_dense()[::-1]
        )

    return {"invariant_factors": trial} if problem.form == "factors" else {}
