"""Run independent jobs on all cores, or on the user's executor."""

from __future__ import annotations

import threading
from collections.abc import Callable, Sequence
from typing import TypeVar

from polymat._ext.images import stop_when
from polymat.config import current_settings

Item = TypeVar("Item")
Result = TypeVar("Result")

THREAD_WORK = 300_000  # multiplications that take about as long as starting a thread


def usable_threads(most: int) -> int:
    """Return how many threads to use for work that can keep this many busy."""
    return min(most, current_settings().thread_count) if most > 1 else 1


def on_threads(
    job: Callable[[Item], Result],
    items: Sequence[Item],
    work: int,
    on_done: Callable[[int], None] = lambda count: None,
) -> list[Result]:
    """Return the results in order, given the work per item. The calling thread takes part.

    Threads live for one call, so nothing is shared between callers or lost in a fork.
    """
    count = usable_threads(min(len(items), len(items) * work // THREAD_WORK))
    results: dict[int, Result] = {}
    if count < 2:
        for index, item in enumerate(items):
            results[index] = job(item)
            on_done(1)
        return list(results.values())
    errors: list[BaseException] = []
    stop, lock, queue = threading.Event(), threading.Lock(), enumerate(items)

    def take_items() -> None:
        while not stop.is_set():
            with lock:
                task = next(queue, None)
            if task is None:
                return
            results[task[0]] = job(task[1])
            with lock:
                on_done(1)

    def assist() -> None:
        stop_when(stop)
        try:
            take_items()
        except BaseException as error:
            errors.append(error)
            stop.set()

    assistants = [threading.Thread(target=assist, daemon=True) for _ in range(count - 1)]
    try:
        for assistant in assistants:
            assistant.start()
        take_items()
        for assistant in assistants:
            assistant.join()
    finally:
        stop.set()
    if errors:
        raise errors[0]
    return [results[k] for k in range(len(items))]
