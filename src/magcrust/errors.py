"""The exceptions and warnings that magcrust raises.

A message is written once, with the command line's flags. In Python it names the keywords instead.
"""

import re
import sys
import warnings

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

# A flag, and the next word if that is plainly its value.
_FLAG = re.compile(
    r"(?<![^\s(])--([a-z]+(?:-[a-z]+)*)(?![\w/-]|\.\w)"
    r"(?: ([^\s(]*[\d+,_][\w.+-]*\w|\d|exact|analytic|allowed|ground|nuclear|atomic|[kM]eV)\b)?"
)
_OTHER_KEYWORDS = {"mass-unit": "unit", "mass-columns": "columns", "output": "path"}


def _keyword(flag: re.Match[str]) -> str:
    keyword, value = _OTHER_KEYWORDS.get(flag[1], flag[1].replace("-", "_")), flag[2] or ""
    is_text = value and not re.fullmatch(r"[\d.]+(e[-+]?\d+)?", value)
    return f'{keyword}="{value}"' if is_text else f"{keyword}={value}"


class _Message(Exception):
    def __str__(self) -> str:
        return _FLAG.sub(_keyword, with_flags(self))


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


def warn(message: str, category: type[MagcrustWarning]) -> None:
    """Issue a warning that points at the user's line of code, not at ours."""
    level, frame = 2, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("magcrust."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, category, stacklevel=level)
