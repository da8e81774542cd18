"""The figure of two crusts shows their layers, and fits a journal's column."""

import numpy as np
import pytest
from fits import COLUMN, PAGE, assert_fits

import magcrust


def comparison(masses, b_star=0):
    return magcrust.compare_masses(magcrust.outer_crust(b_star, masses=masses), "ame2016+hfb24")


def bottoms(axes, side):
    """Where each layer of one column ends."""
    boxes = [(x.get_label(), x.get_paths()[0].vertices) for x in axes.collections]
    return {name: box[:, 1].max() for name, box in boxes if np.sign(box[0, 0]) == side}


@pytest.mark.parametrize(
    ("panel", "column", "size"), [(None, "p_max", COLUMN), ("depth", "depth", PAGE)]
)
def test_the_columns_are_the_two_crusts(panel, column, size):
    found = comparison(magcrust.load_masses(mass_excess={"79Cu": -43.5}))
    figure = magcrust.plot(found, panel=panel, size=size)
    assert_fits(figure)
    [axes] = figure.axes
    for side, crust in ((-1, found.reference), (1, found.crust)):
        drawn = bottoms(axes, side)
        last = crust.layers[-len(drawn) :]
        assert drawn == dict(zip(last["nuclide"], last[column].value, strict=True))
        assert "82Ge" in drawn
    words = {text.get_text() for text in axes.texts}
    assert {"$^{79}$Cu appears", "$^{80}$Zn $-20.2$%"} <= words
    assert [x.get_label() for x in axes.collections if x.get_hatch()] == ["79Cu"]


@pytest.mark.parametrize("masses", ["ame2020+frdm2012", "ame2016+hfb24"])
def test_many_changes_fit_and_so_do_none(masses):
    found = comparison(masses, 1300)
    figure = magcrust.plot(found, size=COLUMN)
    assert_fits(figure)
    marked = [x for x in figure.axes[0].texts if x.get_text().endswith(("appears", "vanishes"))]
    assert len(marked) == np.isin(found.layers["status"], ["appears", "vanishes"]).sum()
    assert ("the same" in figure.get_supxlabel()) == (not len(found.layers))


def test_a_long_file_name_fits_and_an_unused_field_axis_is_told(tmp_path):
    path = tmp_path / f"{'masses_of_the_campaign_' * 3}.csv"
    path.write_text("Z,A,mass_excess_MeV\n29,79,-43.5\n")
    with pytest.warns(magcrust.MagcrustWarning, match="no axis of fields"):
        figure = magcrust.plot(comparison(f"{path}+ame2016+hfb24"), size=COLUMN, field_axis="gauss")
    assert_fits(figure)
