"""The lines that a user would quote from a decay's samples."""

import numpy as np

from magcrust._support.types import Floats
from magcrust.api.decay.notes import BEFORE_EMISSION
from magcrust.api.sampling import PERCENTILES


def headline(finals: dict[str, Floats], percentiles: Floats, samples: int, end: float) -> list[str]:
    """Medians and intervals. Two digits are as many as some hundred samples can give."""
    low, *_, high = percentiles if len(percentiles) > 1 else PERCENTILES

    def interval(name: str, unit: str, factor: float = 1.0) -> str:
        values = factor * np.percentile(finals[name], [50, low, high])
        median, first, last = (_two_digits(value) for value in values)
        return f"{median}{unit} ({first} to {last})"

    is_net, solved = "net_energy" in finals, len(finals["energy"])
    failed = f"; {samples - solved} more failed" if solved < samples else ""
    lines = [f"by {end:.3g} yr, the median ({low:g}-{high:g}%) of {solved} samples{failed}"]
    if is_net:
        cool = np.count_nonzero(finals["net_energy"] < 0)
        lines.append(f"net energy: {interval('net_energy', ' erg')}")
        lines.append(f"samples that cool: {100 * cool / solved:.0f}% ({cool} of {solved})")
    lines.append(f"energy of cold captures: {interval('energy', ' erg')}")
    ratio, what = ("net_heat_share", "net energy") if is_net else ("heat_share", "that energy")
    if not np.isnan(finals[ratio]).any():
        lines.append(f"{what} over the magnetic energy lost: {interval(ratio, '')}")
    lines.append(f"baryons past neutron emission: {interval('emitted_share', '%', 100)}")
    if finals["emitted_share"].any():
        lines.append(BEFORE_EMISSION)
    return lines


def _two_digits(value: float) -> str:
    if value == 0 or 9.95 <= abs(value) < 995:
        return f"{float(f'{value:.2g}') + 0.0:.0f}"
    return f"{value:#.2g}"
