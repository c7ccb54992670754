"""`polymat hermite`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from polymat.cli import normal_form, options
from polymat.cli.streams import read_matrix
from polymat.forms.hermite import hermite_decomposition, hermite_form
from polymat.forms.local.hermite import local_hermite_decomposition, local_hermite_form


def add_parser(commands: Any) -> None:
    parser = options.add_command(
        commands,
        "hermite",
        run,
        "the Hermite form",
        "echo '[[z, 1], [z^2, 2]]' | polymat hermite -",
        "polymat hermite matrix.txt --transforms --field 'GF(7)'",
        "polymat hermite matrix.txt --proof -o hermite.json",
    )
    normal_form.add_options(parser)
    parser.add_argument(
        "--form", choices=("row", "column"), default="row", help="operate on rows or on columns"
    )


def run(arguments: Namespace) -> int:
    matrix, place = read_matrix(arguments), normal_form.localization(arguments)
    if arguments.transforms or arguments.proof:
        decompose: Any = local_hermite_decomposition if place else hermite_decomposition
        found = decompose(matrix, form=arguments.form, **place)
        identity = "U @ A == H" if arguments.form == "row" else "A @ U == H"
        normal_form.write_decomposition(arguments, found, identity, "H", "U")
    else:
        reduce: Any = local_hermite_form if place else hermite_form
        form = reduce(matrix, form=arguments.form, **place)
        normal_form.write_form(arguments, "hermite_form", "H", form)
    return options.SUCCESS
