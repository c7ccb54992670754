"""Integers and packed arrays to primes and back: images, bounds, CRT, lifting, products."""
