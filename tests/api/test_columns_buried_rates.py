"""Where and when a buried field's heat is released, against following each element."""

import numpy as np
import pytest
import second_way
from astropy import constants as c
from astropy import units as u
from column_checks import plain
from second_way import B_REL, PRESSURE

import magcrust

# The field ends at 0.8 of its start: deep layers react twice, and one Landau level stays enough.
UNIFORM, SHARE, TAU, UNTIL = 2000, 0.5, 1e4, 2200


def captures(layer):
    """For each reaction of each of a layer's elements: its time, its heat, and the density."""
    weight = np.linspace(layer["p_min"], layer["p_max"], 3201)[1::2, None] / (1 - SHARE)
    # An equal weight per area is a mass that goes as the area over gravity.
    radius = 12 * u.km - layer["depth"] + layer["thickness"] * np.linspace(1, 0, len(weight))
    nuclei = (layer["baryon_mass"] / (layer["a"] * c.u) * radius**4 / np.sum(radius**4)).to_value(
        ""
    )

    def load(time):
        left = np.exp(-time / TAU)
        b_star = left * np.hypot(UNIFORM, np.sqrt(2 * c.mu0 * SHARE * weight) / B_REL)
        return (weight * (1 - SHARE * left**2) / PRESSURE).to_value(""), b_star.to_value("")

    times = np.linspace(0, UNTIL, 30)
    pressure, b_star = load(times)
    for reaction in second_way.chain(int(layer["z"]), int(layer["a"]), UNIFORM)[:-1]:
        surplus = pressure - reaction.threshold(b_star)
        reacts = surplus[:, -1] > 0
        if not reacts.any():
            return
        time = np.array([np.interp(0, row, times) for row in surplus])
        at, field = (values[reacts, 0] for values in load(time[:, None]))
        rho = second_way.matter(at, reaction.z, reaction.a, field).rho
        yield time[reacts], nuclei[reacts] * reaction.heat(at, field).to_value("erg"), rho.value


def test_the_heat_and_the_density_at_capture_early_and_late():
    crust = magcrust.outer_crust(UNIFORM, buried_share=SHARE)
    rates = magcrust.decay(crust, magcrust.ExponentialDecay(TAU), until=UNTIL).rates
    found = (part for layer in crust.layers for part in captures(layer))
    time, heat, rho = map(np.concatenate, zip(*found, strict=True))

    span = rates["time_end"] - rates["time_start"]
    cells = (rates["heating_rate"] * rates["volume"] * span).to_value("erg")
    assert rates["rho_capture"].unit == u.g / u.cm**3
    cell_rho, ends = np.nan_to_num(plain(rates["rho_capture"])), plain(rates["time_end"])
    halfway = ends[ends < UNTIL / 2].max()
    for ours, theirs in ((ends <= halfway, time <= halfway), (ends > halfway, time > halfway)):
        assert cells[ours].sum() == pytest.approx(heat[theirs].sum(), rel=2e-3)
        mean = np.average(rho[theirs], weights=heat[theirs])
        assert np.average(cell_rho[ours], weights=cells[ours]) == pytest.approx(mean, rel=2e-3)
