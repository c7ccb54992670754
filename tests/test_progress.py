"""A bar shows on a terminal when it is asked for and the work is long, and at no other time."""

import io
import sys
import threading

import pytest

import polymat as pm
from polymat import progress
from polymat.cli.clock import Clock


@pytest.mark.parametrize(
    ("is_terminal", "is_wanted", "delay", "shows"),
    [
        (True, True, 0, True),
        (False, True, 0, False),
        (True, False, 0, False),
        (True, True, 99, False),
    ],
)
def test_when_a_bar_shows(monkeypatch, is_terminal, is_wanted, delay, shows):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "DELAY_SECONDS", delay)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    with pm.settings(progress=is_wanted), progress.progress("lifting", total=2) as bar:
        bar.grow(1)
        bar.advance(5)
    assert ("lifting" in screen.getvalue()) if shows else screen.getvalue() == ""


@pytest.mark.parametrize("is_terminal", [True, False])
def test_the_clock_shows_only_on_a_terminal_and_erases_itself(monkeypatch, is_terminal):
    class Screen(io.StringIO):
        def isatty(self):
            return is_terminal

        def flush(self):
            if self.getvalue():
                drawn.set()

    screen, drawn, clock = Screen(), threading.Event(), Clock()
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "DELAY_SECONDS", 0)
    clock.start()
    assert not is_terminal or drawn.wait(60)
    clock.stop()
    assert ("working: " in screen.getvalue()) == is_terminal
    assert not screen.getvalue().removesuffix("\r").rpartition("\r")[2].strip()
