"""Bases and pencils, each pencil with the cofactors that prove it a linearization."""

from polymat.linearizations import bases

__all__ = ["bases"]
