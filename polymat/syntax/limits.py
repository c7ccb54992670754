"""Refuse input that passes a limit of `settings`."""

from __future__ import annotations

from polymat.config import current_settings
from polymat.errors import LimitError


def check_limit(setting: str, value: float, what: str) -> None:
    """Raise `LimitError` if `value` is above the setting."""
    if value > (limit := getattr(current_settings(), setting)):
        raise LimitError(f"{what} passes the limit {setting} = {limit}")


def check_shape(height: int, width: int) -> None:
    """Raise `LimitError` if a matrix of this shape is too large to read."""
    limits = current_settings()
    if max(height, width) > limits.max_dimension or height * width > limits.max_entries:
        check_limit("max_dimension", max(height, width), f"the shape {height} x {width}")
        check_limit("max_entries", height * width, f"the shape {height} x {width}")
