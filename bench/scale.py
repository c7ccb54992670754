"""Large jobs: time, peak memory, fitted growth exponents, and the gain from a second thread."""

import argparse
from functools import partial
from math import log
from statistics import linear_regression

import gmpy2
from families import dense, dense_mod, tridiagonal
from measure import best_time, flint_rows, in_turns, measure, megabytes, print_row

import polymat as pm

BUDGET = 25  # seconds in which to repeat a timing


def entries_size(entries):
    return megabytes([entry.to_flint()] for entry in entries)


def matrix_size(matrix):
    return sum(map(entries_size, matrix.tolist()))


def factors(n):
    rows = dense(n, n, 4)
    return rows, partial(pm.invariant_factors, rows), entries_size


def hermite(n):
    rows = dense(n, n, 4)
    return rows, partial(pm.hermite_form, rows), matrix_size


def eigenstructure(n):
    rows = tridiagonal(n, 2)
    return rows, partial(pm.eigenstructure, rows), lambda e: 2 * entries_size(e.invariant_factors)


def linearization(n):
    polynomial = pm.PolyMatrix(dense(n // 10, n // 10, 10, 9))
    pencil = pm.linearize(polynomial, pm.bases.Chebyshev(10)).L
    return flint_rows(pencil), partial(pm.check_linearization, pencil, polynomial), lambda report: 0


def prime_field(degree):
    rows = dense_mod(8, degree)
    return rows, partial(pm.hermite_form, rows), matrix_size


# The job, its sizes, and the exponent of its bound, logarithms aside.
JOBS = {
    "factors": ("invariant factors, dense quartics", factors, [50, 100, 200], 4),
    "hermite": ("Hermite form, dense quartics", hermite, [16, 32, 64], 5),
    "eigenstructure": ("eigenstructure, tridiagonal quadratic", eigenstructure, [125, 250, 500], 4),
    "linearization": ("check_linearization, grade 10", linearization, [150, 300, 600], 4),
    "degree": ("Hermite form, 8 x 8 over GF(p), by degree", prime_field, [256, 512, 1024, 2048], 1),
}


def thread_gain(job, _):
    one, every = in_turns([(job, {"threads": 1}), (job, {})], repeats=7)
    return one / every


def print_job(name, make, sizes, bound):
    seconds = []
    for n in sizes:
        rows, job, size_of = make(n)
        found = measure(job, size_of, budget=BUDGET)
        seconds.append(found.seconds)
        data = megabytes(rows) + found.summary
        last = ["", "", ""]
        if n == sizes[-1]:
            slope = linear_regression([*map(log, sizes)], [*map(log, seconds)]).slope
            last = [slope, bound, measure(lambda: None, partial(thread_gain, job)).summary]
        print_row([name, n, found.seconds, data, found.peak_megabytes, 200 + 5 * data, *last])


def print_squaring():
    """Compare the dense Hermite form with the least that touching its answer could cost."""
    rows = dense(24, 24, 4)
    seconds, form = best_time(lambda: flint_rows(pm.hermite_form(rows)), budget=3)
    numbers = [gmpy2.mpz(int(c)) for row in form for x in row for c in x.numer().coeffs()]
    squaring, _ = best_time(lambda: [number * number for number in numbers])
    print(f"Hermite, dense 24 x 24: {seconds / squaring:.1f} times squaring its coefficients once")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", nargs="+", choices=JOBS, default=list(JOBS))
    columns = ["seconds", "input + output MB", "peak MB", "allowed MB", "exponent", "bound"]
    print_row(["job", "size", *columns, "gain over 1 thread"], header=True)
    for key in parser.parse_args().jobs:
        print_job(*JOBS[key])
    print()
    print_squaring()


if __name__ == "__main__":
    main()
