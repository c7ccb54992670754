"""Run one route of one system under a cap, and reduce its answer to something comparable."""

import hashlib
import multiprocessing
import os
import signal
import sys
from contextlib import suppress
from importlib import import_module
from typing import NamedTuple

from adapters import Answer, Problem, Trial
from flint import fmpq, fmpq_poly, nmod_poly

REPEAT_BELOW = 0.2  # seconds; a shorter run may owe much to loading code and to cold caches
BATCH_SECONDS = 0.02
UNTIMED_SECONDS = 120  # for loading the matrix, or handing back the answer


class Outcome(NamedTuple):
    status: str  # "done", "capped", "skipped" (capped at a smaller size), "failed" or "differs"
    seconds: float = 0  # a lower bound if capped or skipped
    detail: str = ""  # the digest of the answer, or what went wrong


def version(system: str) -> str:
    """Return the version of a system; raise ImportError if it is not installed."""
    return import_module(f"adapters.{system}").VERSION


def route_names(system: str, problem: Problem) -> list[str]:
    return list(import_module(f"adapters.{system}").routes(problem))


def attempt(system: str, route: str, problem: Problem, cap: float | None) -> Outcome:
    """The cap holds for the first computation alone. Nothing outlives the call."""
    load = import_module(f"adapters.{system}").routes(problem)[route]
    receiver, sender = multiprocessing.Pipe(duplex=False)
    if (child := os.fork()) == 0:
        try:
            os.setpgid(0, 0)
            sys.set_int_max_str_digits(0)
            trial = load()
            sender.send(None)
            first = trial.run(1)
            sender.send(None)
            seconds = repeated(trial) if first < REPEAT_BELOW else first
            sender.send(Outcome("done", seconds, digest(problem, trial.answer())))
        except Exception as error:
            sender.send(Outcome("failed", detail=f"{type(error).__name__}: {error}"[:300]))
        finally:
            os._exit(0)
    sender.close()
    try:
        for timed in (False, True, False):
            if not receiver.poll(cap if timed else UNTIMED_SECONDS):
                return Outcome("capped", cap) if timed else Outcome("failed", detail="no reply")
            if outcome := receiver.recv():
                break
        return outcome
    except EOFError:
        return Outcome("failed", detail="the process died")
    finally:
        with suppress(ProcessLookupError):
            os.killpg(child, signal.SIGKILL)
        os.waitpid(child, 0)


def repeated(trial: Trial) -> float:
    """Return the mean time in the better of two batches that are long enough for the clock."""
    count = 1
    while (seconds := trial.run(count)) < BATCH_SECONDS:
        count *= 4 if seconds < BATCH_SECONDS / 4 else 2
    return min(seconds, trial.run(count)) / count


def digest(problem: Problem, answer: Answer) -> str:
    """Scale and order the answer as polymat does, and hash it. Nothing is reduced here."""

    def polynomial(texts: list[str]):
        values = [fmpq(text) for text in texts]
        if problem.prime:
            return nmod_poly([value.p for value in values], problem.prime)
        return fmpq_poly(values)

    def pivot(row: list) -> int:
        return next(j for j, entry in enumerate(row) if entry)

    rows = [list(map(polynomial, row)) for row in answer]
    if problem.form == "factors":
        rows = sorted(([f] for f in rows[0] if f.degree()), key=lambda row: row[0].degree())
    hashed = hashlib.sha256()
    for row in sorted(rows, key=pivot):
        scale = 1 / row[pivot(row)].leading_coefficient()
        hashed.update(f"{[str(entry * scale) for entry in row]}".encode())
    return hashed.hexdigest()
