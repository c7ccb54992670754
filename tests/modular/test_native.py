"""Conversions in C give what python-flint's own methods give."""

from contextlib import contextmanager

import pytest
from flint import fmpq_poly, nmod_poly
from hypothesis import given
from hypothesis import strategies as st

from polymat._ext import native, packing

# Around the ends of a byte, a digit, FLINT's short integers, a word and the stack buffer.
EDGES = [
    sign * 2**bits + step
    for bits in (0, 7, 8, 24, 48, 55, 56, 62, 63, 64, 72, 96, 128, 8184, 8192)
    for sign in (1, -1)
    for step in (-1, 0, 1)
]
integers = st.integers(-(2**200), 2**200) | st.sampled_from(EDGES)
denominators = integers.map(lambda x: abs(x) or 1)


@contextmanager
def converting(natively):
    try:
        assert native.use_native(natively) == natively
        yield
    finally:
        native.use_native(True)


@given(st.lists(integers), denominators)
def test_packing(numbers, denominator):
    rationals = [[fmpq_poly([x, 1, -x], denominator) for x in numbers], [fmpq_poly(numbers)]]
    words = [[nmod_poly(numbers, 2**64 - 59), nmod_poly([], 2)]]
    packings = []
    for natively in (False, True):
        with converting(natively):
            packings.append((packing.pack_rationals(rationals), packing.pack_words(words)))
    assert packings[0] == packings[1]


@pytest.mark.parametrize("natively", [False, True])
def test_digits_add_up_to_each_integer(natively):
    with converting(natively):
        _, _, starts, digits, _, _ = packing.pack_rationals([[fmpq_poly(EDGES)]])
    starts, digits = memoryview(starts).cast("q"), memoryview(digits).cast("i")
    for number, start, stop in zip(EDGES, starts[:-1], starts[1:], strict=True):
        assert sum(digit << 24 * k for k, digit in enumerate(digits[start:stop])) == number
        assert stop - start == -(-number.bit_length() // 24)


@pytest.mark.parametrize("natively", [False, True])
@given(numbers=st.lists(integers), denominator=denominators, spare=st.integers(1, 9))
def test_unpacking(natively, numbers, denominator, spare):
    bits = max((max(x, ~x).bit_length() for x in numbers), default=0)
    size = bits // 8 + spare
    data = b"".join(x.to_bytes(size, "little", signed=True) for x in numbers)
    words = [[nmod_poly(numbers, 2**64 - 59), nmod_poly([], 2**64 - 59)]]
    with converting(natively):
        assert packing.unpack_integers(data, size) == numbers
        assert packing.widest_integer(data, size) == bits
        assert packing.unpack_rational(data, size, denominator) == fmpq_poly(numbers, denominator)
        assert packing.unpack_words(*packing.pack_words(words), 1, 2, 2**64 - 59) == words


@pytest.mark.parametrize(
    ("size", "denominator", "cause"),
    [(2, 1, "bad packing"), (0, 1, "bad packing"), (1, 0, "not positive")],
)
def test_bad_numbers_are_refused(size, denominator, cause):
    with pytest.raises(ValueError, match=cause):
        packing.unpack_rational(b"abc", size, denominator)
