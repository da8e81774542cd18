"""What `reproduce_paper` writes."""

import csv
import re
import warnings
from unittest import mock

import numpy as np
import pytest
from fits import assert_fits
from matplotlib.image import imread
from numpy.testing import assert_allclose

import magcrust
from magcrust import analytic
from magcrust.paper import reproduce, tables

NAMES = [
    *(f"table{n}.csv" for n in range(1, 7)),
    *(f"figure{n:02}.png" for n in range(1, 15)),
    "README.md",
]


@pytest.fixture(scope="module")
def plates():
    with warnings.catch_warnings(action="error", category=magcrust.MagcrustWarning):
        return list(reproduce.plates())


@pytest.fixture(scope="module")
def run(tmp_path_factory, plates):
    folder, calls = tmp_path_factory.mktemp("paper") / "new" / "folder", []
    with (
        warnings.catch_warnings(action="error", category=magcrust.MagcrustWarning),
        mock.patch.object(reproduce, "plates", plates.__iter__),
    ):
        paths = magcrust.reproduce_paper(str(folder), progress=lambda *work: calls.append(work))
    return folder, paths, calls


def read(run, number):
    return list(csv.DictReader((run[0] / f"table{number}.csv").read_text().splitlines()))


def test_files_and_progress(run):
    folder, paths, calls = run
    assert paths == [folder / name for name in NAMES]
    assert set(folder.iterdir()) == set(paths)
    assert calls == [(done, len(calls) - 1) for done in range(len(calls))]


def test_the_figures_are_distinct_drawings(run):
    paths = [path for path in run[1] if path.suffix == ".png"]
    assert len({path.read_bytes() for path in paths}) == 14
    for path in paths:
        red, _, blue, _ = imread(path).T
        assert (red > blue + 0.3).sum() > 500  # the curve of errors


@pytest.mark.parametrize(("number", "gamma_e"), [(1, 10), (2, 50)])
def test_the_errors_of_the_expansions(plates, number, gamma_e):
    figure = plates[number - 1].figure
    assert_fits(figure)
    assert f"gamma_e = {gamma_e}$" in figure.get_suptitle()
    lines = {line.get_label(): line.get_xydata().T for line in figure.axes[0].lines}
    b_star = lines["density, Eq. 14"][0]
    density, pressure = magcrust.electron_gas(gamma_e, b_star)
    for label, ratio in (
        ("density, Eq. 14", analytic.weak_field_density(gamma_e, b_star) / density),
        (
            "electron pressure, Eq. 16",
            analytic.weak_field_electron_pressure(gamma_e, b_star) / pressure,
        ),
    ):
        assert_allclose(lines[label], [b_star, 100 * (ratio - 1)], atol=1e-10)


@pytest.mark.parametrize("number", range(3, 15))
def test_the_first_captures(plates, number):
    figure = plates[number - 1].figure
    top, bottom = figure.axes
    (a, symbol), strong = (56, "Fe") if number < 9 else (122, "Zr"), number % 2 == 0
    words, name, unit, per, axis = [
        ("threshold density", "rho", "g / cm3", 1, r"$\rho$ (g cm$^{-3}$)"),
        ("threshold pressure", "pressure", "dyn / cm2", 1, r"$P_\beta$ (dyn cm$^{-2}$)"),
        ("heat per nucleon", "heat", "keV", a, r"$\mathcal{Q}/A$ (keV)"),
    ][(number - 3) // 2 % 3]
    regime = "in the" if strong else "up to the"
    assert figure.get_suptitle().startswith(f"$^{{{a}}}${symbol}: {words} {regime}")
    assert top.get_ylabel() == f"exact {axis}"

    b_star, drawn = top.lines[0].get_xydata()[::40].T
    exact = magcrust.threshold(f"{a}{symbol}", b_star)
    recipe = magcrust.threshold(f"{a}{symbol}", b_star, method="analytic")
    assert_allclose(drawn, getattr(exact, name).to_value(unit) / per)
    error = 100 * (getattr(recipe, name) / getattr(exact, name) - 1).to_value("")
    assert_allclose(bottom.lines[0].get_xydata()[::40].T, [b_star, error], atol=1e-10)
    assert np.all(exact.gamma_e**2 < 1 + 2 * b_star) == strong


@pytest.mark.parametrize(
    ("number", "tolerances", "omitted"),
    [
        (1, {"b_star": 1.5}, 3),
        (3, {"gamma_12": 0.005}, 3),
        (4, {"gamma_beta": 0.002, "q0": 0.002}, 7),
        (5, {"gamma_beta": 0.003, "q0": 0.003}, 0),
        (6, {"gamma_beta": 0.002, "q0": 0.002}, 0),
    ],
)
def test_printed_beside_computed(run, printed, number, tolerances, omitted):
    rows, expected = read(run, number), printed(number)
    assert len(rows) == len(expected) + omitted
    assert all(re.match("ame2016|hfb24", row["mass_source"]) for row in rows)
    for name, tolerance in tolerances.items():
        for row, theirs in zip(rows, expected, strict=False):
            for key in theirs.keys() & {"nuclide", "change", "upper", "lower", "parent", "product"}:
                assert row.get(f"{key}_printed", row[key]) == theirs[key]
            assert float(row[f"{name}_printed"]) == float(theirs[name])
            difference = float(row[f"{name}_computed"]) - float(theirs[name])
            assert float(row[f"{name}_difference"]) == difference
            assert abs(difference) < tolerance or row["note"]
        for row in rows[len(expected) :]:
            assert float(row[f"{name}_computed"]) >= 0
            assert row[f"{name}_printed"] == row[f"{name}_difference"] == ""
            assert row["note"] == "not in the paper"


def test_the_rows_with_notes(run):
    def noted(number, *columns):
        rows = [row for row in read(run, number) if row["note"] not in ("", "not in the paper")]
        assert all(row["note"].startswith("misprint") == (number < 4) for row in rows)
        return {row[columns[0]]: float(row[columns[1]]) for row in rows}

    assert noted(1, "nuclide", "b_star_computed") == pytest.approx({"80Zn": 2085.9}, abs=0.15)
    assert noted(3, "upper", "gamma_12_computed") == pytest.approx({"124Mo": 37.353}, abs=5e-4)
    steps = {"82Ni": -0.01, "122Zr": 0.01, "128Pd": 0.01, "132Pd": 0.01}
    assert noted(4, "parent", "q0_difference") == pytest.approx(steps)
    assert noted(5, "parent", "q0_difference") == noted(6, "parent", "q0_difference") == {}


def test_table_2_has_every_column(run, table_2):
    *rows, beyond = read(run, 2)
    spans = [(float(row["b_star_min_printed"]), float(row["b_star_max_printed"])) for row in rows]
    assert list(dict.fromkeys(spans)) == list(table_2)
    for span, row in zip(spans, rows, strict=True):
        assert row["sequence_printed"].split() == table_2[span]
        assert row["sequence_computed"].replace("58Fe", "").split() == table_2[span]
    assert [row["difference"] for row in rows] == ["extra: 58Fe", "", "extra: 58Fe"] + [""] * 11
    assert beyond["sequence_printed"] == ""
    assert beyond["sequence_computed"].split() == [n for n in table_2[spans[-1]] if n != "80Zn"]


def test_the_index(run):
    text = (run[0] / "README.md").read_text(encoding="utf-8")
    assert re.findall(r"\]\((.+?)\)", text) == NAMES[:-1]
    order = re.findall(r"(56Fe|122Zr): (?:threshold )?(\w+).* (up to|in) the strongly", text)
    assert order == [
        (nuclide, quantity, regime)
        for nuclide in ("56Fe", "122Zr")
        for quantity in ("density", "pressure", "heat")
        for regime in ("up to", "in")
    ]
    for words in ("ame2016+hfb24", "-0.895929", "Goriely", "ENSDF", "-0.088 (124Mo", "+21.8%"):
        assert words in text


def test_a_printed_row_that_is_not_found_is_kept():
    ((row, _, ours),) = tables.side_by_side([{"parent": "56Fe", "q0": "2"}], [], ["parent"], ["q0"])
    assert (row["q0_printed"], row["note"], ours) == (2, "in the paper, but not found", {})


@pytest.mark.parametrize(
    ("found", "difference"),
    [
        ("56Fe 62Ni 64Ni", ""),
        ("56Fe 64Ni 62Ni", "out of order: 64Ni 62Ni"),
        ("56Fe 62Ni 56Fe 62Ni", "missing: 64Ni; repeated: 56Fe 62Ni"),
    ],
)
def test_any_difference_of_sequence_is_named(found, difference):
    assert tables.sequence_difference("56Fe 62Ni 64Ni", found) == difference


def test_a_failure_leaves_the_old_files(tmp_path, monkeypatch):
    monkeypatch.setattr(reproduce, "plates", list)
    (tmp_path / "table1.csv").write_text("old")
    (tmp_path / "README.md").mkdir()
    with pytest.raises(magcrust.InputError, match="it is a folder"):
        magcrust.reproduce_paper(tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["README.md", "table1.csv"]
    assert (tmp_path / "table1.csv").read_text() == "old"


def test_a_file_in_the_folders_place_is_refused_before_any_work(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(magcrust.InputError, match="can't make the folder"):
        magcrust.reproduce_paper(tmp_path / "taken", progress=lambda *_: pytest.fail("work began"))
