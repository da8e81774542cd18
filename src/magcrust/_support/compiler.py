"""Everything that speaks to Numba. Kernels import `jit`, which loads this when it must."""

import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np
from numba.core import cpu, event
from numba.extending import intrinsic, overload, register_jitable

from magcrust._support.code_cache import cache_root, forget, relocated
from magcrust._support.code_digest import UnknownCodeError, digest
from magcrust._support.interrupts import deliver_interrupt

# There is no fast-math, not even contraction: with it, freshly compiled, cached and uncompiled
# code would each round in their own way.
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
# Kernels allocate nothing, so they can do without counting references to arrays, which is slow
# (docs/performance.md). The option isn't a promised one, so it is used only where it exists.
if hasattr(getattr(cpu, "CPUTargetOptions", None), "_nrt"):
    _OPTIONS["_nrt"] = False


def is_disabled() -> bool:
    """Whether the user has set ``NUMBA_DISABLE_JIT``."""
    return bool(getattr(numba.config, "DISABLE_JIT", False))


def with_record_attributes(function: Callable[..., Any]) -> Callable[..., Any]:
    """Let an uncompiled entry write ``record.name``, as compiled code may."""

    def as_numba_sees(value: Any) -> Any:
        is_structured = isinstance(value, np.ndarray) and value.dtype.names
        return value.view(np.recarray) if is_structured else value

    return lambda *args: function(*map(as_numba_sees, args))


def register_kernel(function: Callable[..., Any], inline: bool) -> None:
    register_jitable(forceinline=inline, **_OPTIONS)(function)


@cache
def register_fma(function: Callable[..., float]) -> None:
    """Have compiled code use the processor's fused multiply-add in place of ``function``."""

    @intrinsic
    def instruction(_: object, a: Any, b: Any, c: Any) -> Any:
        return a(a, b, c), lambda context, builder, signature, args: builder.fma(*args)

    overload(function, jit_options={"forceinline": True, **_OPTIONS})(
        lambda a, b, c: lambda a, b, c: instruction(a, b, c)
    )


def compile_entry(function: Callable[..., Any]) -> Callable[..., Any]:
    """The machine code for a function's annotated signature, from the cache if it is there."""
    annotations = function.__annotations__.items()
    signature = tuple(_numba_type(kind) for name, kind in annotations if name != "return")
    with (
        event.install_listener("numba:compile", _AtStart(_announce)),
        event.install_listener("numba:run_pass", _AtStart(deliver_interrupt)),
    ):
        if cacheable := _in_cache(function):
            try:
                return numba.njit(signature, cache=True, nogil=True, **_OPTIONS)(cacheable)
            except numba.TypingError:
                raise
            except Exception:  # a full disk or a damaged file costs time, not the result
                forget(cacheable)
        return numba.njit(signature, nogil=True, **_OPTIONS)(function)


def _in_cache(function: Callable[..., Any]) -> Callable[..., Any] | None:
    """The function as the cache knows it; None if its code can't be kept."""
    own = (register_kernel, register_fma.__wrapped__, compile_entry)  # they shape the code too
    settings = repr([_OPTIONS, *(each.__code__.co_code for each in own)])
    try:
        return relocated(function, digest(function, settings=settings))
    except UnknownCodeError:
        return None


def _numba_type(annotation: Any) -> Any:
    if annotation in (float, int):
        return numba.float64 if annotation is float else numba.int64
    [array] = annotation.__metadata__
    element = numba.from_dtype(np.dtype(array.dtype))
    return numba.types.Array(element, array.dimensions, "C", readonly=not array.written)


class _AtStart(event.Listener):
    """Does something whenever Numba begins a piece of work."""

    def __init__(self, action: Callable[[], None]) -> None:
        self._action = action

    def on_start(self, _: object) -> None:
        self._action()

    def on_end(self, _: object) -> None:
        pass


@cache
def _announce() -> None:
    """Tell the user, once, why the program has gone quiet."""
    later = "later runs skip this" if cache_root() else "no folder is writable to keep them in"
    text = f"magcrust: compiling the solvers, which can take half a minute; {later}"
    print(text, file=sys.stderr, flush=True)
