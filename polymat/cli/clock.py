"""The elapsed time on a terminal, for long work whose steps cannot be counted."""

from __future__ import annotations

import sys
import threading
import time

from polymat import progress

_TICK_SECONDS = 0.5


class Clock:
    """A line on standard error that appears after the delay of a progress bar."""

    def __init__(self) -> None:
        self._stopped = threading.Event()
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        if self._thread is None and sys.stderr and sys.stderr.isatty():
            self._stopped.clear()
            self._thread = threading.Thread(target=self._tick, args=[time.monotonic()], daemon=True)
            self._thread.start()

    def stop(self) -> None:
        """Erase the line, so that an answer or a message can take its place."""
        if self._thread is not None:
            self._stopped.set()
            self._thread.join()
            self._thread = None

    def _tick(self, start: float) -> None:
        if self._stopped.wait(progress.DELAY_SECONDS):
            return
        from tqdm import tqdm

        def text() -> str:
            return f"working: {tqdm.format_interval(time.monotonic() - start)}"

        with tqdm(desc=text(), bar_format="{desc}", leave=False) as line:
            while not self._stopped.wait(_TICK_SECONDS):
                line.set_description_str(text())


clock = Clock()
