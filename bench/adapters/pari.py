"""PARI through cypari."""

from cypari import pari

from adapters import in_python

VERSION = ".".join(map(str, pari.version()))
STACK_BYTES = 2**32  # reserved, and touched only as needed


def routes(problem):
    size = len(problem.rows)

    def load(rows):
        pari.allocatemem(STACK_BYTES // 4, STACK_BYTES, silent=True)
        return pari.matrix(size, size, [x for row in rows for x in row])

    def polynomials(rows):
        one = pari.Mod(1, problem.prime) if problem.prime else 1
        return load([[pari(x).Polrev() * one for x in row] for row in rows])

    def trial(function, matrix, flag, rows_of=lambda found: [list(found)]):
        return in_python(lambda: function(matrix, flag), rows_of, lambda x: x.lift().Vecrev())

    def mirrored(entry):
        """PARI works on columns, from the last: reflect in the antidiagonal, before and after."""
        return [[entry(size - 1 - j, size - 1 - i) for j in range(size)] for i in range(size)]

    def hermite():
        matrix = polynomials(mirrored(lambda i, j: problem.rows[i][j]))
        return trial(pari.mathnf, matrix, 2, lambda found: mirrored(lambda i, j: found[i, j]))

    if problem.form == "hermite":
        return {"mathnf": hermite}
    found = {"matsnf": lambda: trial(pari.matsnf, polynomials(problem.rows), 2)}
    if constant := problem.constant_matrix():
        found["matfrobenius"] = lambda: trial(pari.matfrobenius, load(constant), 1)
    return found
