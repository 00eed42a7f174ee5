"""Normal numbers from scrambled Sobol points, which fill their space more evenly than random ones.

Each point is itself uniform, so a mean over them has no bias. Separate scrambles are independent, and their scatter
gives the standard error. The scramble is Owen's, by a hash of Laine and Karras's kind with Vegdahl's constants.

Every point is used with its mirror image. So the points need fill only half of the first dimension, twice as densely,
and a coin says which of the two comes first.
"""

import functools
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import inlined, kernel
from xlsolv.numerics.elementary import normal_quantile
from xlsolv.numerics.lanes import WIDTH, load, store
from xlsolv.numerics.normals import Word, philox, uniform

Words: TypeAlias = NDArray[np.uint64]

DIMENSIONS = 40
_JOE_AND_KUO = """
3 1, 7 1 3, 11 1 3 1, 13 1 1 1, 19 1 1 3 3, 25 1 3 5 13, 37 1 1 5 5 17, 41 1 1 5 5 5, 47 1 1 7 11 19, 55 1 1 5 1 1,
59 1 1 1 3 11, 61 1 3 5 5 31, 67 1 3 3 9 7 49, 91 1 1 1 15 21 21, 97 1 3 1 13 27 49, 103 1 1 1 15 7 5,
109 1 3 1 15 13 25, 115 1 1 5 5 19 61, 131 1 3 7 11 23 15 103, 137 1 3 7 13 13 15 69, 143 1 1 3 13 7 35 63,
145 1 3 5 9 1 25 53, 157 1 3 1 13 9 35 107, 167 1 3 1 5 27 61 31, 171 1 1 5 11 19 41 61, 185 1 3 5 3 3 13 69,
191 1 1 7 13 1 19 1, 193 1 3 7 5 13 19 59, 203 1 1 3 9 25 29 41, 211 1 3 5 13 23 1 55, 213 1 3 7 3 13 59 17,
229 1 3 1 3 5 53 69, 239 1 1 5 5 23 33 13, 241 1 1 7 7 1 61 123, 247 1 1 7 9 13 61 49, 253 1 3 3 5 3 55 33,
285 1 3 1 15 31 13 49 245, 299 1 3 5 15 31 59 63 97, 301 1 3 1 11 11 11 77 249
"""
"""Joe and Kuo (2008): for each dimension after the first, a primitive polynomial and the first direction numbers."""
_BITS = 32
_MASK, _ONE = Word(0xFFFFFFFF), Word(1)
_SCRAMBLES, _COINS = Word(1), Word(2)
"""Philox's last counter, which is 0 for the plain normals."""
_INDEX, _SCRAMBLE, _COIN, _POINT = range(4)


@functools.cache
def direction_numbers() -> Words:
    """[dimension, bit], with their bits reversed, as the scramble takes them."""
    rows = [[1] * _BITS]
    for polynomial, *numbers in (map(int, each.split()) for each in _JOE_AND_KUO.split(",")):
        degree = len(numbers)
        while len(numbers) < _BITS:
            new = numbers[-degree]
            for back in range(1, degree + 1):
                new ^= (polynomial >> (degree - back) & 1) * (numbers[-back] << back)
            numbers.append(new)
        rows.append(numbers)
    return np.array([[int(f"{each:0{bit}b}"[::-1], 2) for bit, each in enumerate(row, 1)] for row in rows], np.uint64)


@inlined
def _swapped(x: Word, mask: int, places: int) -> Word:
    return (x >> Word(places) & Word(mask)) | (x & Word(mask)) << Word(places)


@inlined
def _reversed(x: Word) -> Word:
    """The low 32 bits."""
    x = _swapped(_swapped(_swapped(x, 0x55555555, 1), 0x33333333, 2), 0x0F0F0F0F, 4)
    return _swapped(_swapped(x, 0x00FF00FF, 8), 0x0000FFFF, 16)


@inlined
def _scrambled(backwards: Word, first_key: Word, second_key: Word) -> Word:
    """Each bit is flipped or not by those before it."""
    x = backwards ^ (backwards * Word(0x3D20ADEA))
    x = (x + first_key) * (second_key | _ONE)
    x ^= x * Word(0x05526C56)
    x ^= x * Word(0x53A22864)
    return _reversed(x)


@kernel
def _fill(key: tuple[int, int, int], first: int, scrambles: int, numbers: Words, words: Words, out: Floats) -> None:
    """Gives uniform numbers. The inner loops run over the points, so that the compiler can vectorise them."""
    (seed, family, first_dimension), columns, bits = key, out.shape[1], 0
    for column in range(columns):
        words[_INDEX, column], words[_SCRAMBLE, column] = divmod(first + column, scrambles)
    for column in range(columns):
        coin = philox(words[_SCRAMBLE, column], words[_INDEX, column], Word(family), _COINS, Word(seed))[0]
        words[_COIN, column] = (coin & _ONE) * _MASK
    while words[_INDEX, columns - 1] >> Word(bits):
        bits += 1
    for row in range(out.shape[0]):
        dimension = first_dimension + row
        halving = Word(dimension == 0)
        for column in range(columns):
            words[_POINT, column] = 0
        for bit in range(bits):
            number = numbers[dimension, bit]
            for column in range(columns):
                words[_POINT, column] ^= number if words[_INDEX, column] >> Word(bit) & _ONE else Word(0)
        for column in range(columns):
            a, b, shift, _ = philox(words[_SCRAMBLE, column], Word(dimension), Word(family), _SCRAMBLES, Word(seed))
            point = (_scrambled(words[_POINT, column], a, b) ^ shift) >> halving
            out[row, column] = uniform(point ^ words[_COIN, column])


@kernel
def _make_normal(groups: Floats) -> None:
    for group in range(len(groups)):
        store(groups, (group,), normal_quantile(load(groups, (group,))))


def fill_sobol(seed: int, family: int, first: int, scrambles: int, out: Floats, first_dimension: int = 0) -> None:
    """Fills out[dimension, k], for whole groups of lanes.

    Number `first` + k is the next point of the scramble whose turn it is.
    """
    if first_dimension + len(out) > DIMENSIONS:
        raise ValueError(f"There are only {DIMENSIONS} dimensions.")
    words = np.empty((_POINT + 1, out.shape[1]), Word)
    _fill((seed, family, first_dimension), first, scrambles, direction_numbers(), words, out)
    _make_normal(out.reshape(-1, WIDTH))
