"""The operators that follow from a few others, for the polynomial types that we define."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, Self

from flint import fmpq, fmpz

from polymat.fields.polynomials import poly_text
from polymat.fields.protocol import Field

NUMBERS = (int, fmpz, fmpq)


class DerivedArithmetic(ABC):
    """A raw polynomial whose scalars are its own constants."""

    __slots__ = ()
    field: Field

    @abstractmethod
    def __add__(self, other: Any) -> Self: ...
    @abstractmethod
    def __neg__(self) -> Self: ...
    @abstractmethod
    def __mul__(self, other: Any) -> Self: ...
    @abstractmethod
    def __divmod__(self, other: Any) -> tuple[Self, Self]: ...
    @abstractmethod
    def degree(self) -> int: ...
    @abstractmethod
    def left_shift(self, count: int) -> Self: ...
    @abstractmethod
    def right_shift(self, count: int) -> Self: ...
    @abstractmethod
    def truncate(self, length: int) -> Self: ...

    @abstractmethod
    def inverse(self) -> Self:
        """Return the inverse of a nonzero constant."""

    def __radd__(self, other: Any) -> Self:
        return self.__add__(other)

    def __sub__(self, other: Any) -> Self:
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> Self:
        return (-self).__add__(other)

    def __rmul__(self, other: Any) -> Self:
        return self.__mul__(other)

    def __truediv__(self, other: Any) -> Self:
        return self * self._coerced(other).inverse()

    def __rtruediv__(self, other: Any) -> Self:
        return self.inverse().__mul__(other)

    def __floordiv__(self, other: Any) -> Self:
        return self.__divmod__(other)[0]

    def __mod__(self, other: Any) -> Self:
        return self.__divmod__(other)[1]

    def __pow__(self, exponent: int) -> Self:
        base = self if exponent >= 0 else self.inverse()
        power = self._coerced(1)
        for bit in bin(abs(exponent))[2:]:
            power = power * power * base if bit == "1" else power * power
        return power

    def __getitem__(self, power: int) -> Self:
        return self.right_shift(power).truncate(1) if power >= 0 else self._coerced(0)

    def __call__(self, point: Any) -> Self:
        value = self._coerced(0)
        for coefficient in reversed(self.coeffs()):
            value = value * point + coefficient
        return value

    def leading_coefficient(self) -> Self:
        return self.right_shift(max(self.degree(), 0))

    def coeffs(self) -> list[Self]:
        if (degree := self.degree()) <= 0:
            return [self] * (degree + 1)
        half = (degree + 1) // 2
        low = self.truncate(half).coeffs()
        return low + [self._coerced(0)] * (half - len(low)) + self.right_shift(half).coeffs()

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        poly: Any = self
        return poly_text(poly, self.field, "z")

    def __reduce__(self) -> tuple[Any, ...]:
        poly: Any = self
        return _decode, (self.field, self.field.encode(poly))

    def _coerced(self, other: Any) -> Self:
        coerced: Self = other if type(other) is type(self) else self.field.scalar(other)
        return coerced


def _decode(field: Field, data: Any) -> Any:
    return field.decode(data)
