"""Poles and zeros, common divisors, matrix fractions and state-space realizations."""
