"""`polymat convert`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from polymat.cli import options
from polymat.cli.streams import read_matrix, write_result


def add_parser(commands: Any) -> None:
    parser = options.add_command(
        commands,
        "convert",
        run,
        "a matrix as it is read, or in another system's spelling",
        "polymat convert matrix.csv",
        "polymat convert model.mat --coefficients K,C,M --var s --to latex",
    )
    options.add_input(parser)
    options.add_output(parser)


def run(arguments: Namespace) -> int:
    matrix = read_matrix(arguments)
    write_result(arguments, matrix, None, {"A": matrix})
    return options.SUCCESS
