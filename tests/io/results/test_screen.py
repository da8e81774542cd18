"""What the screen says around a table."""

import pytest

import magcrust
from magcrust.io.results.table import ResultTable
from magcrust.io.results.terminal import as_text


@pytest.fixture(scope="module")
def warm_chain():
    return ResultTable.from_qtable(magcrust.capture_chain("62Ni", field=1e16, temperature=1e8))


def test_a_heading_keeps_a_symbol_with_its_value(warm_chain):
    for width in range(40, 100):
        text = as_text(warm_chain, width)
        assert "T = 1e+08 K" in text
        assert "B = 1e+16 G" in text


def test_a_chains_total_leaves_the_sensitivity_to_the_data(warm_chain):
    total = as_text(warm_chain, 200).partition("Total heat of the chain")[2]
    assert total.split()[:4] == ["heat", "net_heat", "neutrino_loss", "MeV"]
    assert {"net_heat_slow", "net_heat_fast"} <= set(warm_chain.meta["totals"])


@pytest.mark.parametrize("corrections", ["size", None])
def test_the_corrections_come_with_their_limit_at_the_surface(corrections):
    layers = ResultTable.from_qtable(magcrust.outer_crust(0, corrections=corrections).layers)
    assert ("can't be trusted" in as_text(layers, 200)) == bool(corrections)
