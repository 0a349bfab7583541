"""The elementwise minimum of short rows, on which the prover spends most of its time."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from multibay.support.jit import bare_inlined

# One cache line of 32-bit values.
LANES = 16


@intrinsic
def _lower_lanes(_context: Any, target: Any, at: Any, source: Any, start: Any) -> Any:
    # LLVM vectorises only loops far longer than these rows, so the vector is spelt out.
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        pointers = []
        for array in (0, 2):
            data = context.make_array(signature.args[array])(context, builder, arguments[array]).data
            first = builder.gep(data, [arguments[array + 1]])
            pointers.append(builder.bitcast(first, ir.VectorType(ir.IntType(32), LANES).as_pointer()))
        old, new = (builder.load(pointer, align=4) for pointer in pointers)
        builder.store(builder.select(builder.icmp_signed("<", new, old), new, old), pointers[0], align=4)

    return types.void(target, types.int64, source, types.int64), emit


@intrinsic
def prefetch(_context: Any, values: Any, at: Any) -> Any:
    """Start to fetch values[at] from memory, without waiting for it."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address, whole = builder.gep(data, [arguments[1]]), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, whole, whole, whole])
        # For reading, into every level of the data cache.
        builder.call(builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind), [address, *map(whole, (0, 3, 1))])

    return types.void(values, types.int64), emit


@bare_inlined
def lower(target: np.ndarray, at: int, source: np.ndarray, start: int, count: int) -> None:
    """target[at : at + count] = minimum(that, source[start : start + count]), on contiguous int32 arrays."""
    whole = count - count % LANES
    for k in range(0, whole, LANES):
        _lower_lanes(target, at + k, source, start + k)  # type: ignore[call-arg]
    for k in range(whole, count):
        target[at + k] = min(target[at + k], source[start + k])


def aligned_values(count: int) -> np.ndarray:
    """An uninitialised int32 array that begins on a cache line."""
    values = np.empty(count + LANES, np.int32)
    skip = -values.ctypes.data // 4 % LANES
    return values[skip : skip + count]
