"""The fields at which nuclides enter and leave the crust.

The layers are solved on a grid of fields, and each step across which the set of nuclides changes
is bisected. A nuclide that comes and goes within one step may be missed.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.crust.coverage import check_coverage
from magcrust.crust.layers import Layers, Model, find_layers, runs

PRECISION = 1e-8  # of a change's field, relative to max(B*, 1)
_BATCH = 512


class Change(NamedTuple):
    b_star: float
    appears: bool
    entry: int
    present_at: float  # a field just beside the change, on the side that has the nuclide


class Survey(NamedTuple):
    changes: list[Change]
    samples: list[Layers]  # the crusts on the bracketing fields
    notes: list[str]


def _bracketing_fields(low: float, high: float, resolution: float) -> Floats:
    """Steps of at most ``resolution`` · max(B*, 1)."""
    knee = min(max(low, 1.0), high)
    fields = np.linspace(low, knee, math.ceil((knee - low) / resolution) + 1)
    if high > knee:
        steps = math.ceil(math.log(high / knee) / math.log1p(resolution))
        fields = np.concatenate([fields, np.geomspace(knee, high, steps + 1)[1:]])
    return fields


def _compositions(layers: Layers) -> list[frozenset[int]]:
    entries = layers.entry.tolist()
    return [frozenset(entries[crust]) for crust in runs(layers.counts)]


def scan_fields(
    model: Model, low: float, high: float, resolution: float, progress: Callable[[int, int], object]
) -> Survey:
    """Bracket each change of composition between two fields, and bisect all brackets together."""
    fields = _bracketing_fields(low, high, resolution)
    samples: list[Layers] = []
    notes: list[str] = []
    for start in range(0, len(fields), _BATCH):
        progress(start, len(fields))
        samples.append(find_layers(model, fields[start : start + _BATCH]))
        notes += check_coverage(samples[-1])
    found = (composition for layers in samples for composition in _compositions(layers))
    points = list(zip(fields.tolist(), found, strict=True))
    brackets = [(a, b) for a, b in pairwise(points) if a[1] != b[1]]

    changes = []
    while brackets:
        middles = np.array([(a[0] + b[0]) / 2 for a, b in brackets])
        between = zip(middles.tolist(), _compositions(find_layers(model, middles)), strict=True)
        halves = []
        for (a, b), middle in zip(brackets, between, strict=True):
            if b[0] - a[0] > PRECISION * max(b[0], 1.0):
                halves += [(a, middle), (middle, b)]
            else:
                changes += [Change(middle[0], False, entry, a[0]) for entry in a[1] - b[1]]
                changes += [Change(middle[0], True, entry, b[0]) for entry in b[1] - a[1]]
        brackets = [(a, b) for a, b in halves if a[1] != b[1]]
    progress(len(fields), len(fields))
    return Survey(sorted(changes), samples, list(dict.fromkeys(notes)))
