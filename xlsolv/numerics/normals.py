"""Normal random numbers that depend only on the seed, the stream and the step.

Philox4x32-10 (Salmon and others, 2011) turns a counter into 128 random bits, and Box and Muller's transform
turns those into two normals. With no state to hand on, any thread or machine can make any path.
"""

import numpy as np

from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import inlined, kernel
from xlsolv.numerics.elementary import cos_sin, log
from xlsolv.numerics.lanes import WIDTH, load, sqrt, store

Word = np.uint64
"""Holds 32 bits, in a type wide enough for the product of two."""

_LOW_HALF, _HALF = Word(0xFFFFFFFF), Word(32)
_MULTIPLIER_0, _MULTIPLIER_1 = Word(0xD2511F53), Word(0xCD9E8D57)
_KEY_STEP_0, _KEY_STEP_1 = Word(0x9E3779B9), Word(0xBB67AE85)


@inlined
def _philox(a: Word, b: Word, c: Word, d: Word, key: Word) -> tuple[Word, Word, Word, Word]:
    key_0, key_1 = key & _LOW_HALF, key >> _HALF
    for _ in range(10):
        first, second = _MULTIPLIER_0 * (a & _LOW_HALF), _MULTIPLIER_1 * (c & _LOW_HALF)
        a, b, c, d = (second >> _HALF) ^ b ^ key_0, second, (first >> _HALF) ^ d ^ key_1, first
        key_0, key_1 = key_0 + _KEY_STEP_0, key_1 + _KEY_STEP_1
    return a & _LOW_HALF, b & _LOW_HALF, c & _LOW_HALF, d & _LOW_HALF


@inlined
def _uniform(high: Word, low: Word) -> float:
    """The middle of one of 2^52 equal parts of the unit interval, so never 0 or 1."""
    return (float(np.int64((high << Word(20)) | (low >> Word(12)))) + 0.5) * 2.0**-52


@kernel
def fill_normals(seed: int, first_stream: int, normals: Floats) -> None:
    """Fills normals[group, step, 2, lane]; a lane's stream is first_stream + group·WIDTH + lane."""
    for group in range(normals.shape[0]):
        for step in range(normals.shape[1]):
            for lane in range(normals.shape[3]):
                stream = Word(first_stream + group * WIDTH + lane)
                a, b, c, d = _philox(stream, Word(step), Word(0), Word(0), Word(seed))
                normals[group, step, 0, lane] = _uniform(a, b)
                normals[group, step, 1, lane] = _uniform(c, d)
        for step in range(normals.shape[1]):
            radius = sqrt(-2.0 * log(load(normals, (group, step, 0))))
            cos, sin = cos_sin(load(normals, (group, step, 1)) - 0.5)
            store(normals, (group, step, 0), radius * cos)
            store(normals, (group, step, 1), radius * sin)
