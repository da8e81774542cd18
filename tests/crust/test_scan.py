import numpy as np
import pytest

import magcrust


@pytest.fixture(scope="module")
def weak():
    return magcrust.scan(70)


def test_a_layer_that_leaves_returns_and_leaves_again(weak):
    assert [row["nuclide"] + row["change"] for row in weak.changes] == [
        "58Fe-",
        "58Fe+",
        "58Fe-",
        "66Ni-",
    ]


def test_each_change_is_a_root_not_a_grid_point(weak):
    for row in weak.changes:
        below, above = (magcrust.outer_crust(row["b_star"] * x) for x in (1 - 2e-8, 1 + 2e-8))
        present = [row["nuclide"] in crust.layers["nuclide"] for crust in (below, above)]
        assert present == [row["change"] == "-", row["change"] == "+"]


def test_the_changes_account_for_the_composition_at_any_field():
    masses = "ame2020+frdm2012"
    changes = magcrust.scan(2200, masses=masses).changes
    start = set(magcrust.outer_crust(0, masses=masses).layers["nuclide"])
    for b_star in 10 ** np.random.default_rng(0).uniform(0, 3.34, 60):
        expected = set(start)
        for row in changes[changes["b_star"] < b_star]:
            expected ^= {row["nuclide"]}
        assert set(map(str, magcrust.outer_crust(b_star, masses=masses).nuclides)) == expected


def test_the_diagram_keeps_the_stated_resolution(weak):
    fields = np.unique(weak.diagram["b_star"])
    assert (fields[0], fields[-1]) == (0, 70)
    limit = weak.changes.meta["settings"]["resolution"] * np.maximum(fields[:-1], 1)
    assert (np.diff(fields) <= limit * (1 + 1e-9)).all()


def test_an_analytic_scan_names_the_regime():
    changes = magcrust.scan(900, b_star_min=800, method="analytic").changes
    assert tuple(changes[0]["nuclide", "change", "regime"]) == ("88Sr", "+", "strong")


@pytest.mark.parametrize("method", ["exact", "analytic"])
def test_a_range_with_no_change(method):
    assert len(magcrust.scan(field_max="1e16G", field_min="9e15G", method=method).changes) == 0
