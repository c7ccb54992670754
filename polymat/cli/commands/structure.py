"""`polymat structure`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from polymat.cli import options
from polymat.cli.streams import read_matrix, wants_json, write, write_result
from polymat.errors import InputError
from polymat.matrix import PolyMatrix
from polymat.structure.eigenstructure import Eigenstructure, eigenstructure
from polymat.systems.poles import PoleZeroStructure, pole_zero_structure


def add_parser(commands: Any) -> None:
    parser = options.add_command(
        commands,
        "structure",
        run,
        "the eigenstructure, or the poles and zeros of a rational matrix",
        "echo '[[z^2, z], [z, 1]]' | polymat structure -",
        "polymat structure pencil.txt --grade 1 --json",
    )
    options.add_input(parser)
    parser.add_argument("--grade", type=int, metavar="N", help="the grade; by default the degree")
    options.add_output(parser)


def run(arguments: Namespace) -> int:
    matrix = read_matrix(arguments)
    found: Eigenstructure | PoleZeroStructure
    if isinstance(matrix, PolyMatrix):
        found = eigenstructure(matrix, arguments.grade)
    elif arguments.grade is None:
        found = pole_zero_structure(matrix)
    else:
        raise InputError("a rational matrix has no grade; leave out --grade")
    if arguments.to or wants_json(arguments):
        write_result(arguments, found, None, vars(found))
    else:
        write(arguments, found._text(whole=True))
    return options.SUCCESS
