"""The formulas of each pencil, written once for symbolic and numeric blocks.

Blocks are counted from 0. The formulas for the bases follow Corless, Rafiee Sevyeri and Saunders,
"Equivalences for Linearizations of Matrix Polynomials".
"""
