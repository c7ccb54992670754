def use_native(wanted: bool) -> bool:
    """Convert python-flint's polynomials in C, if they pass the checks; return whether so."""
