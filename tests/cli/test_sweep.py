"""Every command at random fields with every shipped model. MAGCRUST_SWEEP sets how many fields."""

import os

import numpy as np
import pytest
from support import MODELS

COUNT = int(os.environ.get("MAGCRUST_SWEEP", "2"))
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


@pytest.mark.parametrize("model", MODELS)
def test_no_crash_and_no_nan(cli, model):
    for field in 10 ** np.random.default_rng(MODELS.index(model)).uniform(9, 18, COUNT):
        masses = f"--masses ame2020+{model}"
        for command in COMMANDS:
            line = f"{command.format(field, 0.97 * field)} {masses} --format json"
            result = cli(line)
            assert result.status == 0, (line, result.err)
            assert "NaN" not in result.out
            assert result.json["rows"] or command.startswith("scan")
        for form in ("lal", "nscool", "matins", "compose"):
            result = cli(f"eos --field {field} {masses} --format {form} --output {form[:3]}")
            assert result.status == 0, (field, form, result.err)
