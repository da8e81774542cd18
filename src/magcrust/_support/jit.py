"""Marking the functions that Numba compiles. Numba itself is loaded when one is first needed.

A kernel is also plain Python, and must give the same bits when run as such. So it

- writes ``x * x`` and ``math.sqrt(x)``, which is what the compiler makes of those powers;
- tests first where Python would raise: before dividing by what may be zero, taking the root or
  logarithm of what may be negative, an exponential that may overflow, or ``int`` of a NaN.
"""

import math
import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from magcrust._support.interrupts import interrupts_held

F = TypeVar("F", bound=Callable[..., Any])

_LOCK = threading.Lock()
_SPLITTER = 2.0**27 + 1.0  # cuts a float into halves whose products are exact
_unregistered: list[tuple[Callable[..., Any], bool]] = []  # kernels, and whether each is inlined
_small_jobs_uncompiled = False


def kernel(function: F) -> F:
    """Let compiled code call a function. Python may still call it, uncompiled."""
    _unregistered.append((function, False))
    return function


def inlined(function: F) -> F:
    """A `kernel` that is copied into its callers, where what they don't use of it drops out."""
    _unregistered.append((function, True))
    return function


def entry(function: F) -> F:
    """Compile, at its first call, a function that Python calls. It releases the GIL.

    Each argument is annotated as ``float``, ``int``, or an array type such as `types.Vector`. With
    one fixed signature, processes that fill the cache at the same time write the same files.
    """
    compiled: list[Callable[..., Any]] = []

    @wraps(function)
    def call(*args: Any) -> Any:
        if not compiled:
            with _LOCK, interrupts_held():
                if not compiled:
                    compiled.append(_compile(function))
        return compiled[0](*args)

    return cast(F, call)


def light_entry(allowance: int) -> Callable[[F], F]:
    """An `entry` that may run uncompiled at first; see `leave_small_jobs_uncompiled`.

    ``allowance`` is how many elements of its first argument, over all calls, Python gets through
    in less time than Numba takes to load. The function must not read what its outputs held.
    """

    def decorate(function: F) -> F:
        compiled, plain, left = entry(function), uncompiled(function), allowance

        @wraps(function)
        def call(*args: Any) -> Any:
            nonlocal left
            if _small_jobs_uncompiled and len(args[0]) <= left:
                left -= len(args[0])
                return plain(*args)
            return compiled(*args)

        return cast(F, call)

    return decorate


def leave_small_jobs_uncompiled() -> None:
    """Run each `light_entry` as plain Python, until a larger job has loaded Numba.

    This is for a process that solves one crust and ends, since that takes Python less time than
    importing Numba. The results are the same to the last bit.
    """
    global _small_jobs_uncompiled
    _small_jobs_uncompiled = True


def uncompiled(function: F) -> F:
    """An entry as plain Python. As in compiled code, infinities and NaNs raise no warning."""

    @wraps(function)
    def call(*args: Any) -> Any:
        import numpy as np  # not at the top, since `--help` imports this module

        with np.errstate(all="ignore"):
            return function(*args)

    return cast(F, call)


def _compile(function: Callable[..., Any]) -> Callable[..., Any]:
    from magcrust._support import compiler

    global _small_jobs_uncompiled
    _small_jobs_uncompiled = False
    if compiler.is_disabled():
        return compiler.with_record_attributes(uncompiled(function))
    compiler.register_fma(fma)
    while _unregistered:
        compiler.register_kernel(*_unregistered.pop())
    return compiler.compile_entry(function)


def fma(a: float, b: float, c: float) -> float:
    """a·b + c with one rounding. Compiled, it is one instruction."""
    a, b = float(a), float(b)
    if not (1e-145 < abs(a) < 1e145 and 1e-145 < abs(b) < 1e145):
        return _fma_by_fractions(a, b, c)
    a_high, b_high = _SPLITTER * a, _SPLITTER * b
    a_high, b_high = a_high - (a_high - a), b_high - (b_high - b)
    a_low, b_low = a - a_high, b - b_high
    return math.fsum((a_high * b_high, a_high * b_low, a_low * b_high, a_low * b_low, c))


def _fma_by_fractions(a: float, b: float, c: float) -> float:
    if a == 0.0 or b == 0.0 or not math.isfinite(a * b + c):
        return a * b + c
    from fractions import Fraction

    return float(Fraction(a) * Fraction(b) + Fraction(c))
