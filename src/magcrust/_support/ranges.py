"""A quantity given as values, ``--name``, or as a range, ``--name-min`` to ``--name-max``."""

from collections.abc import Callable
from typing import Any

from magcrust._support.inputs import positive
from magcrust._support.temperature import temperature_kelvin
from magcrust.errors import InputError


def range_ends(
    name: str, values: Any, start: Any, end: Any, read: Callable[[Any], float]
) -> tuple[float, float] | None:
    """The ends of the range, each checked by ``read``; None if no range was asked for."""
    if start is None and end is None:
        return None
    if values is not None or start is None or end is None:
        raise InputError(f"give either --{name}, or both --{name}-min and --{name}-max")
    low, high = read(start), read(end)
    if low >= high:
        raise InputError(f"the range of --{name}-min to --{name}-max is empty")
    return low, high


def temperature_ends(temperature: Any, start: Any, end: Any) -> tuple[float, float] | None:
    """`range_ends` in K. Both are above zero, since a range is spaced evenly in log T.

    >>> temperature_ends(None, "1e7", "0.3 GK")
    (10000000.0, 300000000.0)
    """
    return range_ends(
        "temperature",
        temperature,
        start,
        end,
        lambda value: positive(temperature_kelvin(value), "a range's end"),
    )
