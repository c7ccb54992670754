"""Translate a SymPy expression into a tree of ours, without going through text."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq

from polymat.errors import EntryError, FieldError, LimitError
from polymat.syntax import IMAGINARY_UNIT, Budget, Expression, excerpt, is_name, tree
from polymat.syntax.numerals import decimal
from polymat.syntax.tree import Node

_DOUBLE_BITS = 53


def sympy_expression(value: Any, budget: Budget, read_float: Callable[[float], fmpq]) -> Expression:
    """Return the expression, once it is known to be within the limits."""
    names: set[str] = set()

    def named(name: str) -> Node:
        names.add(name)
        return tree.symbol(name)

    def node(expression: Any) -> Node:
        if expression.is_Rational:
            return tree.number(fmpq(expression.p, expression.q))
        if expression.is_Float and expression._prec <= _DOUBLE_BITS and float(expression):
            return tree.number(read_float(float(expression)))
        if expression.is_Float:
            magnitude = decimal(str(abs(expression)))
            return tree.negated(magnitude) if expression < 0 else magnitude
        if expression.is_Symbol and is_name(expression.name) and expression.name != IMAGINARY_UNIT:
            return named(expression.name)
        if type(expression).__name__ == "ImaginaryUnit":
            return named(IMAGINARY_UNIT)
        if expression.is_Add:
            return tree.sum_of(list(map(node, expression.args)))
        if expression.is_Mul:
            return tree.product_of(list(map(node, expression.args)), [])
        if expression.is_Pow and expression.exp.is_Integer:
            return tree.power_of(node(expression.base), int(expression.exp))
        raise EntryError(f"{excerpt(str(expression))} is not a polynomial or a rational function")

    if getattr(value, "is_Poly", False) and value.domain.characteristic():
        raise FieldError("a SymPy Poly with a modulus is not read; give as_expr() and field=")
    if not hasattr(value, "as_expr"):
        raise EntryError(f"an entry cannot be of type {type(value).__name__}")
    try:
        root = node(value.as_expr())
        budget.admit(root)
    except RecursionError:
        raise LimitError("the nesting passes Python's recursion limit") from None
    return Expression(root, frozenset(names))
