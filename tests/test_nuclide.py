import pickle

import numpy as np
import pytest

import magcrust
from magcrust.nuclide import Nuclide


@pytest.mark.parametrize(
    "pair", [(26, 56), [26, 56], np.array([26, 56]), (np.int64(26), 56.0), Nuclide(26, 56)]
)
def test_a_pair_names_a_nuclide(pair):
    assert repr(Nuclide.parse(pair)) == "Nuclide(z=26, a=56)"


@pytest.mark.parametrize(
    ("pair", "message"),
    [
        ((56, 26), r"the order is \(Z, A\), as in \(26, 56\)"),
        ((0, 1), "no nuclide has Z = 0"),
        ((26, 56.5), "two whole numbers"),
        ((26, np.nan), "two whole numbers"),
        ((26, 56, 0), "two whole numbers"),
        (("Fe", 56), "two whole numbers"),
    ],
)
def test_a_pair_that_is_no_nuclide_is_refused(pair, message):
    with pytest.raises(magcrust.InputError, match=message):
        Nuclide.parse(pair)


def test_a_pair_works_wherever_a_name_does():
    assert magcrust.load_masses(mass_excess={(30, 80): -51.6}).mass_excess((30, 80)) == -51.6
    by_pair = magcrust.capture_chain((26, 56), 10, level={(25, 56): 0.11})
    assert (by_pair["parent"][0], by_pair["e_exc"][0].value) == ("56Fe", 0.11)


def test_a_crusts_nuclides_are_found_by_name_or_pair():
    nuclides = magcrust.outer_crust(2000).nuclides
    assert all(name in nuclides for name in ("56Fe", "fe-56", (26, 56), Nuclide(26, 56)))
    assert not any(name in nuclides for name in ("66Ni", (28, 66)))
    assert (nuclides.index("88Sr"), nuclides.count((38, 88)), nuclides.count("66Ni")) == (2, 1, 0)
    assert ("62Ni" in nuclides[1:], "56Fe" in nuclides[1:]) == (True, False)
    assert pickle.loads(pickle.dumps(nuclides)) == nuclides == tuple(nuclides)
    with pytest.raises(ValueError, match="66Ni is not among the nuclides 56Fe 62Ni"):
        nuclides.index("66Ni")
    with pytest.warns(magcrust.DataWarning, match="Did you mean 56Fe"):
        assert "56Ef" not in nuclides
