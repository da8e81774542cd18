"""Mass files in the layouts in which they are published."""

import contextlib

import numpy as np
import pytest
from nuclear_samples import EVALUATIONS, LEVELS, MASSES, MODELS, as_dict

from magcrust.errors import FileFormatError
from magcrust.io.nuclear_files import read_masses

SAMPLES = EVALUATIONS | MODELS
EXPECTED = {(mass.z, mass.a): pytest.approx(mass.excess, abs=1e-6) for mass in MASSES}
each_format = pytest.mark.parametrize("name", SAMPLES)


@pytest.mark.parametrize("name", EVALUATIONS)
def test_evaluations(saved, name):
    table = read_masses(saved(EVALUATIONS[name]))
    assert (table.kind, as_dict(table), table.notes) == ("evaluation", EXPECTED, ())
    assert table.sigma.tolist() == [mass.sigma for mass in MASSES]
    assert table.estimated.tolist() == [mass.estimated for mass in MASSES]


@pytest.mark.parametrize("name", MODELS)
def test_models(saved, name):
    table = read_masses(saved(MODELS[name]))
    assert (table.kind, as_dict(table)) == ("model", EXPECTED)
    assert np.isnan(table.sigma).all() and not table.estimated.any()


@each_format
def test_options_for_plain_tables_change_nothing(saved, name):
    table = read_masses(saved(SAMPLES[name]), unit="u", columns="N,Z,binding_energy")
    assert as_dict(table) == EXPECTED


@each_format
def test_saved_again_on_windows(saved, name):
    content = SAMPLES[name].replace("\n", "\r\n").replace("-", "−").encode("utf-16")
    assert as_dict(read_masses(saved(content))) == EXPECTED


@each_format
def test_a_cut_anywhere_in_the_last_rows_gives_no_wrong_mass(saved, name):
    content, loaded = SAMPLES[name], 0
    for end in range(len(content) // 2, len(content) + 1):
        with contextlib.suppress(FileFormatError):
            found = as_dict(read_masses(saved(content[:end])))
            assert found == {nuclide: EXPECTED.get(nuclide) for nuclide in found}, content[:end]
            loaded += 1
    assert loaded


@pytest.mark.parametrize("name", ["ame2016", "nubase2020", "bruslib", "frdm2012", "ripl", "ws4"])
def test_a_damaged_row_is_named(saved, name):
    lines = SAMPLES[name].replace("-51", "-5l").splitlines()
    number = next(i for i, line in enumerate(lines, 1) if "-5l" in line)
    with pytest.raises(FileFormatError, match=f"line {number}: .*not a whole row"):
        read_masses(saved("\n".join(lines)))


def test_a_wild_mass_in_a_published_layout_is_refused(saved):
    with pytest.raises(FileFormatError, match="line 4: 80Zn comes out"):
        read_masses(saved(MODELS["bruslib"].replace("-51.75", " 51.75")))


def test_the_wrong_file_of_the_right_source_is_named(saved):
    with pytest.raises(FileFormatError, match="reaction energies"):
        read_masses(saved("1 A  elt   Z        S(2n)   S(2p)\n0 56 Fe   26  20000.0  18000.0\n"))
    with pytest.raises(FileFormatError, match="levels="):
        read_masses(saved(LEVELS["ensdf"]))
