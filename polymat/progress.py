"""Progress bars for long work, shown only when `settings` asks for them."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from polymat.config import current_settings

DELAY_SECONDS = 2.0


class Progress:
    """Counts finished steps. Call it from the thread that opened it."""

    def __init__(self, bar: Any = None) -> None:
        self._bar = bar

    def advance(self, steps: int = 1) -> None:
        """Count steps as finished."""
        if self._bar is not None:
            if self._bar.total is not None:
                self._bar.total = max(self._bar.total, self._bar.n + steps)
            self._bar.update(steps)

    def grow(self, steps: int) -> None:
        """Add steps to the total."""
        if self._bar is not None:
            self._bar.total = (self._bar.total or 0) + steps


_SILENT = Progress()


@contextmanager
def progress(description: str, total: int | None = None) -> Iterator[Progress]:
    """Show a bar once the block has lasted two seconds, on a terminal or in a notebook."""
    in_notebook = "ipykernel" in sys.modules
    if not current_settings().progress or not (in_notebook or (sys.stderr and sys.stderr.isatty())):
        yield _SILENT
        return
    from tqdm import tqdm

    with tqdm(desc=description, total=total, delay=DELAY_SECONDS, leave=False, unit="step") as bar:
        yield Progress(bar)
