"""One module for each system in the comparison. Importing one that is not installed fails.

Each has a `VERSION`, and `routes(problem)`: by name, the ways in which the system can solve the
problem. A route is a function without arguments that loads the matrix and returns a `Trial`.
"""

import time
from collections.abc import Callable
from typing import Any, NamedTuple

# Rows of polynomials, each its coefficients from the constant up: integers or "a/b", as text.
Answer = list[list[list[str]]]


class Problem(NamedTuple):
    form: str  # "hermite" or "factors"
    rows: list[list[list[int]]]  # square and nonsingular; coefficients from the constant up
    prime: int  # 0 for Q

    def constant_matrix(self) -> list[list[int]] | None:
        """Return M if the matrix is z I - M over Q."""
        for i, row in enumerate(self.rows):
            if self.prime or any(entry[1:] != [1] * (i == j) for j, entry in enumerate(row)):
                return None
        return [[-sum(entry[:1]) for entry in row] for row in self.rows]

    def texts(self) -> list[list[str]]:
        """Return the entries as expressions in z."""
        return [
            ["+".join(f"({c})*z^{k}" for k, c in enumerate(entry)) or "0" for entry in row]
            for row in self.rows
        ]


class Trial(NamedTuple):
    run: Callable[[int], float]  # computes so many times, and returns the seconds in all
    # The last result: the rows of the Hermite form, or one row of invariant factors. Their order
    # and constant factors do not matter, and invariant factors 1 may be left out.
    answer: Callable[[], Answer]


def in_python(compute: Callable[[], Any], rows_of: Callable, coefficients_of: Callable) -> Trial:
    """Return the trial of a library that runs in this process."""
    result = None

    def run(count: int) -> float:
        nonlocal result
        start = time.perf_counter()
        for _ in range(count):
            result = compute()
        return time.perf_counter() - start

    def answer() -> Answer:
        return [[list(map(str, coefficients_of(x))) for x in row] for row in rows_of(result)]

    return Trial(run, answer)
