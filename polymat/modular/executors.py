"""Run independent jobs on the user's executor."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from polymat.modular.parallel import Item, Result

if TYPE_CHECKING:
    from concurrent.futures import Executor

TASK_WORK = 20_000_000  # multiplications that outweigh the round trip of a task
MOST_TASKS = 512


def on_executor(
    executor: Executor,
    job: Callable[[Item], Result],
    items: Sequence[Item],
    work: int,
    on_done: Callable[[int], None],
) -> list[Result]:
    """Return the results in order, given the work per item. Each task takes a run of items."""
    size = max(-(-TASK_WORK // max(work, 1)), -(-len(items) // MOST_TASKS))
    runs = [items[start : start + size] for start in range(0, len(items), size)]
    futures = [executor.submit(_run_all, job, run) for run in runs]
    results: list[Result] = []
    try:
        for future, run in zip(futures, runs):
            results += future.result()
            on_done(len(run))
    finally:
        for future in futures:
            future.cancel()
    return results


def _run_all(job: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    return [job(item) for item in items]
