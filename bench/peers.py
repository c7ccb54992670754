"""Time polymat and every installed peer on the same matrices, and check that they agree."""

import argparse
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from pathlib import Path

from adapters import Problem
from families import arrowhead, characteristic, dense, dense_mod, pencil, planted
from peer_report import FORMS, NAMES, OURS, Case, write_report
from peer_runs import Outcome, attempt, route_names, version

PRIME = 2**29 - 3  # the largest that all of Singular's arithmetic takes
SMALL = [2, 3, 4, 5, 6, 8, 12, 16, 24]
HEADLINE = [("dense", 24), ("planted", 24)]
LEAST_MARGIN = 2  # a peer stopped sooner than this many times polymat's time would show nothing


def any_characteristic(n):
    """Below 13 there is no room for the family's Jordan blocks, so M is random."""
    return characteristic(n) if n >= 13 else pencil(n, n)


# From a size to the rows, or to None if the family lacks that size; and the default sizes.
FAMILIES = {
    "dense": (lambda n: dense(n, n, 4), SMALL),
    "planted": (lambda n: planted(n, n, n), [*SMALL, 32]),
    "characteristic": (any_characteristic, [*SMALL, 32, 64]),
    "arrowhead": (lambda n: None if n % 6 else arrowhead(n // 6, 4), [6, 12, 24, 48, 96]),
    "modular": (lambda n: dense_mod(n, 8, PRIME), [*SMALL, 32, 64]),
}


def problems(form, family, sizes):
    make, ladder = FAMILIES[family]
    for size in sorted(set(sizes or ladder)):
        if rows := make(size):
            lists = [[list(map(int, entry.coeffs())) for entry in row] for row in rows]
            yield size, Problem(form, lists, PRIME if family == "modular" else 0)


def climb(form, family, hosts, options):
    """Yield a case for each size. A route that hit the cap skips the larger ones.

    It runs again only where the time that it was given before is short of the margin.
    """
    bounds = {}
    for size, problem in problems(form, family, options.sizes):
        outcomes, cap, expected = {}, None, None
        margin = options.margin if (family, size) in HEADLINE else LEAST_MARGIN
        wanted = 0
        for system, host in hosts.items():
            for route in host.submit(route_names, system, problem).result():
                if bounds.get((system, route), -1) >= wanted:
                    outcome = Outcome("skipped", bounds[system, route])
                else:
                    outcome = host.submit(attempt, system, route, problem, cap).result()
                if system == OURS:
                    if outcome.status != "done":
                        sys.exit(f"polymat failed on {family} {size}: {outcome.detail}")
                    expected, wanted = outcome.detail, margin * outcome.seconds
                    cap = max(options.cap, wanted)
                elif outcome.status == "capped":
                    bounds[system, route] = outcome.seconds
                elif outcome.status == "done" and outcome.detail != expected:
                    outcome = Outcome("differs", detail="its answer is not polymat's")
                outcomes.setdefault(system, {})[route] = outcome
        print(form, family, size, file=sys.stderr, flush=True)
        yield Case(form, family, size, outcomes)


def positive(kind):
    def number(text):
        if not 0 < (value := kind(text)) < 10**6:
            raise argparse.ArgumentTypeError(f"{text} is not between 0 and a million")
        return value

    return number


def parse_options():
    parser = argparse.ArgumentParser(description=__doc__)
    peers = [name for name in NAMES if name != OURS]
    for flag, choices in (("--forms", FORMS), ("--families", FAMILIES), ("--peers", peers)):
        parser.add_argument(flag, nargs="+", choices=choices, default=list(choices))
    parser.add_argument("--sizes", nargs="+", type=positive(int), help="instead of the ladders")
    parser.add_argument("--cap", type=positive(float), default=2.0, metavar="SECONDS")
    parser.add_argument(
        "--margin",
        type=positive(float),
        default=LEAST_MARGIN,
        metavar="RATIO",
        help="on dense and planted 24 x 24, give each peer this many times polymat's time",
    )
    parser.add_argument("--output", type=Path, default=Path("build/peers"), metavar="FOLDER")
    return parser.parse_args()


def main():
    options = parse_options()
    options.output.mkdir(parents=True, exist_ok=True)
    hosts, versions, cases = {}, {}, []
    with ExitStack() as stack:
        # Each system is imported once, in a process of its own: some bundle the same C libraries.
        for system in dict.fromkeys([OURS, *options.peers]):
            host = stack.enter_context(ProcessPoolExecutor(1, multiprocessing.get_context("spawn")))
            try:
                versions[system] = host.submit(version, system).result()
                hosts[system] = host
            except ImportError as error:
                if system == OURS:
                    raise
                print(f"{NAMES[system]} is left out: {error}", file=sys.stderr)
        try:
            for family in options.families:
                for form in options.forms:
                    cases += climb(form, family, hosts, options)
        finally:  # an interrupted run keeps what it has
            if cases:
                print(write_report(cases, versions, options.cap, options.output))
    if not cases:
        sys.exit("these families have none of these sizes")
    return int(any(case.troubles("differs") for case in cases))


if __name__ == "__main__":
    sys.exit(main())
