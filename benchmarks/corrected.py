"""The cost of a crust with all the corrections, in plain crusts at zero field."""

from functools import partial

from measure import best, crust_time, report

import magcrust
from magcrust.plasma.corrected import _kept_estimates


def corrections() -> None:
    job = partial(magcrust.outer_crust, 0, corrections="all")
    [spent] = best(job, repeats=20)
    report("corrected crust / plain", spent / crust_time(0), "<= 100", f"{spent * 1e3:.0f} ms")

    def first(corrections: str) -> None:
        """Both searches keep some of their work on a mass set, so start from nothing."""
        _kept_estimates.cache_clear()
        masses = magcrust.load_masses(mass_excess={"80Zn": -51.6})
        magcrust.outer_crust(0, masses=masses, corrections=corrections)

    corrected, plain = best(partial(first, "all"), partial(first, "none"))
    detail = f"{corrected * 1e3:.0f} ms, with loading the masses"
    report("corrected crust / plain, a new mass set", corrected / plain, "<= 100", detail)
