"""Compilation of the hot loops, with a cache that is safe across upgrades and read-only installs."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from multibay.support.cache_folder import cache_folder
from multibay.support.jit_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])
_BARE = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def compiled(function: Function) -> Function:
    """Compile with numba, without the GIL. Dividing by zero gives infinity, as in numpy."""
    return _compile(function)


def inlined(function: Function) -> Function:
    """As `compiled`, for a helper of a hot loop, where a call would count references to each array."""
    return _compile(function, forceinline=True)


def bare(function: Function) -> Function:
    """Compile a kernel that allocates nothing and that only kernels call.

    Counting references to arrays can cost more than the kernel's work, and a wrapper for Python would double the time
    to compile.
    """
    return _compile(function, **_BARE)


def bare_inlined(function: Function) -> Function:
    """As `bare`, and inlined. Its sums may be reordered, so that they vectorise."""
    return _compile(function, forceinline=True, fastmath={"reassoc", "nsz"}, **_BARE)


def _compile(function: Function, **options: Any) -> Function:
    kernel: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
    if cache_folder() and not numba.config.DISABLE_JIT:  # type: ignore[attr-defined]
        kernel._cache = KernelCache(function)
    return cast(Function, kernel)
