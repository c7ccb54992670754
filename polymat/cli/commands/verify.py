"""`polymat verify`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from polymat.cli import options
from polymat.cli.streams import read_value
from polymat.errors import InputError
from polymat.interop.storage.reading import FalseClaimError


def add_parser(commands: Any) -> None:
    parser = options.add_command(
        commands,
        "verify",
        run,
        "check the proof in a saved decomposition or equivalence",
        "polymat smith matrix.txt --proof -o smith.json && polymat verify smith.json",
    )
    parser.add_argument("file", metavar="FILE", help="a saved result, or - for standard input")


def run(arguments: Namespace) -> int:
    try:
        result = read_value(arguments.file)
    except FalseClaimError as error:
        print(f"NOT verified: {error}")
        return options.NO
    if not hasattr(result, "verify"):
        raise InputError(
            f"{arguments.file} holds no proof; save a decomposition or an equivalence, "
            "as --proof does"
        )
    holds = result.verify()
    print(f"{'verified' if holds else 'NOT verified'}: {result._identity()}")
    return options.SUCCESS if holds else options.NO
