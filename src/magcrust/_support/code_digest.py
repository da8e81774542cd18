"""A checksum of the code that Numba is about to compile, taken from memory.

Files can't tell what a process runs: they may have been edited since it imported them, and a
notebook may have replaced a kernel or a constant. So this follows what the compiler follows: a
function's bytecode, and each function, class and constant that it names, however that was imported.
"""

import hashlib
import sys
from collections.abc import Callable, Iterator
from enum import Enum
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_LIBRARIES = {"numpy", "numba", "llvmlite", *sys.stdlib_module_names}  # known by name and version
_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, slice, np.generic, np.dtype)

# Each function's own checksum when this process first met it. Numba compiles a kernel only once,
# so after a change its machine code may be the old or the new.
_first_seen: dict[FunctionType, bytes] = {}


class UnknownCodeError(Exception):
    """No checksum can vouch for the machine code, which must then stay out of the cache."""


def digest(entry: Callable[..., Any], settings: str = "") -> str:
    """The checksum of a function, of all that it reaches, and of the compiler's settings."""
    total = hashlib.sha256(f"{sys.version} {np.__version__} {settings}".encode())
    reached: list[Any] = [entry]
    for function in reached:  # which grows as they name others
        own = hashlib.sha256(b"\0".join(_function_parts(function, reached))).digest()
        if _first_seen.setdefault(function, own) != own:
            raise UnknownCodeError(f"{function.__qualname__} has changed in this process")
        total.update(own)
    return total.hexdigest()[:16]


def _function_parts(function: FunctionType, reached: list[Any]) -> Iterator[bytes]:
    names = sorted(_names_in(function.__code__))
    used = [(name, function.__globals__[name]) for name in names if name in function.__globals__]
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    everything = (function.__code__, function.__defaults__, function.__kwdefaults__, enclosed, used)
    return _parts(everything, names, reached)


def _names_in(code: CodeType) -> set[str]:
    """The globals and attributes that some code names."""
    inner = (_names_in(each) for each in code.co_consts if isinstance(each, CodeType))
    return set(code.co_names).union(*inner)


def _parts(
    value: Any, names: list[str], reached: list[Any], within: tuple[Any, ...] = ()
) -> Iterator[bytes]:
    """What a value is made of. Of a module or a class, only the attributes in ``names`` count."""
    yield type(value).__qualname__.encode()
    inside: Any = ()
    if isinstance(value, (*_PLAIN, Enum)):
        yield repr(value).encode()
    elif isinstance(value, np.ndarray):
        yield from (f"{value.dtype} {value.shape}".encode(), value.tobytes())
    elif isinstance(value, tuple | list):
        inside = (len(value), *getattr(value, "_fields", ()), *value)
    elif isinstance(value, dict | frozenset):
        inside = sorted(value.items() if isinstance(value, dict) else value, key=repr)
    elif isinstance(value, CodeType):
        arguments = value.co_varnames[: value.co_argcount + value.co_kwonlyargcount]
        inside = (value.co_code, value.co_consts, value.co_names, arguments)
    elif name := _name_in_library(value):
        yield name.encode()
    elif isinstance(value, FunctionType):
        yield f"{value.__module__}.{value.__qualname__}".encode()
        if value not in reached:
            reached.append(value)
    elif isinstance(value, ModuleType | type):
        if value not in within:  # two modules may name each other
            members, within = vars(value), (*within, value)
            named = ("_fields", "_field_defaults", *names)
            inside = (value.__name__, *((name, members[name]) for name in named if name in members))
    else:
        raise UnknownCodeError(f"a kernel names a {type(value).__qualname__}")
    for item in inside:
        yield from _parts(item, names, reached, within)


def _name_in_library(value: Any) -> str | None:
    """The name of a module, function or class of Python, NumPy or Numba; None for all else."""
    if isinstance(value, ModuleType):
        home = value.__name__
    elif isinstance(value, FunctionType | type):
        home = value.__module__
    elif type(value).__name__ in ("builtin_function_or_method", "ufunc", "_tuplegetter"):
        return repr(value)
    else:
        return None
    return f"{home}.{value.__name__}" if home.partition(".")[0] in _LIBRARIES else None
