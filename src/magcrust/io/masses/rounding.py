"""How far the printed digits of a mass let it lie from the value that was rounded."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.io.masses.known import measured_residuals
from magcrust.io.masses.rows import MassRow
from magcrust.nuclear.table import COARSE

# Zeros that end every value of a column are no chance from so many rows on. A few rows do, if
# the rounding would then be gross.
_MANY, _FEW = 10, 3
_GROSS = 0.1  # MeV
_TYPED = 0.05  # MeV; a lone mass with one decimal is meant as it stands, like --mass-excess
_REVISED = 0.005  # MeV, by which a well-measured mass may differ between evaluations
_NEARLY_ALL = 0.9


class Printed(NamedTuple):
    """A value as its cell has it."""

    number: Decimal
    worth: float  # the mass excess, in MeV, that one unit of it makes
    sense: int  # 1 if more digits would raise the mass, and -1 if they would lower it


def half_steps(values: Sequence[Printed], as_written: bool) -> Floats:
    """Half a unit of each value's last true digit, in MeV.

    Programs both pad and strip: 8.72E+3 passes through a spreadsheet as 8720.0, and 31.00 as 31.
    So the column as a whole counts too, and alone unless the digits are ``as_written``.
    """
    worth = np.array([value.worth for value in values])
    written = np.array([value.number.as_tuple().exponent for value in values], float)
    needed = np.array([value.number.normalize().as_tuple().exponent for value in values], float)
    leading = np.array([value.number.adjusted() for value in values], float)
    nonzero = np.array([bool(value.number) for value in values])

    steps = np.zeros(len(values))
    if as_written:
        keeps_zeros = (written < np.minimum(needed, -1)).any()
        places = written if keeps_zeros or len(values) < _MANY else _unstripped(written)
        steps = 10.0 ** np.where(nonzero, places, -np.inf) * worth / 2
    if nonzero.sum() >= _FEW:
        # The fewest decimals, and the fewest significant digits, that give every value.
        places = np.maximum(needed[nonzero].min(), leading - (leading - needed)[nonzero].max())
        shared = 10.0 ** np.where(nonzero, places, -np.inf) * worth / 2
        if len(values) >= _MANY or np.median(shared) > _GROSS:
            steps = np.maximum(steps, shared)
    return steps


def _unstripped(places: Floats) -> Floats:
    """Give the usual last place to values that may be short only because they ended in zeros."""
    usual = np.sort(places)[len(places) // 2]
    expected = len(places) * 10.0 ** np.minimum(usual - places, 0)  # with so many zeros
    return np.where(expected >= 0.1, np.minimum(places, usual), places)


def is_cut_off(rows: Sequence[MassRow], values: Sequence[Printed], units: Floats) -> bool:
    """Whether measured masses show that the digits were cut off, as NuDat does, and not rounded.

    The values then fall short by up to one of the ``units`` of their last digit, in MeV, and some
    by more than half. A mass or two without an exponent may have been shifted on purpose.
    """
    shortfall = -measured_residuals(rows) * [value.sense for value in values]
    telling = np.isfinite(shortfall) & (units > 2 * _REVISED)
    shortfall, units = shortfall[telling], units[telling]
    has_exponent = any(int(value.number.as_tuple().exponent) > 0 for value in values)
    if shortfall.size < (1 if has_exponent else _FEW):
        return False
    fits = (shortfall > -_REVISED) & (shortfall < units + _REVISED)
    return bool(fits.mean() >= _NEARLY_ALL and (shortfall > units / 2 + _REVISED)[fits].any())


def rounding_notes(name: str, rows: Sequence[MassRow]) -> list[str]:
    """A note on the masses whose rounding is coarse, and is more than their stated uncertainty."""
    coarse = [row for row in rows if row.rounding >= COARSE and not row.sigma >= row.rounding]
    if not coarse:
        return []
    worst = max(coarse, key=lambda row: row.rounding)
    if len(rows) == 1 and np.isnan(worst.sigma) and worst.rounding <= _TYPED:
        return []
    which = "its mass" if len(rows) == 1 else f"{len(coarse)} of its {len(rows)} masses"
    cause = "rounding to the printed digits"
    if worst.cut_off:
        cause = "known masses show that its digits were cut off. Such rounding"
    return [
        f"{name}: {cause} leaves {which} uncertain by up to ±{worst.rounding:.2g} MeV "
        f"({worst.nuclide}), which can move layers, thresholds and heat. Give more digits if you "
        "have them"
    ]
