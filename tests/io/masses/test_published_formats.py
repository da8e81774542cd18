"""Mass files in the layouts in which they are published."""

import contextlib

import numpy as np
import pytest
from nuclear_samples import EVALUATIONS, LEVELS, MASSES, MODELS, as_dict, talys_row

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


@pytest.mark.parametrize("name", ["ripl", "ripl-older", "ripl-evaluation"])
def test_ripl_without_its_header(load, name):
    rows = SAMPLES[name].split("\n", 1)[1]
    table, headed = load(rows), load(SAMPLES[name])
    assert (as_dict(table), table.kind) == (EXPECTED, headed.kind)


def test_talys_evaluation_says_that_its_estimates_are_not_marked(load):
    masses = [mass._replace(excess=-34.88) if mass.estimated else mass for mass in MASSES]
    table = load("\n".join(map(talys_row, masses)))
    assert (table.kind, table.excess.tolist()) == ("evaluation", [-60.25, -34.88, -51.75])
    assert "those of AME2020 for 78Ni: they count as measured" in table.notes[0]


@pytest.mark.parametrize(
    "content",
    [
        "Z\tA\ts\tfl\tMexp\tErr\tMth\n30\t80\tZn\t2\t-51.649\t0.003\t-51.75\n",
        "Z,A,bet2,Mcal,Mexp-Mcal\n30,80,0.1,-51.75,0.10\n",
        "Z A bet2 Mcal\n30 80 none -51.75\n",
        "A,Z,Beta2,Eth,Mexp,Mth\n80,30,0.1,-673.9,-51.649,-51.75\n",
        MODELS["bruslib"] + "End of the table\n",
    ],
)
def test_an_intact_file_in_another_layout_is_not_called_damaged(load, content):
    table = load(content)
    assert as_dict(table)[30, 80] == -51.75
    assert np.isnan(table.sigma).all()
