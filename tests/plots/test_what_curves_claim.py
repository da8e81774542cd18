"""Legends name the right reactions, and steps rise where the table says."""

import numpy as np
import pytest
from artists import page, typeset

import magcrust


def test_each_rate_is_named_by_its_own_reaction_and_drawn_in_that_colour():
    table = magcrust.weak_rates("56Mn", 0, temperature=1e9, density=np.geomspace(1e8, 3e9, 5))
    axes, _ = page(table)
    legend = axes.get_legend()
    reactions = {
        "capture_rate": ("capture", "56Mn", "56Cr"),
        "reverse_rate": ("decay", "56Cr", "56Mn"),
        "decay_rate": ("decay", "56Mn", "56Fe"),
    }
    entries = zip(reactions.items(), legend.get_texts(), legend.get_lines(), strict=True)
    for (column, (kind, start, end)), text, key in entries:
        words = text.get_text()
        assert 0 <= words.find(kind) < words.find(typeset(start)) < words.find(typeset(end))
        look = key.get_color(), key.get_linewidth()
        [curve] = [line for line in axes.lines if (line.get_color(), line.get_linewidth()) == look]
        np.testing.assert_array_equal(curve.get_ydata(), table[column].value)


def test_the_cold_heat_rises_at_each_threshold_and_not_before():
    table = magcrust.capture_chain("56Ti", 2000, temperature=1e8)
    _, axes = magcrust.plot(table).axes
    [steps] = [line for line in axes.lines if line.get_label().startswith("cold")]
    drawn = steps.get_path().vertices.T  # with the corners that the step style adds
    threshold, heat = table["pressure"].value, table["heat"].value
    assert np.interp(0.99 * threshold, *drawn) == pytest.approx(heat.cumsum() - heat)
    assert np.interp(1.01 * threshold, *drawn) == pytest.approx(heat.cumsum())
