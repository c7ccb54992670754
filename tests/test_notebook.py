"""The example notebook runs, and shows mathematics and pictures."""

import subprocess
import sys
from collections import Counter
from pathlib import Path

import nbformat

NOTEBOOK = Path(__file__).parent.parent / "examples/tour.ipynb"


def test_the_tour(tmp_path):
    executed = tmp_path / "executed.ipynb"
    # In a process of its own, which leaves no event loop or socket behind in this one.
    script = (
        "import sys, nbclient, nbformat\n"
        "nbformat.write(nbclient.execute(nbformat.read(sys.argv[1], 4)), sys.argv[2])"
    )
    subprocess.run([sys.executable, "-c", script, NOTEBOOK, executed], check=True)
    cells = [cell for cell in nbformat.read(executed, 4).cells if cell.cell_type == "code"]
    kinds = Counter(kind for cell in cells for out in cell.outputs for kind in out.get("data", ()))
    assert kinds["image/png"] == 3
    assert kinds["text/latex"] == len(cells) - 3
