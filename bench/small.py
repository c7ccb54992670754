"""Every shape from 2 x 2 to 6 x 6, with and without transforms, beside Sage and SymPy.

It needs the peers' environment. Only times are compared here; peers.py compares answers.
"""

import argparse
import multiprocessing
import time
from copy import copy
from itertools import product
from statistics import median

import sympy
from families import dense, pencil, planted
from flint import nmod_poly
from measure import print_row
from sage.all__sagemath_modules import GF, QQ, matrix
from sympy.polys.matrices import DomainMatrix, normalforms

import polymat as pm

SIZES = range(2, 7)
PRIME = 2**29 - 3
BATCH_SECONDS, BATCHES = 0.0005, 7
CAP_SECONDS = 0.05  # for a peer's first call

# The rows of a shape, and the characteristic.
FAMILIES = {
    "linear": (lambda m, n: dense(m, n, 1, 9), 0),
    "quadratic": (lambda m, n: dense(m, n, 2, 9), 0),
    "quartic": (lambda m, n: dense(m, n, 4), 0),
    "planted": (lambda m, n: planted(m, n, min(m, n)), 0),
    "deficient": (lambda m, n: planted(m, n, min(m, n) - 1), 0),
    "pencil": (pencil, 0),
    "modular": (lambda m, n: dense(m, n, 2, PRIME), PRIME),
    "binary": (lambda m, n: dense(m, n, 4), 2),
}


def with_u_and_v(a):
    found = pm.smith_decomposition(a)
    return found.U, found.V


# polymat, Sage and SymPy, which has no Hermite or Popov form, and no minimal kernel.
JOBS = {
    "det": (pm.det, lambda a: a.det(), lambda a: a.det()),
    "rank": (pm.rank, lambda a: a.rank(), lambda a: len(a.rref_den()[2])),
    "hermite": (pm.hermite_form, lambda a: a.hermite_form(), None),
    "hermite+U": (
        lambda a: pm.hermite_decomposition(a).U,
        lambda a: a.hermite_form(transformation=True),
        None,
    ),
    "popov": (pm.popov_form, lambda a: a.popov_form(), None),
    "popov+U": (
        lambda a: pm.popov_decomposition(a).U,
        lambda a: a.popov_form(transformation=True),
        None,
    ),
    "kernel": (
        lambda a: pm.kernel_basis(a, "left"),
        lambda a: a.minimal_kernel_basis(normal_form=True),
        None,
    ),
    "factors": (
        pm.invariant_factors,
        lambda a: a.smith_form(transformation=False),
        normalforms.invariant_factors,
    ),
    "smith+UV": (with_u_and_v, lambda a: a.smith_form(), normalforms.smith_normal_decomp),
}
PEERS = ["Sage", "SymPy"]


def loaded(rows, prime):
    """Return the matrix as each system holds it."""
    lists = [[list(map(int, x.coeffs())) for x in row] for row in rows]
    ours = [[nmod_poly(x, prime) for x in row] for row in lists] if prime else rows
    ring = (GF(prime) if prime else QQ)["z"]
    domain = (sympy.GF(prime) if prime else sympy.QQ)[sympy.Symbol("z")]
    elements = [[domain.ring.from_list(x[::-1]) for x in row] for row in lists]
    return (
        pm.PolyMatrix(ours),
        matrix(ring, [[ring(x) for x in row] for row in lists]),
        DomainMatrix(elements, (len(rows), len(rows[0])), domain),
    )


def batch_seconds(function, given):
    """The mean of a batch. Sage caches results in a matrix, so it gets copies, made beforehand."""
    count, is_caching = 1, type(given).__module__.startswith("sage")
    while True:
        inputs = [copy(given) if is_caching else given for _ in range(count)]
        start = time.perf_counter()
        for each in inputs:
            function(each)
        if (seconds := time.perf_counter() - start) > BATCH_SECONDS:
            return seconds / count
        count *= 4


def ratio(ours, theirs):
    """Return the peer's time over polymat's, from alternating batches; past the cap, a bound."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def race():
        sender.send(min(batch_seconds(*ours) for _ in range(2)))
        sender.send(batch_seconds(*theirs))
        times = [(batch_seconds(*ours), batch_seconds(*theirs)) for _ in range(BATCHES)]
        sender.send(min(t for _, t in times) / min(t for t, _ in times))

    child = multiprocessing.get_context("fork").Process(target=race)
    child.start()
    sender.close()
    try:
        seconds = receiver.recv()
        if not receiver.poll(CAP_SECONDS):
            return CAP_SECONDS / seconds
        receiver.recv()
        return receiver.recv()
    finally:
        child.kill()
        child.join()


def ratios(job, families):
    """Return for each peer that has the job its ratios, each with the name of its case."""
    ours, *theirs = JOBS[job]
    found = {peer: [] for peer, function in zip(PEERS, theirs) if function}
    for family, m, n in product(families, SIZES, SIZES):
        if job == "det" and m != n:
            continue
        make, prime = FAMILIES[family]
        a, *others = loaded(make(m, n), prime)
        for peer, function, given in zip(found, theirs, others):
            if m == n == SIZES[0]:  # here, so that each child finds the code loaded
                ours(a), function(copy(given))
            found[peer].append((ratio((ours, a), (function, given)), f"{family} {m} x {n}"))
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, choices in (("--jobs", JOBS), ("--families", FAMILIES)):
        parser.add_argument(flag, nargs="+", choices=choices, default=list(choices))
    parser.add_argument("--below", type=float, default=1.0, help="list the cases below this ratio")
    options = parser.parse_args()
    below = f"below {options.below:g}"
    print_row(["job", "peer", "cases", "median", "least", "at", below], header=True)
    for job in options.jobs:
        for peer, found in ratios(job, options.families).items():
            low = ", ".join(f"{case}: {r:.2f}" for r, case in sorted(found) if r < options.below)
            middle = median(r for r, _ in found)
            print_row([job, peer, len(found), middle, *min(found), low or "none"])


if __name__ == "__main__":
    main()
