"""A bar shows on a terminal when it is asked for and the work is long, and at no other time."""

import io
import sys

import pytest

import polymat as pm
from polymat import progress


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
