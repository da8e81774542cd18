"""The benchmark's rows for a decay's error bar."""

from functools import partial

import numpy as np
from measure import best, crust_time, on_threads, peak_memory, report

import magcrust
from magcrust.star.times import Span

SAMPLES, CHECKED = 200, 18
EXAMPLE = "magcrust.outer_crust(field=1e15, buried_field=5e15), magcrust.ExponentialDecay(1e4)"


def _sampled(kelvin: float, samples: int) -> magcrust.SampledHeating:
    """The README's example, with its run with nothing drawn and all of its tables."""
    crust, law = magcrust.outer_crust(field=1e15, buried_field=5e15), magcrust.ExponentialDecay(1e4)
    found = magcrust.decay(crust, law, temperature=kelvin, models="all", samples=samples)
    _ = found.history, found.totals, found.samples, found.influence
    return found


def _errors(found: magcrust.SampledHeating) -> np.ndarray:
    """Of each sample's net energy, against a run of 800 steps with the same draws."""
    fine = [one._replace(span=Span(*one.span[:2], 800)).outcome() for one in found._drawn]
    return np.abs(found._finals["net_energy"] / [one.finals["net_energy"] for one in fine] - 1)


def samples() -> None:
    for kelvin, target in ((1e8, "<= 500"), (5e8, "<= 1000")):
        errors = 100 * _errors(_sampled(kelvin, CHECKED))
        detail = f"the worst of {CHECKED}; the median is {np.median(errors):.2g}"
        report(f"a sample's error in %, {kelvin:g} K", errors.max(), "<= 3", detail)
        job = partial(_sampled, kelvin, SAMPLES)
        one, two = best(job, on_threads(2, job), repeats=1)
        detail = f"{one:.0f} s for {SAMPLES}"
        report(f"decay sample / crust, {kelvin:g} K", one / SAMPLES / crust_time(), target, detail)
        report("decay samples, one core / two", one / two, ">= 1.7", f"{two:.0f} s on two")
    # On one core, so that all of the work is in the process that is measured.
    memory = peak_memory(
        "magcrust.set_threads(1); "
        f"h = magcrust.decay({EXAMPLE}, temperature=1e8, models='all', samples=2000); "
        "h.history, h.totals, h.samples, h.influence"
    )
    report("2000 decay samples, peak MB of the process", memory, "<= 500", "")
