"""The results that can be stored, each under a name that never changes."""

from __future__ import annotations

from dataclasses import fields
from typing import Any, NamedTuple

from polymat.blocks import BlockEquivalence
from polymat.forms.hermite import HermiteDecomposition
from polymat.forms.local.hermite import LocalHermiteDecomposition
from polymat.forms.local.smith import LocalSmithDecomposition
from polymat.forms.local.truncated import TruncatedSmithDecomposition
from polymat.forms.popov import PopovDecomposition
from polymat.forms.smith import SmithDecomposition
from polymat.linearizations.analogue import HermiteAnalogue
from polymat.linearizations.discovery import Discovery
from polymat.linearizations.referee import LinearizationReport
from polymat.structure.cases.smith_cases import SmithCase, SmithCases
from polymat.structure.eigenstructure import Eigenstructure
from polymat.structure.equivalence import Equivalence, LocalEquivalence
from polymat.structure.frobenius import FrobeniusDecomposition, Similarity
from polymat.structure.kronecker import KroneckerDecomposition, StrictEquivalence
from polymat.structure.report import EquivalenceReport
from polymat.structure.roots import Root
from polymat.structure.smith_mcmillan import SmithMcMillanDecomposition
from polymat.systems.common_divisor import CommonDivisor
from polymat.systems.completion import Completion
from polymat.systems.division import Division
from polymat.systems.fractions import CoprimeFraction
from polymat.systems.poles import PoleZeroStructure
from polymat.systems.realization import Realization


class Kind(NamedTuple):
    """A class, and the attributes that are stored. Its constructor takes them as keywords."""

    cls: type
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()  # large, so written on request; compared if no keyword
    derived: tuple[str, ...] = ()  # written for other readers; compared, not passed
    rational: frozenset[str] = frozenset()  # always rational, so written without that mark


def _record(cls: Any) -> Kind:
    declared = {field.name: field.type for field in fields(cls) if field.init}
    rational = frozenset(name for name, kind in declared.items() if kind == "RationalMatrix")
    return Kind(cls, tuple(declared), rational=rational)


KINDS = {
    "hermite_decomposition": Kind(HermiteDecomposition, ("form", "A", "H", "U_inv"), ("U",)),
    "popov_decomposition": Kind(PopovDecomposition, ("shift", "A", "P", "U_inv"), ("U",)),
    "smith_decomposition": Kind(
        SmithDecomposition, ("A", "S", "U_inv", "V_inv"), ("U", "V"), ("invariant_factors",)
    ),
    "discovery": _record(Discovery),
    "hermite_analogue": _record(HermiteAnalogue),
    "linearization_report": _record(LinearizationReport),
    "block_equivalence": _record(BlockEquivalence),
    "eigenstructure": _record(Eigenstructure),
    "equivalence": _record(Equivalence),
    "frobenius_decomposition": _record(FrobeniusDecomposition),
    "kronecker_decomposition": _record(KroneckerDecomposition),
    "local_equivalence": _record(LocalEquivalence),
    "local_hermite_decomposition": _record(LocalHermiteDecomposition)._replace(optional=("U",)),
    "local_smith_decomposition": _record(LocalSmithDecomposition)._replace(
        optional=("U",), derived=("invariant_factors",)
    ),
    "similarity": _record(Similarity),
    "smith_case": _record(SmithCase),
    "smith_cases": _record(SmithCases),
    "smith_mcmillan_decomposition": _record(SmithMcMillanDecomposition),
    "strict_equivalence": _record(StrictEquivalence),
    "truncated_smith_decomposition": _record(TruncatedSmithDecomposition),
    "common_divisor": _record(CommonDivisor),
    "completion": _record(Completion),
    "coprime_fraction": _record(CoprimeFraction),
    "division": _record(Division),
    "equivalence_report": _record(EquivalenceReport),
    "pole_zero_structure": _record(PoleZeroStructure),
    "realization": _record(Realization),
    "root": _record(Root),
}
NAMES = {kind.cls: name for name, kind in KINDS.items()}

# Documents that hold no more than a value, by the key of that value. All but the first are what
# the command line writes for a form without its transforms.
BARE = {
    "value": "value",
    "hermite_form": "H",
    "smith_form": "S",
    "local_hermite_form": "H",
    "local_smith_form": "S",
}


def rational_keys(name: str) -> frozenset[str]:
    """Return the keys of a document whose matrices and entries are rational by definition."""
    keys = KINDS[name].rational if name in KINDS else frozenset[str]()
    return keys | {"H", "S", "U", "invariant_factors"} if name.startswith("local_") else keys


# Under these keys a string is a word; anywhere else it is a polynomial.
WORD_KEYS = frozenset(["form", "side", "reason"])
