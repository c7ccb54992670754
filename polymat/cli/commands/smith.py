"""`polymat smith`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from polymat.cli import normal_form, options
from polymat.cli.streams import read_matrix
from polymat.forms.local.smith import local_smith_decomposition, local_smith_form
from polymat.forms.smith import smith_decomposition, smith_form


def add_parser(commands: Any) -> None:
    parser = options.add_command(
        commands,
        "smith",
        run,
        "the Smith form and the invariant factors",
        "echo '[[z, 1], [0, z]]' | polymat smith -",
        "polymat smith matrix.txt --transforms --to maple",
        "polymat smith matrix.txt --at 'z^2 + 1'",
        "polymat smith matrix.txt --proof -o smith.json",
    )
    normal_form.add_options(parser)


def run(arguments: Namespace) -> int:
    matrix, place = read_matrix(arguments), normal_form.localization(arguments)
    if arguments.transforms or arguments.proof:
        found = local_smith_decomposition(matrix, **place) if place else smith_decomposition(matrix)
        normal_form.write_decomposition(arguments, found, "U @ A @ V == S", "S", "U", "V")
    else:
        form = local_smith_form(matrix, **place) if place else smith_form(matrix)
        factors = [entry for i in range(min(form.shape)) if (entry := form[i, i])]
        normal_form.write_form(arguments, "smith_form", "S", form, invariant_factors=factors)
    return options.SUCCESS
