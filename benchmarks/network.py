"""The cost of the reaction network."""

from functools import partial

from measure import FIELD, best, crust_time, report

import magcrust

# Rates cost most where many Landau levels still show, and where heat brings in every transition.
FIELDS = (0, 0.01, 1, 5, 20, 60, FIELD, 2000)
KELVINS = (0, 1e7, 1e8, 5e8, 1e9, 2e9, 3e9, 5e9)


def net_heat() -> None:
    """`heat --temperature`, with its three runs of every layer's network."""
    crust, times = crust_time(), {}
    for b_star in FIELDS:
        for kelvin in KELVINS:
            [times[b_star, kelvin]] = best(partial(_heat, b_star, kelvin), repeats=2)
    usual, (b_star, kelvin) = times[FIELD, 1e8], max(times, key=times.__getitem__)
    slowest = times[b_star, kelvin]
    report("heat at 1e16 G and 1e8 K, in crusts", usual / crust, "<= 2000", f"{usual:.2f} s")
    where = f"{slowest:.2f} s, at B* = {b_star:g} and {kelvin:g} K"
    report(f"the slowest of {len(times)} such cases", slowest / crust, "<= 2000", where)


def _heat(b_star: float, kelvin: float) -> None:
    magcrust.heat_sources(magcrust.outer_crust(b_star), temperature=kelvin)
