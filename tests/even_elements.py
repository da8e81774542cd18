"""A plain sum over a crust, to check `decay`'s choice of elements and times against."""

import numpy as np
from astropy import constants
from astropy import units as u

import magcrust
from magcrust.captures.chain import follow_layers
from magcrust.captures.network.evolve import evolve
from magcrust.constants import B_REL, CGS_PRESSURE, PRESSURE_UNIT

ERG = (1 * u.MeV).to_value("erg")


def buried_load(b_star, share, remaining):
    """The ``load`` of `evenly_spaced` under a buried field."""

    def load(p0):
        weight = p0 / (1 - share)
        gauss = remaining * np.sqrt((b_star * B_REL) ** 2 + 8 * np.pi * share * weight)
        return weight * (1 - share * remaining**2), gauss

    return load


def evenly_spaced(crust, time, load, kelvin, count, layers=None):
    """Net, redshifted and neutrino energy in erg against time, from elements of equal weight.

    ``load`` gives the pressure and the field by [element, time] from a column of first pressures,
    all in cgs. ``kelvin`` may be such a function too.
    """
    setup = crust._setup.with_captures(None, None, None).with_rates(0)
    networks, totals = setup.networks(follow_layers(crust._layers, None)), 0
    for i in layers or range(len(networks)):
        layer, network = crust.layers[i], networks[i]
        p0 = np.linspace(layer["p_min"], layer["p_max"], 2 * count + 1)[1::2]
        radius = 12e3 - magcrust.eos(crust, p0)["depth"].value
        lapse = np.sqrt(1 - 2953.25 * 1.4 / radius)
        share = radius**4 * lapse / (radius**4 * lapse).sum()
        nuclei = share * (layer["baryon_mass"] / (layer["a"] * constants.u)).to_value("")
        pressure, gauss = load(p0.value[:, None])
        own = kelvin(p0.value[:, None]) if callable(kelvin) else kelvin
        run = evolve(network, time, pressure / (CGS_PRESSURE * PRESSURE_UNIT), gauss / B_REL, own)
        heat, loss = run.net_heat.sum(axis=2), run.neutrino_loss.sum(axis=2)
        totals += ERG * np.array([nuclei @ heat, (nuclei * lapse) @ heat, nuclei @ loss])
    return totals
