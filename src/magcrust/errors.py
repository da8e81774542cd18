"""The exceptions and warnings that magcrust raises.

A message is written once, with the command line's flags. In Python it names the keywords instead.
"""

import re
import sys
import warnings
from collections.abc import Iterable
from contextvars import ContextVar
from types import FrameType

__all__ = [
    "ConvergenceError",
    "DataWarning",
    "FileFormatError",
    "InputError",
    "MagcrustError",
    "MagcrustWarning",
    "MassTableError",
    "ValidityWarning",
]

# The words that are a flag's value when they follow it. So is any word with a digit, +, _ or comma.
_VALUES = (
    "exact analytic allowed ground nuclear atomic cgs keV MeV u all "
    "csv ecsv json latex tex source compose lal nscool matins exponential hall-ohmic power"
)
_FLAG = re.compile(
    r"(?<![^\s(])--(?P<flag>[a-z]+(?:-[a-z]+)*)(?![\w/-]|\.\w)"
    rf"(?: (?P<value>[^\s(]*[\d+,_][\w.+-]*\w|\d|{'|'.join(_VALUES.split())})\b)?"
)
_NUMBER = re.compile(r"-?[\d.]+(e[-+]?\d+)?")
_OTHER_KEYWORDS = {
    "mass-unit": "unit",
    "mass-columns": "columns",
    "output": "path",
    "plot-title": "title",
    "plot-size": "size",
}
_NO_KEYWORDS = {
    "--log": "log=True",
    "--no-title": "title=False",
    "--field-table": "FieldHistory",
    "--law exponential": "law=ExponentialDecay(...)",
    "--law hall-ohmic": "law=HallOhmicDecay(...)",
    "--law power": "law=PowerLawDecay(...)",
}
_OF_LOAD_MASSES = ("mass-unit", "mass-columns", "mass-excess", "binding")


def flag_of(name: str) -> str:
    """The command line's spelling of a parameter's name."""
    return f"--{name}".replace("_", "-")


def flags_of(names: Iterable[str]) -> str:
    """Some parameters' flags, for a message."""
    return " and ".join(map(flag_of, sorted(names)))


def _keyword(flag: str) -> str:
    return _OTHER_KEYWORDS.get(flag, flag.replace("-", "_")) + "="


def _in_python(match: re.Match[str]) -> str:
    if match[0] in _NO_KEYWORDS:
        return _NO_KEYWORDS[match[0]]
    value = match["value"] or ""
    if value and not _NUMBER.fullmatch(value):
        value = f'"{value}"'
    return _keyword(match["flag"]) + value


def _our_calls(frame: FrameType | None) -> list[str]:
    """The names of our functions that are running, from ``frame`` up to the user's own code."""
    names = []
    while frame and frame.f_globals.get("__name__", "").startswith("magcrust."):
        names.append(frame.f_code.co_name)
        frame = frame.f_back
    return names


class _Message(Exception):
    def __init__(self, *args: object) -> None:
        super().__init__(*args)
        calls = _our_calls(sys._getframe(1))
        self._called = calls[-1] if calls else None  # the function that the user called

    def __str__(self) -> str:
        text = with_flags(self)
        flags = dict.fromkeys(match["flag"] for match in _FLAG.finditer(text))
        elsewhere = [_keyword(flag) for flag in flags if flag in _OF_LOAD_MASSES]
        text = _FLAG.sub(_in_python, text)
        if elsewhere and self._called not in (None, "load_masses"):
            text += f". Pass {' and '.join(elsewhere)} to load_masses(), and its result as masses="
        return text


def with_flags(message: BaseException | str) -> str:
    """An error's or a warning's text as the command line shows it."""
    return Exception.__str__(message) if isinstance(message, _Message) else str(message)


class MagcrustError(_Message):
    """Base class of every error that magcrust raises on purpose."""


class InputError(MagcrustError, ValueError):
    """An argument that makes no sense, or that lies outside the model's range."""


class FileFormatError(InputError):
    """A file that can't be read, or not without guessing."""


class MassTableError(InputError):
    """A mass set that lacks nuclides the calculation needs."""


class ConvergenceError(MagcrustError, ArithmeticError):
    """A solver failed. No value is returned in its place."""


class MagcrustWarning(_Message, UserWarning):
    """Base class of magcrust's warnings."""


class ValidityWarning(MagcrustWarning):
    """The result was computed, but the physical model is doubtful there."""


class DataWarning(MagcrustWarning):
    """The data ran out, or something had to be assumed about the input."""


# While this holds a list, the thread's warnings go there. Python's own filters are not by thread.
HELD_WARNINGS: ContextVar[list[tuple[str, type[MagcrustWarning]]]] = ContextVar("held warnings")


def warn(message: str, category: type[MagcrustWarning]) -> None:
    """Issue a warning that points at the user's line of code, not at ours."""
    if (held := HELD_WARNINGS.get(None)) is not None:
        held.append((message, category))
        return
    warnings.warn(category(message), stacklevel=1 + len(_our_calls(sys._getframe())))
