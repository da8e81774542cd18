"""The comparison behind the column tests must itself notice each kind of fault."""

import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable
from column_checks import check_table

RIGHT = {"nuclide": ["56Fe", "62Ni"], "depth": [1.0, 2.0] * u.m}


def table(units=(("depth", "m"),), **changes):
    return QTable(RIGHT | changes, meta={"units": dict(units)})


def test_a_right_table_passes():
    check_table(table(), RIGHT)


@pytest.mark.parametrize(
    ("wrong", "complaint"),
    [
        (table(new=[1.0, 2.0]), r"nothing checks \['new'\]"),
        (table(depth=[1.0, 2.00001] * u.m), "depth"),
        (table(depth=[1.0, np.nan] * u.m), "depth"),
        (table(depth=[1.0, 2.0] * u.km), "depth"),
        (table(units={"depth": "km"}), "labelled km"),
        (table(units={}), "labelled None"),
        (table(nuclide=["62Ni", "56Fe"]), "nuclide"),
        (table()[:1], "nuclide"),
    ],
)
def test_a_wrong_table_fails(wrong, complaint):
    with pytest.raises(AssertionError, match=complaint):
        check_table(wrong, RIGHT)
