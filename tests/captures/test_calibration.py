"""The spread of the drawn nuclear structure, against chains whose structure is known."""

import numpy as np
from blind import blind_test


def test_the_blind_interval_holds_the_informed_net_heat():
    informed, typical, drawn = blind_test(seed=0, draws=60, kelvins=(1e8, 5e8))
    low, high = np.percentile(drawn, [16, 84], axis=0)
    assert informed.shape[1] >= 50
    held = ((low <= informed) & (informed <= high)).mean(axis=1)
    assert ((held >= 0.55) & (held <= 0.85)).all(), held
    assert (np.median(abs(typical - informed), axis=1) < 0.4).all()
