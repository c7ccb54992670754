"""Sage, from the passagemath wheels."""

from copy import copy
from importlib.metadata import version

from sage.all__sagemath_modules import GF, QQ, ZZ, matrix

from adapters import in_python

VERSION = version("passagemath-modules")


def routes(problem):
    ring = (GF(problem.prime) if problem.prime else QQ)["z"]
    size = len(problem.rows)

    def trial(method, rows_of=list, given=None):
        if given is None:
            given = matrix(ring, [[ring(x) for x in row] for row in problem.rows])
        # A matrix caches what was computed from it, and its copy does not.
        return in_python(lambda: method(copy(given)), rows_of, list)

    def shifted_popov(given):
        """With gaps beyond the determinant's degree, the Popov form is the Hermite form."""
        gap = sum(given.row_degrees()) + 1
        return given.popov_form(shifts=[gap * k for k in reversed(range(size))])

    def diagonal(smith):
        return [smith.diagonal()]

    if problem.form == "hermite":
        return {
            "hermite_form": lambda: trial(lambda given: given.hermite_form()),
            "popov_form": lambda: trial(shifted_popov),
        }
    found = {"smith_form": lambda: trial(lambda a: a.smith_form(transformation=False), diagonal)}
    if constant := problem.constant_matrix():
        found["frobenius_form"] = lambda: trial(
            lambda given: given.frobenius_form(1), lambda factors: [factors], matrix(ZZ, constant)
        )
    return found
