"""FriCAS. Its matrices over a Euclidean domain have `rowEchelon` and `smith`."""

import re
import subprocess
from functools import partial

from adapters import Trial
from adapters.console import Console, program

COMMAND = [program("fricas"), "-nosman"]
_BANNER = subprocess.run(COMMAND, input=")quit\n", capture_output=True, text=True).stdout
VERSION = re.search(r"Version: FriCAS (\S+)", _BANNER)[1]

# The standard clock of GCL ticks only every 10 ms.
SETUP = """\
)set message prompt none
)set message type off
)set history off
)lisp (defun |now| () (round (* 1000000 #+gcl (si::gettimeofday) \
#-gcl (/ (get-internal-real-time) internal-time-units-per-second))))
)lisp (defun |say| (x) (format t "~%~C~A~%" (code-char 64) x) (force-output))
)lisp (defun |sayList| (x) (|say| (format nil "~{~A/~A~^,~}" x)))
"""


def routes(problem):
    size, hermite = len(problem.rows), problem.form == "hermite"
    function = "rowEchelon(A)" if hermite else "smith(A)$S"

    def trial():
        console = Console(COMMAND, ")lisp (|say| (code-char 64))")
        field = f"PrimeField({problem.prime})" if problem.prime else "Fraction(Integer)"
        parts = "[convert(c)@Integer, 1]" if problem.prime else "[numer c, denom c]"
        rows = "".join(
            f"setRow!(A, {i}, vector [entry(x) for x in ({row}::List List Integer)]);\n"
            for i, row in enumerate(([x or [0] for x in row] for row in problem.rows), 1)
        )
        console.ask(
            f"{SETUP}K := {field}; P := UnivariatePolynomial(z, K);\n"
            "S := SmithNormalForm(P, Vector P, Vector P, Matrix P);\n"
            "entry(x: List Integer): P == "
            "reduce(+, [monomial(x(k)::K, (k - 1)::NNI)$P for k in 1..#x])\n"
            f"fraction(c: K): List Integer == {parts}\n"
            f"A: Matrix P := zero({size}, {size}); R := A;\n{rows}"
            f"timed(count: Integer): Integer == (free R; start := integer(now()$Lisp); "
            f"for i in 1..count repeat R := {function}; integer(now()$Lisp) - start)\n"
            "timed(0);",
            lines=0,
        )
        entries = "parts(R)" if hermite else f"[R(i, i) for i in 1..{size}]"
        printing = (
            f"for x in {entries} repeat "
            "sayList(concat [fraction coefficient(x, k) for k in 0..degree x])$Lisp"
        )
        return Trial(
            lambda count: console.seconds(f"say(timed({count}))$Lisp;"),
            partial(console.matrix, printing, size if hermite else 1, size),
        )

    return {function.partition("(")[0]: trial}
