"""What the package promises about itself."""

import re
import subprocess
import sys
from pathlib import Path

import polymat as pm

ROOT = Path(__file__).parent.parent


def modules_after(code):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_importing_loads_no_layer():
    assert not {name for name in modules_after("import polymat") if name.startswith("polymat.")}


def test_no_public_name_imports_an_optional_library():
    loaded = modules_after("from polymat import *\nsmith_form('[[z, 1], [0, z]]')")
    assert not loaded & {"sympy", "numpy", "scipy", "control", "matplotlib", "distributed", "tqdm"}


def test_type_checkers_and_python_see_the_same_names():
    stub = Path(pm.__file__).with_suffix(".pyi").read_text("utf-8")
    assert set(re.findall(r'"(\w+)",', stub)) == set(pm.__all__)
    assert all(getattr(pm, name).__doc__ for name in pm.__all__)


def test_the_citation_has_the_version():
    assert f"\nversion: {pm.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
