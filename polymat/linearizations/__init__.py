"""Bases and pencils, each pencil with the cofactors that prove it a linearization."""
