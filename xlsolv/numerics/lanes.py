"""Lanes: one double for each of `WIDTH` paths, held in SIMD registers.

A kernel written with lanes reads like the scalar model, and is vectorised by construction rather than at
the compiler's pleasure. Plain numbers mix freely with lanes. All but `lane_array` exist only inside kernels.
"""

import math
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from xlsolv.numerics import Floats
from xlsolv.numerics.compiled import inlined

WIDTH = 8
"""One register of AVX-512, two of AVX2 or four of NEON."""

Lanes: TypeAlias = Any
Mask: TypeAlias = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)
_BITS = ir.VectorType(ir.IntType(1), WIDTH)
_CACHE_LINE = 64
_MANTISSA_BITS = 52
_EXPONENT_BIAS = 1023


def lane_array(*shape: int) -> Floats:
    """Zeros, with a last axis of lanes that never straddle a cache line more than they must."""
    size = math.prod(shape) * WIDTH
    room = np.zeros(size + _CACHE_LINE // 8)
    return room[-room.ctypes.data % _CACHE_LINE // 8 :][:size].reshape(*shape, WIDTH)


class _Vector(types.Type):  # type: ignore[misc]
    def __init__(self, name: str) -> None:
        super().__init__(name)


_lanes, _mask = _Vector("lanes"), _Vector("mask")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, _DOUBLES if kind == _lanes else _BITS)


def _spread(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if isinstance(kind, _Vector):
        return value
    number = context.cast(builder, value, kind, types.float64)
    first = builder.insert_element(_DOUBLES(ir.Undefined), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WIDTH)([0] * WIDTH))


def _operation(result: Any, emit: Callable[..., Any], arity: int) -> Any:
    """An intrinsic whose `emit(builder, *vectors)` gives the LLVM instructions."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(signature.args, values, strict=True)
        return emit(builder, *(_spread(context, builder, kind, value) for kind, value in pairs))

    typers = {
        1: lambda typing, a: (result(a), generate),
        2: lambda typing, a, b: (result(a, b), generate),
        3: lambda typing, a, b, c: (result(a, b, c), generate),
    }
    return intrinsic(typers[arity])


def _call(builder: Any, name: str, value: Any) -> Any:
    signature = ir.FunctionType(_DOUBLES, [_DOUBLES])
    function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{WIDTH}f64")
    return builder.call(function, [value])


def _as_operator(operation: Any, *symbols: Any) -> None:
    def choose(a: Any, b: Any) -> Any:
        return (lambda a, b: operation(a, b)) if _lanes in (a, b) else None

    # numba compares the two functions' parameters, annotations included.
    choose.__annotations__ = {}
    for symbol in symbols:
        overload(symbol, jit_options={"forceinline": True})(choose)


def _arithmetic(instruction: str) -> Any:
    # "contract" allows fused multiply-add and nothing else: no reordering, no loss of precision.
    return _operation(_lanes, lambda builder, a, b: getattr(builder, instruction)(a, b, flags=["contract"]), 2)


def _comparison(relation: str) -> Any:
    return _operation(_mask, lambda builder, a, b: builder.fcmp_ordered(relation, a, b), 2)


def _extreme(relation: str) -> Any:
    return _operation(_lanes, lambda builder, a, b: builder.select(builder.fcmp_ordered(relation, a, b), a, b), 2)


def _power_of_two(builder: Any, whole: Any) -> Any:
    # Adding 2^52 leaves a whole number in the low bits, from where a shift makes it an exponent.
    biased = builder.fadd(whole, _DOUBLES([2.0**_MANTISSA_BITS + _EXPONENT_BIAS] * WIDTH))
    shifted = builder.shl(builder.bitcast(biased, _INTEGERS), _INTEGERS([_MANTISSA_BITS] * WIDTH))
    return builder.bitcast(shifted, _DOUBLES)


def _binary_exponent(builder: Any, positive: Any) -> Any:
    biased = builder.lshr(builder.bitcast(positive, _INTEGERS), _INTEGERS([_MANTISSA_BITS] * WIDTH))
    # The reverse trick, since AVX2 cannot convert 64-bit integers.
    large = builder.or_(biased, builder.bitcast(_DOUBLES([2.0**_MANTISSA_BITS] * WIDTH), _INTEGERS))
    return builder.fsub(builder.bitcast(large, _DOUBLES), _DOUBLES([2.0**_MANTISSA_BITS + _EXPONENT_BIAS] * WIDTH))


def _any_lane(builder: Any, mask: Any) -> Any:
    return builder.icmp_unsigned("!=", builder.bitcast(mask, ir.IntType(WIDTH)), ir.IntType(WIDTH)(0))


_as_operator(_arithmetic("fadd"), operator.add, operator.iadd)
_as_operator(_arithmetic("fsub"), operator.sub, operator.isub)
_as_operator(_arithmetic("fmul"), operator.mul, operator.imul)
_as_operator(_arithmetic("fdiv"), operator.truediv)
_as_operator(_comparison("<"), operator.lt)
_as_operator(_comparison(">"), operator.gt)

everywhere = _operation(_lanes, lambda builder, number: number, 1)
maximum = _extreme(">")
minimum = _extreme("<")
where = _operation(_lanes, lambda builder, mask, a, b: builder.select(mask, a, b), 3)
any_lane = _operation(types.boolean, _any_lane, 1)
sqrt = _operation(_lanes, lambda builder, value: _call(builder, "sqrt", value), 1)
nearest_whole = _operation(_lanes, lambda builder, value: _call(builder, "rint", value), 1)
power_of_two = _operation(_lanes, _power_of_two, 1)
binary_exponent = _operation(_lanes, _binary_exponent, 1)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = signature.args[0]
    array = context.make_array(kind)(context, builder, values[0])
    pairs = zip(signature.args[1], cgutils.unpack_tuple(builder, values[1]), strict=True)
    index = [context.cast(builder, value, each, types.intp) for each, value in pairs]
    first = cgutils.get_item_pointer(context, builder, kind, array, [*index, ir.IntType(64)(0)])
    return builder.bitcast(first, _DOUBLES.as_pointer())


def _holds_lanes(array: Any, index: Any) -> bool:
    return bool(array.dtype == types.float64 and array.layout == "C" and array.ndim == len(index) + 1)


def _load(typing: Any, array: Any, index: Any) -> Any:
    """load(array, (i, j)) is array[i, j, :], for an array whose last axis is `WIDTH` long."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=8, typ=_DOUBLES)

    return (_lanes(array, index), generate) if _holds_lanes(array, index) else None


def _store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    """store(array, (i, j), lanes) is array[i, j, :] = lanes."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _spread(context, builder, signature.args[2], values[2])
        builder.store(vector, _address(context, builder, signature, values), align=8)
        return context.get_dummy_value()

    return (types.none(array, index, value), generate) if _holds_lanes(array, index) else None


load = intrinsic(_load)
store = intrinsic(_store)


@inlined
def add(array: Floats, index: tuple[int, ...], amount: Lanes) -> None:
    """add(array, (i, j), lanes) is array[i, j, :] += lanes."""
    store(array, index, load(array, index) + amount)


def load_unless_none(deciding: object, array: Floats, index: tuple[int, ...], otherwise: float) -> Lanes:
    """`load`, or the plain number if `deciding` is None. The compiler decides, from the types."""
    raise NotImplementedError("It exists only inside kernels.")


@overload(load_unless_none, strict=False, jit_options={"forceinline": True, "_nrt": False})  # type: ignore[untyped-decorator]
def _choose_load(deciding: Any, array: Any, index: Any, otherwise: Any) -> Any:
    if deciding == types.none:
        return lambda deciding, array, index, otherwise: otherwise
    return lambda deciding, array, index, otherwise: load(array, index)
