"""Every command with every shipped model, at random fields that cover every decade.

MAGCRUST_SWEEP sets how many fields each model gets.
"""

import os

import numpy as np
import pytest
from support import MODELS

COUNT = int(os.environ.get("MAGCRUST_SWEEP", "1"))
COMMANDS = (
    "heat --field {0}",
    "heat --field {0} --method analytic --transitions allowed",
    "crust --field {0}",
    "crust --field {0} --method analytic",
    "capture 56Fe --field {0}",
    "capture 12C --field {0} --method analytic",
    "scan --field-min {1} --field-max {0}",
    "eos --field {0}",
    "decay --field {0} --steps 100",
    "decay --field {0} --steps 30 --table rates --transitions allowed",
    "ensemble --field {0} --samples 8",
)
# These cost more, so each field gets one of them, in turn.
COSTLY = (
    "crust --field {2} --buried-share 0.3",
    "heat --field {0} --temperature 3e8",
    "decay --field {2} --buried-share 0.5 --steps 30",
    "capture 57Fe --field {0} --temperature 1e9",
    "eos --field {2} --buried-share 0.7 --points 20",
)
DECADES = range(9, 18)  # of the field in gauss


@pytest.mark.parametrize("model", MODELS)
def test_no_crash_and_no_nan(cli, model):
    first = MODELS.index(model)
    masses, random = f"--masses ame2020+{model}", np.random.default_rng(first)
    for turn in range(first, first + COUNT):
        field = 10 ** (DECADES[turn % len(DECADES)] + random.uniform())
        for command in (*COMMANDS, COSTLY[turn % len(COSTLY)]):
            line = f"{command.format(field, 0.97 * field, 0.1 * field)} {masses} --format json"
            result = cli(line)
            assert result.status == 0, (line, result.err)
            assert "NaN" not in result.out
            assert result.json["rows"] or command.startswith("scan")
        for form in ("lal", "nscool", "matins", "compose"):
            result = cli(f"eos --field {field} {masses} --format {form} --output {form[:3]}")
            assert result.status == 0, (field, form, result.err)
