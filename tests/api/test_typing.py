"""What a user's slips in calling the package run into: in Python, and in a type checker."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest

import magcrust

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (magcrust, magcrust.analytic)
    for name in module.__all__
}
FUNCTIONS = {
    name: thing for name, thing in PUBLIC.items() if callable(thing) and not inspect.isclass(thing)
}
each_function = pytest.mark.parametrize("name", FUNCTIONS)

# A line that ends in an error code must get that error, and the others none.
SCRIPT = """\
import numpy as np

import magcrust
from magcrust import analytic

masses = magcrust.load_masses("ame2020+hfb24")
crust = magcrust.outer_crust(field="1e16 G", masses=masses, method="exact", units="nuclear")
b_star: float = crust.b_star
print(crust.layers, magcrust.heat_sources(crust, transitions="allowed"))
print(magcrust.eos(crust, [1e-6]))
print(magcrust.threshold("56Fe", np.linspace(0, 100, 5), madelung=-0.9).pressure)
print(magcrust.decay(crust, magcrust.ExponentialDecay(1e6), until=1e4).history)
print(magcrust.ensemble(100, samples=10, percentiles=[5, 95]).totals, magcrust.scan(100).changes)
print(analytic.capture_gamma(q_ec=-3.7), magcrust.constants.B_REL)

magcrust.outer_crusts(100)  # attr-defined
magcrust.outer_crust(100, method="exakt")  # arg-type
magcrust.outer_crust(100, unit="cgs")  # call-arg
magcrust.capture_chain("56Fe", 100, transitions="alowed")  # arg-type
magcrust.heat_sources(100)  # arg-type
magcrust.ensemble(100, samples=1e3)  # arg-type
magcrust.decay(crust).histories  # attr-defined
analytic.capture_gama(-3.7)  # attr-defined
"""


@each_function
def test_a_wrong_keyword_names_the_function_that_was_called(name):
    called = name.rpartition(".")[2]
    with pytest.raises(
        TypeError, match=rf"^{called}\(\) got an unexpected keyword argument 'oops'"
    ):
        FUNCTIONS[name](oops=1)


@each_function
def test_every_argument_and_result_has_a_type(name):
    signature = inspect.signature(FUNCTIONS[name])
    assert signature.return_annotation is not signature.empty
    vague = [
        parameter.name
        for parameter in signature.parameters.values()
        if parameter.annotation in (signature.empty, Any) or parameter.kind == parameter.VAR_KEYWORD
    ]
    assert vague == []


def test_mypy_finds_the_slips_in_a_users_script_and_nothing_else(tmp_path):
    pytest.importorskip("mypy")
    (tmp_path / "script.py").write_text(SCRIPT)
    # A user's mypy reads the package as an installed one. Libraries that no line of the script
    # depends on are skipped, for speed.
    skipped = ("astropy", "dask", "distributed", "matplotlib", "numba", "pandas", "rich", "typer")
    (tmp_path / "mypy.ini").write_text(
        f"[mypy]\ncache_dir = {os.devnull}\n[mypy-{','.join(f'{name}.*' for name in skipped)}]\n"
        "follow_imports = skip\nfollow_imports_for_stubs = true\nignore_missing_imports = true\n"
    )
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "script.py"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(Path(magcrust.__file__).parents[1])},
        capture_output=True,
        text=True,
    )
    found = re.findall(r"^(.*):(\d+): error: .*\[([\w-]+)\]$", done.stdout, re.MULTILINE)
    expected = [
        ("script.py", str(number), line.partition("  # ")[2])
        for number, line in enumerate(SCRIPT.splitlines(), 1)
        if "  # " in line
    ]
    assert found == expected, done.stdout + done.stderr
