"""A numba type that holds WIDTH floats in vector registers.

A recursion in time cannot be vectorized along the signal, only across its parameter, and the
compiler will not keep an array of states in registers by itself. LLVM splits this type into
whatever vectors the processor has. `+`, `-` and `*` work lane by lane; a float is broadcast.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from alphaloc.kernels.jit import INTERPRETED
from alphaloc.kernels.machine_code import processor_features

# The kernels keep three such values alive. With 32 lanes that fits only AVX-512's registers.
WIDTH = 32 if "+avx512f" in processor_features() else 16
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)


class Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="alphaloc.Lanes")


_LANES = Lanes()


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Any) -> None:
        super().__init__(manager, lanes, _VECTOR)


@intrinsic
def _load(_typing: Any, table: Any, row: Any) -> Any:
    """Row `row` of a contiguous array of WIDTH columns."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=8, typ=_VECTOR)

    return _LANES(table, types.intp), emit


@intrinsic
def _store(_typing: Any, table: Any, row: Any, value: Any) -> Any:
    """Write `value` to that row."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], _address(context, builder, signature, args), align=8)
        return context.get_dummy_value()

    return types.none(table, types.intp, _LANES), emit


@intrinsic
def _zeros(_typing: Any) -> Any:
    """Zero in every lane."""
    return _LANES(), lambda *_: ir.Constant(_VECTOR, [0.0] * WIDTH)


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, args[0])
    offset = builder.mul(args[1], cgutils.intp_t(WIDTH))
    return builder.bitcast(builder.gep(array.data, [offset]), _VECTOR.as_pointer())


def _broadcast(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(ir.Constant(_VECTOR, None), value, cgutils.int32_t(0))
    return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, WIDTH)(None))


def _define(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def _type(_context: Any) -> Any:
        return lambda a, b: _LANES if a == _LANES and b in (_LANES, types.float64) else None

    @lower_builtin(operation, Lanes, Lanes)
    @lower_builtin(operation, Lanes, types.float64)
    def _emit(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return getattr(builder, instruction)(args[0], _broadcast(builder, args[1]))


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")

load: Any = (lambda table, row: table[row].copy()) if INTERPRETED else _load
store: Any = operator.setitem if INTERPRETED else _store
zeros: Any = (lambda: np.zeros(WIDTH)) if INTERPRETED else _zeros
