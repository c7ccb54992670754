"""The command line: arguments in, text out."""

from polymat.cli.program import main

__all__ = ["main"]
