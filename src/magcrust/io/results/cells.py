"""Single values as text, for every format and for plots."""

import re
from typing import Any

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")


def one_line(text: str) -> str:
    """Users' text with its line breaks and terminal controls made harmless."""
    return _CONTROL.sub(" ", text)


def short_number(value: Any, digits: int = 5) -> str:
    """A value for people to read."""
    if not isinstance(value, float):
        return one_line(str(value))
    if value == 0 or 1e-3 <= abs(value) < 10**digits:
        return f"{value:#.{digits}g}".rstrip(".") if value else "0"
    return f"{value:.{min(max(digits - 2, 3), 4)}e}"
