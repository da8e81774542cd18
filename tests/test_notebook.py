"""Runs the example notebook in a fresh kernel."""

import nbformat
import numpy as np
from nbclient import NotebookClient
from support import ROOT

import magcrust

EXAMPLE = ROOT / "examples" / "field-to-cooling.ipynb"
# Run after the example, which never loads pyplot: still one picture each.
WITH_PYPLOT = (
    "import matplotlib.pyplot as plt\n"
    "magcrust.plot(magcrust.threshold('56Fe', 9), ax=plt.subplots()[1], title=False);",
    "magcrust.plot(magcrust.threshold('56Fe', 9), title=False)",
)


def code(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def test_the_example_is_stored_without_outputs():
    notebook = nbformat.read(EXAMPLE, as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.outputs or cell.execution_count for cell in code(notebook))


def test_the_example_runs_and_shows_each_result_once(tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(EXAMPLE, as_version=4)
    notebook.cells += map(nbformat.v4.new_code_cell, WITH_PYPLOT)
    notebook.cells.append(
        nbformat.v4.new_code_cell("heating.history['net_energy'][-1].value.item()")
    )
    NotebookClient(notebook, timeout=900, resources={"metadata": {"path": tmp_path}}).execute()
    for cell in code(notebook):
        shown = [kind for output in cell.outputs for kind in output.get("data", ())]
        assert shown.count("image/png") == cell.source.count("magcrust.plot("), cell.source
        if cell.source.splitlines()[-1] in ("crust", "heating"):
            assert "text/html" in shown

    net_heat = float(notebook.cells[-1].outputs[0].data["text/plain"])
    source = magcrust.HeatSource.read(tmp_path / "cooling" / "heat.dat")
    assert net_heat != 0
    assert np.isclose(source.total, net_heat, rtol=1e-6)
    written = {path.name for path in (tmp_path / "cooling").iterdir()}
    assert written == {
        "heat.dat",
        "magcrust_heat.f90",
        "magcrust_heat.h",
        "crust.dat",
        "layers.tex",
    }
