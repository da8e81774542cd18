"""What `decay` says of the limits of its totals."""

import re
from pathlib import Path

import numpy as np
import pytest
from support import DATA

import magcrust
from magcrust.constants import B_REL

EXAMPLE = "decay -B 1e15G --buried-field 5e15G --tau 10kyr --steps 20"
RISING = DATA / "cases/rising-field.csv"


def test_totals_are_said_to_be_before_neutron_emission_with_the_share(cli):
    result = cli(f"{EXAMPLE} --format json").json
    share = result["rows"][-1]["emitted_share"]
    assert share == pytest.approx(0.60, abs=0.01)
    phrase = f"before neutron emission: {100 * share:.0f}% of the baryons"
    assert any(phrase in note for note in result["meta"]["notes"])
    assert phrase in cli(EXAMPLE).err


@pytest.mark.parametrize("until", [100, 300, 1000, 3000])
def test_that_is_said_only_above_a_tenth(until):
    crust = magcrust.outer_crust(field=1e15, buried_field=5e15)
    history = magcrust.decay(crust, magcrust.ExponentialDecay(1e4), until=until, steps=20).history
    said = any("before neutron emission" in note for note in history.meta["notes"])
    assert said == (history["emitted_share"][-1] > 0.1)


@pytest.mark.parametrize("more", ["", "--temperature 1e8"])
def test_a_rising_field_is_said_to_open_beta_decays(cli, more):
    line = f"decay -B 1e14G --buried-field 5e15G --steps 20 {more} --field-table"
    status, _, err = cli(line, RISING)
    assert status == 0
    assert "warning: the field rises 20% above its first value, so that beta decays" in err


def test_the_share_that_can_decay_is_that_below_the_thresholds_of_the_isobars_above():
    """Each layer, relieved of weight, is held against the threshold of the isobar above it."""
    crust = magcrust.outer_crust(field=1e14, buried_field=5e15)
    history = magcrust.FieldHistory([0, 5e3], np.array([1e14, 1.2e14]) / B_REL)
    with pytest.warns(magcrust.ValidityWarning, match="beta decays") as caught:
        magcrust.decay(crust, history, steps=10)
    said = float(re.search(r"in (\d+)% of", str(caught[0].message))[1]) / 100

    share, unstable = crust.buried_share, 0.0
    relief = (1 - share * 1.2**2) / (1 - share)
    for layer in crust.layers:
        above = (int(layer["z"]) + 1, int(layer["a"]))
        opens = magcrust.threshold(above, b_star=0).pressure
        low, high = layer["p_min"] * relief, layer["p_max"] * relief
        unstable += np.clip((opens - low) / (high - low), 0, 1) * layer["baryon_mass"]
    assert said == pytest.approx(float(unstable / crust.layers["baryon_mass"].sum()), abs=0.04)
    assert said > 0.4


def test_a_field_that_only_recovers_gets_no_such_warning():
    crust = magcrust.outer_crust(20, buried_share=0.5)
    with pytest.warns(magcrust.DataWarning, match="rises and falls"):
        history = magcrust.FieldHistory([0, 1, 2], [20, 10, 19])
    notes = magcrust.decay(crust, history, steps=10).history.meta["notes"]
    assert not any("beta decays" in note for note in notes)


def test_the_column_that_gives_the_temperature_is_named_if_it_is_used(cli):
    Path("field.csv").write_text("t[yr],B[G],T_crust[K]\n0,1e15,2e8\n1e3,9e14,1e8\n")
    line = "decay --field-table field.csv --buried-share 0.5 --steps 10"
    assert "took the column 'T_crust[K]' for the crust's temperature" in cli(line).err
    assert "took the column" not in cli(f"{line} --temperature 1e8").err
