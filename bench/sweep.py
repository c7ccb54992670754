"""Look for cliffs: double one axis at a time, and compare each step with what explains it.

A step is explained by the growth of the algorithm's bound, or of the answer if that is larger.
"""

import argparse
from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any, NamedTuple

from families import ONE, ZERO, Z, dense, dense_mod, hidden, planted, times
from flint import nmod_poly
from measure import flint_rows, measure, megabytes, print_row

import polymat as pm

CLIFF = 10
LARGEST_OUTPUT_MB = 500


def with_transforms(decompose, *names):
    def job(rows):
        found = decompose(rows)
        return [row for name in names for row in flint_rows(getattr(found, name))]

    return job


class Form(NamedTuple):
    job: Callable[[Any], Any]
    # Over Q the number of primes grows as size^a * degree^b.
    primes_by_size: int
    primes_by_degree: int


FORMS = {
    "factors": Form(lambda a: [[f.to_flint() for f in pm.invariant_factors(a)]], 1, 0),
    "hermite": Form(lambda a: flint_rows(pm.hermite_form(a)), 2, 1),
    "popov": Form(lambda a: flint_rows(pm.popov_form(a)), 1, 0),
    "kernel": Form(lambda a: flint_rows(pm.kernel_basis(a[1:])), 1, 0),
    "hermite+U": Form(with_transforms(pm.hermite_decomposition, "H", "U"), 2, 1),
    "popov+U": Form(with_transforms(pm.popov_decomposition, "P", "U"), 1, 0),
    "smith+UV": Form(with_transforms(pm.smith_decomposition, "S", "U", "V"), 2, 1),
}


def fractions(bits):
    draw = Random(0).randint
    return [[x / draw(1, 2**bits) for x in row] for row in dense(6, 6, 2)]


def sparse(per_row):
    rng = Random(0)
    kept = [{i, *rng.sample(range(16), per_row - 1)} for i in range(16)]
    return [
        [x if j in k else ZERO for j, x in enumerate(r)] for r, k in zip(dense(16, 16, 2), kept)
    ]


def low_rank(rank):
    return times(dense(16, rank, 1), dense(rank, 16, 1, seed=1))


def repeated(count):
    return hidden(32, 32, [ONE] * (32 - count) + [Z * (Z - 1)] * count)


def repeated_high(degree):
    factor = dense(1, 1, degree)[0][0]
    return hidden(6, 6, [ONE] * 3 + [factor, factor, factor**2])


def small_field(prime):
    return [[nmod_poly(x.numer(), prime) for x in row] for row in planted(32, 32, 32)]


def doublings(first, last):
    return [first << k for k in range((last // first).bit_length())]


class Axis(NamedTuple):
    values: list[int]
    make: Callable[[int], Any]
    exponent: Callable[[Form], int]  # of the algorithm's bound in this value


AXES = {
    "size": Axis(doublings(2, 128), lambda n: dense(n, n, 2), lambda f: 3 + f.primes_by_size),
    "planted size": Axis(doublings(4, 64), lambda n: planted(n, n, n), lambda f: 4),
    "degree": Axis(doublings(1, 1024), lambda d: dense(2, 2, d), lambda f: 2 + f.primes_by_degree),
    "bits": Axis(doublings(10, 10240), lambda b: dense(4, 4, 2, 2**b), lambda f: 2),
    "denominator bits": Axis(doublings(1, 512), fractions, lambda f: 2),
    "entries per row": Axis(doublings(1, 16), sparse, lambda f: 2),
    "rows": Axis(doublings(2, 64), lambda m: dense(m, 8, 2), lambda f: 3),
    "columns": Axis(doublings(2, 64), lambda n: dense(8, n, 2), lambda f: 3),
    "rank": Axis(doublings(1, 16), low_rank, lambda f: 3),
    "repeated factors": Axis(doublings(1, 32), repeated, lambda f: 2),
    "repeated factor's degree": Axis(doublings(1, 256), repeated_high, lambda f: 2),
    "field size": Axis([2, 3, 7, 17, 31, 61, 127, 257], small_field, lambda f: 0),
    "GF(p) size": Axis(doublings(2, 128), lambda n: dense_mod(n, 4), lambda f: 3),
    "GF(p) degree": Axis(doublings(1, 1024), lambda d: dense_mod(8, d), lambda f: 2),
    "GF(2) degree": Axis(doublings(1, 1024), lambda d: dense_mod(8, d, 2), lambda f: 2),
}  # fmt: skip


def sweep(axis, form, cap):
    """Return the times, the worst step over its explanation, and why the sweep ended."""
    seconds, sizes, worst = [], [], 0.0
    for value in axis.values:
        if len(sizes) > 1 and sizes[-1] * min(sizes[-1] / sizes[-2], 32) > LARGEST_OUTPUT_MB:
            return seconds, worst, f"output at {value}"
        found = measure(partial(form.job, axis.make(value)), megabytes, cap, budget=0.05)
        if found is None:
            return seconds, worst, f"cap at {value}"
        seconds.append(found.seconds)
        sizes.append(max(found.summary, 1e-3))
        if len(seconds) > 1:
            explained = max(2 ** axis.exponent(form), sizes[-1] / sizes[-2])
            worst = max(worst, seconds[-1] / seconds[-2] / explained)
    return seconds, worst, ""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--axes", nargs="+", choices=AXES, default=list(AXES))
    parser.add_argument("--forms", nargs="+", choices=FORMS, default=list(FORMS))
    parser.add_argument("--cap", type=float, default=60, help="seconds for one point")
    options = parser.parse_args()
    print_row(["axis", "form", "milliseconds", "worst step", "stopped by"], header=True)
    cliffs = 0
    for name in options.axes:
        axis = AXES[name]
        for form in options.forms:
            seconds, worst, reason = sweep(axis, FORMS[form], options.cap)
            series = " ".join(f"{float(f'{1000 * s:.2g}'):g}" for s in seconds)
            print_row([f"{name} from {axis.values[0]}", form, series, worst, reason])
            cliffs += worst > CLIFF
    print(f"\n{cliffs} series with a step over {CLIFF} times its explanation")
    return bool(cliffs)


if __name__ == "__main__":
    raise SystemExit(main())
