"""Exact algebra on polynomial matrices, with a proof for each answer."""

from polymat import blocks
from polymat.config import settings
from polymat.errors import (
    EliminationError,
    EntryError,
    ExecutorError,
    FieldError,
    InputError,
    LimitError,
    MissingDependencyError,
    NotEquivalentError,
    ParseError,
    PolymatError,
    RoundedFloatWarning,
    ShapeError,
    SingularMatrixError,
    VariableError,
)
from polymat.fields import FiniteField, NumberField
from polymat.forms.determinant import det, is_unimodular, rank
from polymat.forms.hermite import HermiteDecomposition, hermite_decomposition, hermite_form
from polymat.forms.local.chains import jordan_chains, root_polynomials
from polymat.forms.local.exponents import partial_multiplicities
from polymat.forms.local.hermite import (
    LocalHermiteDecomposition,
    local_hermite_decomposition,
    local_hermite_form,
)
from polymat.forms.local.smith import (
    LocalSmithDecomposition,
    local_smith_decomposition,
    local_smith_form,
)
from polymat.forms.local.truncated import TruncatedSmithDecomposition, truncated_smith_decomposition
from polymat.forms.popov import PopovDecomposition, kernel_basis, popov_decomposition, popov_form
from polymat.forms.smith import (
    SmithDecomposition,
    invariant_factors,
    smith_decomposition,
    smith_form,
)
from polymat.forms.solve import inverse, solve
from polymat.interop.loading import load
from polymat.interop.numeric import to_flint, to_numpy, to_scipy
from polymat.interop.plots import plot
from polymat.interop.saving import save
from polymat.interop.symbolic import to_domain_matrix, to_sympy
from polymat.interop.text import latex, to_text
from polymat.interop.transfer import from_control, to_control
from polymat.linearizations import bases
from polymat.linearizations.analogue import HermiteAnalogue
from polymat.linearizations.catalogue import (
    ansatz_pencil,
    block_kronecker_pencil,
    fiedler_pencil,
    linearize,
    symmetric_pencil,
)
from polymat.linearizations.discovery import Discovery, discover
from polymat.linearizations.linearization import Linearization
from polymat.linearizations.referee import LinearizationReport, check_linearization
from polymat.matrix import Poly, PolyMatrix, RationalFunction, RationalMatrix, variable
from polymat.structure.cases.smith_cases import SmithCase, SmithCases, smith_cases
from polymat.structure.eigenstructure import Eigenstructure, eigenstructure
from polymat.structure.equivalence import (
    Equivalence,
    LocalEquivalence,
    are_equivalent,
    equivalence,
    local_equivalence,
)
from polymat.structure.frobenius import (
    FrobeniusDecomposition,
    Similarity,
    are_similar,
    frobenius_decomposition,
    frobenius_form,
    similarity,
)
from polymat.structure.kronecker import (
    KroneckerDecomposition,
    StrictEquivalence,
    kronecker_decomposition,
    kronecker_form,
    strict_equivalence,
)
from polymat.structure.report import EquivalenceReport, equivalence_report
from polymat.structure.roots import Root, eigenvalues
from polymat.structure.smith_mcmillan import (
    SmithMcMillanDecomposition,
    smith_mcmillan_decomposition,
    smith_mcmillan_form,
)
from polymat.systems.common_divisor import CommonDivisor, common_divisor
from polymat.systems.completion import Completion, unimodular_completion
from polymat.systems.division import Division, divide
from polymat.systems.fractions import CoprimeFraction, coprime_fraction
from polymat.systems.poles import (
    PoleZeroStructure,
    mcmillan_degree,
    pole_polynomial,
    pole_zero_structure,
    poles,
    zero_polynomial,
    zeros,
)
from polymat.systems.realization import Realization, invariant_zeros, minimal_realization

__version__ = "0.1.0"

__all__ = [
    "CommonDivisor",
    "Completion",
    "CoprimeFraction",
    "Discovery",
    "Division",
    "Eigenstructure",
    "EliminationError",
    "EntryError",
    "Equivalence",
    "EquivalenceReport",
    "ExecutorError",
    "FieldError",
    "FiniteField",
    "FrobeniusDecomposition",
    "HermiteAnalogue",
    "HermiteDecomposition",
    "InputError",
    "KroneckerDecomposition",
    "LimitError",
    "Linearization",
    "LinearizationReport",
    "LocalEquivalence",
    "LocalHermiteDecomposition",
    "LocalSmithDecomposition",
    "MissingDependencyError",
    "NotEquivalentError",
    "NumberField",
    "ParseError",
    "PoleZeroStructure",
    "Poly",
    "PolyMatrix",
    "PolymatError",
    "PopovDecomposition",
    "RationalFunction",
    "RationalMatrix",
    "Realization",
    "Root",
    "RoundedFloatWarning",
    "ShapeError",
    "Similarity",
    "SingularMatrixError",
    "SmithCase",
    "SmithCases",
    "SmithDecomposition",
    "SmithMcMillanDecomposition",
    "StrictEquivalence",
    "TruncatedSmithDecomposition",
    "VariableError",
    "ansatz_pencil",
    "are_equivalent",
    "are_similar",
    "bases",
    "block_kronecker_pencil",
    "blocks",
    "check_linearization",
    "common_divisor",
    "coprime_fraction",
    "det",
    "discover",
    "divide",
    "eigenstructure",
    "eigenvalues",
    "equivalence",
    "equivalence_report",
    "fiedler_pencil",
    "frobenius_decomposition",
    "frobenius_form",
    "from_control",
    "hermite_decomposition",
    "hermite_form",
    "invariant_factors",
    "invariant_zeros",
    "inverse",
    "is_unimodular",
    "jordan_chains",
    "kernel_basis",
    "kronecker_decomposition",
    "kronecker_form",
    "latex",
    "linearize",
    "load",
    "local_equivalence",
    "local_hermite_decomposition",
    "local_hermite_form",
    "local_smith_decomposition",
    "local_smith_form",
    "mcmillan_degree",
    "minimal_realization",
    "partial_multiplicities",
    "plot",
    "pole_polynomial",
    "pole_zero_structure",
    "poles",
    "popov_decomposition",
    "popov_form",
    "rank",
    "root_polynomials",
    "save",
    "settings",
    "similarity",
    "smith_cases",
    "smith_decomposition",
    "smith_form",
    "smith_mcmillan_decomposition",
    "smith_mcmillan_form",
    "solve",
    "strict_equivalence",
    "symmetric_pencil",
    "to_control",
    "to_domain_matrix",
    "to_flint",
    "to_numpy",
    "to_scipy",
    "to_sympy",
    "to_text",
    "truncated_smith_decomposition",
    "unimodular_completion",
    "variable",
    "zero_polynomial",
    "zeros",
]
