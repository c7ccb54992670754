"""Engines for fields with symbols: parameters and number fields."""
