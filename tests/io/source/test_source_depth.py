"""Where heat.dat puts the net heat, against a plain sum over elements."""

import numpy as np
import pytest
from even_elements import buried_load, evenly_spaced

import magcrust


def test_the_net_heat_lies_under_the_right_mass(tmp_path):
    crust = magcrust.outer_crust(100, buried_share=0.4)
    heating = magcrust.decay(crust, magcrust.ExponentialDecay(1e4), temperature=2e8, steps=200)
    source = magcrust.HeatSource.read(heating.source.write(tmp_path)[0])
    history, layers = heating.history[::4], crust.layers
    time, seconds = history["time"].value, history["time_inf"].to_value("s")
    load = buried_load(100, 0.4, np.exp(-time / 1e4))
    faces = np.append(0, layers["baryon_mass"].to_value("g").cumsum())

    found, expected = [], []
    for i in np.argsort(layers["baryon_mass"])[-4:].tolist():
        middle = (layers["p_min"][i] + layers["p_max"][i]).value / 2

        def upper_half(p0, middle=middle):
            """The load, with the lower half of the layer left as it was."""
            return tuple(np.where(p0 < middle, x, x[:, :1]) for x in load(p0))

        for part, mass in ((load, faces[i + 1]), (upper_half, faces[i : i + 2].mean())):
            expected.append(evenly_spaced(crust, time, part, 2e8, 24, [i])[0])
            found.append(source.energy_between(0, seconds, faces[i], mass))
    # Each layer and its upper half, through time: the halves react at different times.
    for own, right in zip(found, expected, strict=True):
        assert own == pytest.approx(right, abs=0.05 * np.abs(expected).max())
    assert np.abs(np.subtract(expected[::2], 2 * np.array(expected[1::2]))).max() > 0.2 * np.max(
        expected
    )
