"""Singular. The Hermite form is the reduced Groebner basis of the rows, position over term."""

import subprocess
from functools import partial

from adapters import Trial
from adapters.console import Console, program

COMMAND = [program("Singular"), "--quiet", "--no-rc", "--no-tty", "--no-warn", "--cpus=1"]
VERSION = subprocess.check_output([COMMAND[0], "--dump-versiontuple"], text=True).strip()


def routes(problem):
    size, hermite = len(problem.rows), problem.form == "hermite"

    def trial(call, library=None):
        console = Console([*COMMAND, "--ticks-per-sec=1000000"], 'print("@@");')
        entries = ",\n".join(x for row in problem.texts() for x in row)
        kind = "module" if hermite else "matrix"
        console.ask(
            (f'LIB "{library}";' if library else "")
            + f"ring r = {problem.prime}, z, (c, dp); option(redSB); option(redTail);"
            f"matrix rows[{size}][{size}] = {entries};"
            f"{kind} A = transpose(rows); {kind} R; int i, j, start;",
            lines=0,
        )

        def run(count):
            return console.seconds(
                f"start = rtimer; for (i = {count}; i; i--) {{ R = {call}; }};"
                'print("@" + string(rtimer - start));'
            )

        height, entry = (size, "M[j, i]") if hermite else (1, "M[j, j]")
        printing = (
            f"matrix M = R; for (i = 1; i <= {height}; i++) {{ for (j = 1; j <= {size}; j++) {{"
            f'print("@" + string(coeffs({entry}, z))); }} }};'
        )
        return Trial(run, partial(console.matrix, printing, height, size))

    if not hermite:
        return {"smith": partial(trial, "smith(A)", "jacobson.lib")}
    found = {"std": partial(trial, "std(A)")}
    if not problem.prime:
        # Its final proof takes no modules, so it is spared that; the answer is compared anyway.
        found["modStd"] = partial(trial, "modStd(A, 0)", "modstd.lib")
    return found
