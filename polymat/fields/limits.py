"""Checks on the definition of a field, made before any costly work."""

from __future__ import annotations

from flint import fmpz

from polymat.config import current_settings
from polymat.errors import FieldError, LimitError
from polymat.syntax import IMAGINARY_UNIT, is_name

# Up to this length primality is proved. Beyond it the proof would take longer than the work.
PROVED_PRIME_BITS = 600


def check_symbol(name: str) -> str:
    """Return the name of a generator or parameter, if text can hold it."""
    if not is_name(name) or name == IMAGINARY_UNIT:
        raise FieldError(f"{name!r:.60} cannot name a generator or parameter; use a name like 'a1'")
    return name


def check_field_bits(bits: int) -> None:
    """Refuse a finite field whose elements are this long."""
    if bits > (limit := current_settings().max_field_bits):
        raise LimitError(f"the field's size has more than max_field_bits = {limit} bits")


def check_field_degree(degree: int) -> None:
    """Refuse an extension of this degree."""
    if degree > (limit := current_settings().max_field_degree):
        raise LimitError(f"the field's degree is more than max_field_degree = {limit}")


def check_parameter_count(count: int) -> None:
    """Refuse a field with this many parameters."""
    if count > (limit := current_settings().max_field_degree):
        raise LimitError(f"there are {count} parameters, more than max_field_degree = {limit}")


def is_prime(number: int) -> bool:
    """Return whether the number is prime: by a proof, or if it is huge by the Baillie-PSW test."""
    value = fmpz(number)
    if number < 2 or not value.is_probable_prime():
        return False
    return value.bit_length() > PROVED_PRIME_BITS or bool(value.is_prime())
