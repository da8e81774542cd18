"""What results show in a notebook."""

import warnings
from xml.etree import ElementTree

import pytest

import magcrust


def parsed(result):
    return ElementTree.fromstring(result._repr_html_().replace("<br>", "\n"))


def first_table(result):
    """By heading: the cells below it, the unit first."""
    rows = [[cell.text or "" for cell in row] for row in parsed(result).find("table").iter("tr")]
    return {name: cells for name, *cells in zip(*rows, strict=True)}


def value(cell):
    return float(cell.replace("×10", "e").translate(str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")))


@pytest.mark.parametrize(
    ("make", "attribute", "column", "unit"),
    [
        (lambda: magcrust.outer_crust(100), "layers", "rho_max", "g cm⁻³"),
        (lambda: magcrust.scan(20, resolution=0.1), "changes", "field", "G"),
        (lambda: magcrust.ensemble(100, samples=3), "totals", "drip_pressure", "dyn cm⁻²"),
        (lambda: magcrust.decay(magcrust.outer_crust(300), steps=10), "layers", "energy", "erg"),
    ],
)
@pytest.mark.filterwarnings("ignore:this is the literature")
def test_a_view_has_the_results_numbers(make, attribute, column, unit):
    result = make()
    shown, *cells = first_table(result)[column]
    assert shown == unit
    assert list(map(value, cells)) == pytest.approx(getattr(result, attribute)[column].value, 1e-3)
    assert "masses ame2016+hfb24" in "".join(parsed(result).itertext())


def test_a_long_table_is_thinned_and_says_so():
    found = magcrust.threshold("56Fe", range(100))
    table = first_table(found)
    assert (len(table["b_star"]), table["parent"][1]) == (31, "⁵⁶Fe")
    assert value(table["rho"][-1]) == pytest.approx(found.rho[-1].value, 1e-3)
    assert "30 of 100 rows" in parsed(found).find("table/caption").text


def test_footnotes_and_notes_are_shown():
    with pytest.warns(magcrust.ValidityWarning) as caught:
        crust = magcrust.outer_crust(2500, method="analytic")
    text = "".join(parsed(crust).itertext())
    assert "a: strong regime" in text
    assert str(caught[0].message) in text


def test_a_file_name_stays_text(tmp_path):
    name = "<script>a&b$x$\udcff"
    (path := tmp_path / f"{name}.csv").write_text("nuclide,mass_excess_MeV\n80Zn,-51.6\n")
    with warnings.catch_warnings(action="ignore"):
        masses = magcrust.load_masses([path, "ame2020", "hfb24"])
        crust = magcrust.outer_crust(100, masses=masses)
        results = [masses, crust, magcrust.export_eos(crust, tmp_path / f"{name}.dat", "lal")]
    for result in results:
        page = parsed(result)
        assert name[:-1] in "".join(page.itertext())
        assert not list(page.iter("script"))
        assert "tex2jax_ignore" in page.get("class")
