"""The mass tables inside the package."""

import numpy as np
import pytest
from nuclear_samples import as_dict

from magcrust.errors import InputError
from magcrust.io.nuclear_files import read_masses
from magcrust.nuclear.shipped import DATA, NAMES, shipped_table


@pytest.mark.parametrize("name", NAMES)
def test_each_table_is_sound(name):
    table, ame = shipped_table(name), shipped_table("ame2020")
    assert (np.diff(table.z * 1000 + table.a) > 0).all() and table.z[0] >= 1
    assert not table.excess.flags.writeable and table.reference.endswith(")")
    _, i, j = np.intersect1d(table.z * 1000 + table.a, ame.z * 1000 + ame.a, return_indices=True)
    error = (table.excess[i] - ame.excess[j])[~ame.estimated[j] & (ame.z[j] >= 8)]
    assert np.sqrt(np.mean(error**2)) < 0.8 and abs(error).max() < 5


@pytest.mark.parametrize("name", ["ame2020", "hfb24", "frdm95"])
def test_a_shipped_file_is_also_a_plain_table(name):
    table = read_masses(DATA / f"{name}.txt")
    assert as_dict(table) == as_dict(shipped_table(name))
    np.testing.assert_array_equal(table.sigma, shipped_table(name).sigma)


def test_the_evaluations_keep_every_digit_and_mark():
    old, new = shipped_table("ame2016"), shipped_table("ame2020")
    assert (len(old), old.estimated.sum(), old.kind) == (3435, 938, "evaluation")
    assert (new.excess[0], new.sigma[0]) == pytest.approx((7.288971064, 1.3e-8), rel=1e-14, abs=0)


def test_an_unknown_name_is_refused():
    with pytest.raises(InputError, match="choose from ame2016"):
        shipped_table("hfb99")
