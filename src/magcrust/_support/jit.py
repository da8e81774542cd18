"""How kernels are compiled."""

import sys
import threading
from collections.abc import Callable
from fractions import Fraction
from functools import cache, wraps
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import event
from numba.extending import intrinsic, overload, register_jitable

from magcrust._support.code_cache import cache_root, forget, relocated

F = TypeVar("F", bound=Callable[..., Any])

# Kernels allocate nothing, so they do without Numba's reference counting (`_nrt`). There is no
# fast-math, not even contraction: with it, freshly compiled and cached code round differently.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_LOCK = threading.Lock()


def kernel(function: F) -> F:
    """Let compiled code call a function. Python may still call it, uncompiled."""
    return cast(F, register_jitable(**_OPTIONS)(function))


def inlined(function: F) -> F:
    """A `kernel` that is copied into its callers, where what they don't use of it drops out."""
    return cast(F, register_jitable(forceinline=True, **_OPTIONS)(function))


def fma(a: float, b: float, c: float) -> float:
    """a·b + c with one rounding, for kernels."""
    if not np.isfinite(a * b + c):
        return a * b + c
    return float(Fraction(a) * Fraction(b) + Fraction(c))


@intrinsic
def _fma_instruction(_: object, a: Any, b: Any, c: Any) -> Any:
    return a(a, b, c), lambda context, builder, signature, args: builder.fma(*args)


@overload(fma, jit_options={"forceinline": True, **_OPTIONS})
def _compiled_fma(a, b, c):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
    return lambda a, b, c: _fma_instruction(a, b, c)


def entry(function: F) -> F:
    """Compile, at its first call, a function that Python calls. It releases the GIL.

    Each argument is annotated as ``float``, ``int``, or an array type such as `types.Vector`. With
    one fixed signature, processes that fill the cache at the same time write the same files.
    """
    compiled: list[Callable[..., Any]] = []

    @wraps(function)
    def call(*args: Any) -> Any:
        if not compiled:
            with _LOCK:
                if not compiled:
                    compiled.append(_compile(function))
        return compiled[0](*args)

    return cast(F, call)


def _numba_type(annotation: Any) -> Any:
    if annotation in (float, int):
        return numba.float64 if annotation is float else numba.int64
    [array] = annotation.__metadata__
    element = numba.from_dtype(np.dtype(array.dtype))
    return numba.types.Array(element, array.dimensions, "C", readonly=not array.written)


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    annotations = function.__annotations__.items()
    signature = tuple(_numba_type(kind) for name, kind in annotations if name != "return")
    with event.install_listener("numba:compile", _Announcer()):
        if cacheable := relocated(function):
            try:
                return numba.njit(signature, cache=True, nogil=True, **_OPTIONS)(cacheable)
            except numba.TypingError:
                raise
            except Exception:  # a full disk or a damaged file costs time, not the result
                forget(cacheable)
        return numba.njit(signature, nogil=True, **_OPTIONS)(function)


class _Announcer(event.Listener):
    """Tells the user, once, why the program has gone quiet."""

    def on_start(self, _: object) -> None:
        _announce()

    def on_end(self, _: object) -> None:
        pass


@cache
def _announce() -> None:
    later = "later runs skip this" if cache_root() else "no folder is writable to keep them in"
    print(f"magcrust: compiling the solvers, a few seconds; {later}", file=sys.stderr, flush=True)
