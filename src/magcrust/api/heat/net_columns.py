"""What a temperature adds to a table of captures: its columns, notes and curves."""

from typing import Any, NamedTuple

import numpy as np

from magcrust._support.temperature import DEGENERATE, KELVIN_PER_KT
from magcrust._support.types import Flags, Floats
from magcrust.api.heat.temperatures import NOT_DEGENERATE
from magcrust.api.labels import cycle_remark, ft_remark
from magcrust.api.setup import Setup
from magcrust.captures.chain import EMISSION, Chains
from magcrust.captures.network.compression import Compression, Course, net_heats
from magcrust.captures.network.isobars import Network
from magcrust.errors import ValidityWarning, warn
from magcrust.io.results.catalogue.kinds import PRESSURE_UNITS

_WORTH_A_NOTE = 0.01  # a share of the nuclei, or MeV
_CURVE_ERROR = 0.005  # of a stored curve; relative, where that exceeds 1 MeV


class WarmCaptures(NamedTuple):
    """Arrays are by reaction of the cold chains."""

    columns: dict[str, Any]
    remarks: dict[str, Flags]  # the rows that each note is for
    notes: list[str]  # on the whole result, and already warned of
    curves: list[dict[str, Any]]  # by lane, if asked for


def compression_of(setup: Setup) -> Compression:
    rates = setup.rates
    if rates is None or rates.kelvin is None or rates.compression_time is None:
        raise TypeError("a compression needs its settings: call with_compression first")
    return Compression(rates.kelvin, rates.compression_time)


def warm_captures(
    setup: Setup, chains: Chains, floor: Floats, b_star: Floats, with_curves: bool
) -> WarmCaptures:
    """Compress each lane from the pressure ``floor``, with the rates on."""
    found, networks, how = chains.reactions, setup.networks(chains), compression_of(setup)
    net, courses = net_heats(networks, found, floor, b_star, how, with_curves)
    columns = {
        "net_heat": net.net_heat,
        "net_heat_per_nucleon": net.net_heat / found.a,
        "net_heat_slow": net.slow,
        "net_heat_fast": net.fast,
        "neutrino_loss": net.neutrino_loss,
        "pressure_half": net.pressure_half,
        "ft_source": np.array([text for one in networks if one for text in one.ft_source], str),
    }
    cools = net.net_heat < -_WORTH_A_NOTE
    exceeds = net.net_heat > found.heat + _WORTH_A_NOTE
    remarks = {
        **ft_remark(columns["ft_source"]),
        "cools: neutrinos take more than it releases, as in an Urca cycle": cools,
        **cycle_remark(setup.model.masses, found, cools),
        "it goes through other levels than those of heat, and so keeps more": exceeds,
        "at these rates some nuclei emit neutrons in its place": net.emitted_first > _WORTH_A_NOTE,
        "too slow to finish: its net heat is incomplete": net.stuck > _WORTH_A_NOTE,
    }
    captures = found.kind != EMISSION
    pressure = np.fmin(net.pressure_half, found.pressure)[captures]
    fields, plasma = b_star[found.lane[captures]], setup.model.plasma
    gamma = np.sqrt(1 + plasma.states(pressure, fields, found.z[captures]).s)
    curves = [
        _curves(network, courses[lane], PRESSURE_UNITS[setup.units].factor)
        for lane, network in enumerate(networks)
        if network and with_curves
    ]
    return WarmCaptures(columns, remarks, degeneracy_notes(how.kelvin, gamma), curves)


def degeneracy_notes(kelvin: float, gamma_e: Floats) -> list[str]:
    """Warn if captures at any of these Fermi energies are in a gas that is far from degenerate."""
    kt, kinetic = kelvin / KELVIN_PER_KT, float(np.min(gamma_e, initial=np.inf)) - 1
    if kt <= DEGENERATE * kinetic:
        return []
    note = (
        f"at {kelvin:.3g} K {NOT_DEGENERATE} where the first captures happen: "
        f"kT is {kt / max(kinetic, 1e-12):.2g} of their Fermi kinetic energy. The equation of "
        "state is that of cold matter, so the net heat there is rough"
    )
    warn(note, ValidityWarning)
    return [note]


def _curves(network: Network, course: Course, pressure_unit: float) -> dict[str, Any]:
    """The cumulative net heat, and each abundance that shows, in few points."""
    pressure, run = course.pressure * pressure_unit, course.run
    heat, abundance = run.net_heat[0].sum(axis=1), run.abundance[0]
    # From just before anything happens to just after the last thing has.
    so_far = np.abs(np.diff([np.arcsinh(heat), *abundance.T])).sum(axis=0).cumsum()
    first, last = np.searchsorted(so_far, [0.1 * _CURVE_ERROR, so_far[-1] - 1e-3 * _CURVE_ERROR])
    busy = slice(min(first, last), last + 2)
    return {
        "nuclide": str(network.nuclides[0]),
        "pressure_start": _rounded(pressure[:1])[0],
        "net_heat": _thinned(pressure[busy], heat[busy]),
        "abundances": {
            str(nuclide): _thinned(pressure[busy], share)
            for nuclide, share in zip(network.nuclides, abundance[busy].T, strict=True)
            if share.max() > _CURVE_ERROR
        },
    }


def _thinned(pressure: Floats, values: Floats) -> dict[str, list[float]]:
    """Few points of a curve, even in ln P, between which straight lines will do."""
    index, scale = np.arange(len(values)), np.maximum(np.abs(values), 1.0)
    kept = np.zeros(len(values), bool)
    kept[[0, -1]] = True
    while True:
        points = index[kept]
        miss = np.abs(values - np.interp(index, points, values[points])) / scale
        worst = np.maximum.reduceat(miss, points)[np.cumsum(kept) - 1]  # between two kept points
        more = (miss == worst) & (miss > _CURVE_ERROR)
        if not more.any():
            break
        kept |= more
    return {"pressure": _rounded(pressure[kept]), "value": _rounded(values[kept].round(6))}


def _rounded(values: Floats) -> list[float]:
    return [float(f"{value:.5g}") + 0.0 for value in values.tolist()]
