"""Each figure holds the numbers that its labels name."""

import numpy as np
import pytest
from artists import COLD, fills, line, page, points, spans, tick_names, typeset
from astropy import units as u
from matplotlib.colors import to_hex
from matplotlib.path import Path
from numpy.testing import assert_allclose, assert_array_equal

import magcrust
from magcrust.plots import colours

DENSITY, HEAT = r"$\rho$ (g cm$^{-3}$)", "cold heat per nucleus (MeV)"


@pytest.fixture(scope="module")
def crust():
    return magcrust.outer_crust(100)


def test_heat_sources_and_layers(crust):
    table, layers = magcrust.heat_sources(crust), crust.layers
    upper, lower = page(crust)
    rho, heat = table["rho"].cgs.value, table["heat"].to_value("MeV")
    assert (upper.get_ylabel(), lower.get_xlabel(), lower.get_xscale()) == (HEAT, DENSITY, "log")
    hot = heat > 0
    for name, stems in zip(dict.fromkeys(table["layer"][hot]), upper.collections, strict=True):
        own = hot & (table["layer"] == name)
        assert_array_equal(points(upper, typeset(name)), [rho[own], heat[own]])
        assert [top.tolist() for _, top in stems.get_segments()] == np.c_[rho, heat][own].tolist()
        assert line(upper, typeset(name)).get_color() == colours.of_nuclide(name)

    names = list(layers["nuclide"])
    bars = [bar for container in lower.containers for bar in container]
    left, right, row = spans(bars)
    assert tick_names(lower) == [typeset(name) for name in names]
    assert_allclose(row, lower.get_yticks(), atol=1e-12)
    assert_allclose(right, layers["rho_max"].cgs.value)
    assert_allclose(left[1:], layers["rho_min"].cgs.value[1:])
    assert fills(bars) == [colours.of_nuclide(name) for name in names]

    row, emits = np.array([names.index(name) for name in table["layer"]]), table["neutrons"] > 0
    assert_array_equal(points(lower, "neutron emission"), [rho[emits], row[emits]])
    (dots,) = (x for x in lower.collections if x.get_label() == "capture (area: heat)")
    assert_array_equal(dots.get_offsets().T, [rho[~emits], row[~emits]])
    assert np.corrcoef(dots.get_sizes(), heat[~emits])[0, 1] == pytest.approx(1)
    assert lower.get_xlim()[0] < rho.min() < rho.max() < lower.get_xlim()[1]


def test_a_chain():
    table = magcrust.capture_chain("56Fe", 100)
    (axes,) = page(table)
    xy = np.array([table["rho"].cgs.value, table["heat"].to_value("MeV")])
    assert_array_equal(points(axes, COLD), xy[:, :-1])
    assert_array_equal(points(axes, "neutron emission"), xy[:, -1:])
    assert line(axes, COLD).get_color() == colours.COLD_HEAT
    assert line(axes, "neutron emission").get_color() == colours.NEUTRON_EMISSION
    assert_array_equal([text.xy for text in axes.texts], xy.T)
    assert axes.texts[0].get_text() == r"$^{56}$Fe $\to$ $^{56}$Cr"
    assert axes.texts[-1].get_text() == r"$^{56}$Ar $\to$ $^{53}$Cl + 3n"
    assert (axes.get_xlabel(), axes.get_ylabel()) == (DENSITY, HEAT)


@pytest.mark.parametrize("result", [magcrust.capture_chain, magcrust.threshold])
@pytest.mark.parametrize(
    ("settings", "unit", "label"),
    [
        ({}, "dyn / cm2", "$P$ (dyn cm$^{-2}$)"),
        ({"units": "nuclear", "madelung": "ws", "level": "56Mn=110keV"}, "MeV / fm3", "$P$ (MeV"),
    ],
)
def test_a_sweep_is_the_threshold_at_every_point(result, settings, unit, label):
    given = np.linspace(0, 50, 11)
    panels = magcrust.plot(result("56Fe", given, **settings)).axes
    b_star = panels[0].lines[0].get_xdata()
    true = magcrust.threshold("56Fe", b_star, **settings)
    expected = true.rho.cgs.value, true.pressure.to_value(unit), true.heat.to_value("MeV")
    for axes, values, name in zip(panels, expected, (DENSITY, label, HEAT), strict=True):
        curve, dots = axes.lines
        assert_allclose(curve.get_ydata(), values, rtol=1e-6)
        assert_allclose(dots.get_xydata().T, [given, values[np.isin(b_star, given)]], rtol=1e-9)
        assert axes.get_ylabel().startswith(name)
    filled = np.floor((true.gamma_e[1:] ** 2 - 1) / (2 * b_star[1:])).astype(int)
    assert np.bincount(filled)[:100].min() >= 8


@pytest.mark.parametrize("method", ["exact", "analytic"])
def test_a_sweep_reaches_the_tip_of_each_cusp(method):
    table = magcrust.capture_chain("56Fe", np.linspace(5, 50, 7), method=method)
    b_star, rho = points(magcrust.plot(table).axes[0], "threshold")
    fine = np.linspace(5, 50, 20_000)
    true = magcrust.threshold("56Fe", fine, method=method).rho.cgs.value
    assert np.percentile(np.abs(np.interp(fine, b_star, rho) / true - 1), 99.5) < 2e-3
    assert rho.min() == pytest.approx(true.min(), rel=2e-3)


def test_a_sweep_at_a_temperature_has_the_net_heat_too():
    table = magcrust.capture_chain("56Fe", [500, 600], temperature=3e8)
    first, axes = table[table["parent"] == "56Fe"], page(table)[-1]
    assert_array_equal(points(axes, "net heat"), [[500, 600], first["net_heat"].to_value("MeV")])
    assert_allclose(points(axes, COLD)[1, [0, -1]], first["heat"].to_value("MeV"))
    assert line(axes, "net heat").get_color() == colours.NET_HEAT


def test_a_sweep_that_the_user_has_altered_is_drawn_as_it_stands():
    table = magcrust.capture_chain("56Fe", [10, 20, 30])
    table["rho"][0] *= 1.01
    first = table[table["parent"] == "56Fe"]
    drawn = points(magcrust.plot(table).axes[0], "threshold")
    assert_array_equal(drawn, [first["b_star"], first["rho"].value])


@pytest.mark.parametrize("fields", [7, [[1, 2], [3, 4]], np.geomspace(1, 100, 5)])
def test_a_threshold_of_any_shape(fields):
    found = magcrust.threshold((26, 56), fields)
    axes = magcrust.plot(found).axes[0]
    assert_array_equal(axes.lines[1].get_xydata().T, [np.ravel(fields), found.rho.value.ravel()])
    assert axes.get_xscale() == ("log" if np.size(fields) == 5 else "linear")


@pytest.mark.parametrize(
    "settings",
    [{"b_star": 20}, {"b_star": 0, "units": "nuclear"}, {"b_star": 10, "buried_share": 0.01}],
)
def test_the_equation_of_state_at_every_point(settings):
    crust = magcrust.outer_crust(**settings)
    table = magcrust.eos(crust, points=30)
    upper, lower = page(table)
    names = list(dict.fromkeys(table["nuclide"]))
    assert [text.get_text() for text in upper.get_legend().get_texts()] == list(map(typeset, names))
    for name, below in zip(names, lower.lines, strict=True):
        rho, pressure = points(upper, typeset(name))
        index = below.get_ydata()[np.isfinite(below.get_xdata())]
        assert np.isin(table["rho"][table["nuclide"] == name].value, rho).all()
        added = ~np.isin(rho, table["rho"].value)
        true = magcrust.eos(crust, pressure[added])
        assert set(true["nuclide"]) == {name}
        assert_allclose(rho[added], true["rho"].cgs.value, rtol=1e-8)
        assert_allclose(index[added], true["adiabatic_index"], rtol=1e-5)
        assert below.get_color() == colours.of_nuclide(name)
    assert ("MeV" in upper.get_ylabel()) == ("units" in settings)


def test_the_equation_of_state_has_points_on_every_landau_level():
    crust = magcrust.outer_crust(20)
    pressure = magcrust.plot(magcrust.eos(crust)).axes[0].lines[0].get_ydata()
    filled = (magcrust.eos(crust, pressure)["gamma_e"] ** 2 - 1) / 40
    counts = np.bincount(np.floor(filled).astype(int))
    assert len(counts) > 60
    assert counts[:-1].min() >= 9


def test_pressures_that_the_user_chose_get_a_dot_each(crust):
    table = magcrust.eos(crust, [1e24, 1e23])
    upper, _ = magcrust.plot(table).axes
    assert_allclose(points(upper, "$^{56}$Fe"), [table["rho"].value[::-1], [1e23, 1e24]])
    assert line(upper, "$^{56}$Fe").get_marker() == "o"


def test_a_buried_crust():
    crust = magcrust.outer_crust(field=1e14, buried_share=0.3)
    pressures, field, density = page(crust)
    depth, weight = points(pressures, "weight above")
    assert_allclose(points(pressures, "matter's pressure"), [depth, 0.7 * weight])
    assert_allclose(points(pressures, "buried field's pressure"), [depth, 0.3 * weight])
    assert_allclose(points(field, "field"), [depth, np.sqrt(1e28 + 8 * np.pi * 0.3 * weight)], 1e-6)
    inside = magcrust.eos(crust, 0.7 * weight[:3])
    assert_allclose(depth[:3], inside["depth"].to_value("m"))
    assert_allclose(points(density, "density")[1, :3], inside["rho"].cgs.value)
    for axes in (pressures, field, density):
        assert_allclose(spans(axes.patches)[1], crust.layers["depth"].to_value("m"))
        assert fills(axes.patches) == list(map(colours.of_nuclide, crust.nuclides))
    assert density.get_xlabel() == "depth (m)"
    left, right, _ = spans(pressures.patches)
    assert [text.get_text() for text in pressures.texts] == list(
        map(typeset, crust.layers["nuclide"])
    )
    assert_allclose([text.xy[0] for text in pressures.texts], (left + right) / 2)


def test_the_chart_is_one_image_with_a_cell_for_each_nuclide():
    table = magcrust.mass_table(magcrust.load_masses(mass_excess={"80Zn": -51.6}))
    (axes,) = page(table)
    (image,), legend = axes.images, axes.get_legend()
    cells = np.asarray(image.get_array())
    assert (image.origin, image.get_interpolation()) == ("lower", "none")
    assert (cells[..., 3] > 0).sum() == len(table)
    for text, colour in zip(legend.get_texts(), fills(legend.get_patches()), strict=True):
        source, count = text.get_text().split()
        own = table[table["source"] == source]
        assert count == f"({len(own)})"
        assert set(map(to_hex, np.unique(cells[own["z"], own["a"] - own["z"]], axis=0))) == {colour}
    assert len(set(fills(legend.get_patches()))) == len(set(table["source"]))
    assert axes.lines[0].get_xydata().tolist() == [[50, 30]]


def test_the_phase_diagram_has_each_nuclide_where_a_crust_has_it():
    panels = page(magcrust.scan(1500, b_star_min=10, resolution=0.05))
    layers = magcrust.outer_crust(1150).layers[1:]
    middles = np.sqrt(layers["p_min"] * layers["p_max"]).cgs.value
    thick = layers["p_max"] > 1.1 * layers["p_min"]
    for axes in panels:
        regions = {x.get_label(): x for x in axes.collections}

        def at(point, regions=regions):
            return [
                label
                for label, region in regions.items()
                if any(Path(path.vertices).contains_point(point) for path in region.get_paths())
            ]

        highest, lowest = axes.get_ylim()
        for name, pressure in zip(layers["nuclide"][thick], middles[thick], strict=True):
            assert not lowest < pressure < highest or at((1150, pressure)) == [typeset(name)]
            assert to_hex(regions[typeset(name)].get_facecolor()) == colours.of_nuclide(name)
        *names, _ = axes.texts
        assert len(names) > 8
        for text in names:
            where = (axes.transAxes - axes.transData).transform(text.get_position())
            assert text.get_text() in at(where)


def test_a_sweep_of_crusts_has_the_boundaries_at_its_fields():
    axes = page(magcrust.crust_sweep([2000, 0, 1000]))[0]
    *regions, marks = axes.collections
    blocks = {x.get_label(): [path.get_extents() for path in x.get_paths()] for x in regions}
    for layer in magcrust.outer_crust(1000).layers[1:]:
        (block,) = (x for x in blocks[typeset(layer["nuclide"])] if x.containsx(1000))
        ends = [layer[name].cgs.value for name in ("p_min", "p_max")]
        assert_allclose([block.intervalx, block.intervaly], [[500, 1500], ends])
    assert [foot[0] for foot, _ in marks.get_segments()] == [0, 1000, 2000]
    assert (axes.get_xscale(), axes.get_xlim()) == ("linear", (0, 2000))


def test_a_sweep_of_heat_is_each_fields_own():
    fields = [2000, 1000, 2000]
    upper, lower = page(magcrust.heat_sweep(fields, temperature=1e8))
    for place, b_star in enumerate([1000, 2000]):
        table = magcrust.heat_sources(magcrust.outer_crust(b_star), temperature=1e8)
        for label, name in ((COLD, "energy"), ("net heat", "net_energy")):
            assert_allclose(points(upper, label)[:, place], [b_star, table[name].sum().cgs.value])
        drawn = {(x.get_color(), x.get_ydata()[place]) for x in lower.lines}
        drawn = sorted(pair for pair in drawn if np.isfinite(pair[1]))
        hot = table[table["heat"] > 0]
        true = sorted(zip(map(colours.of_nuclide, hot["layer"]), hot["rho"].cgs.value, strict=True))
        assert drawn == [(colour, pytest.approx(rho)) for colour, rho in true]
    assert upper.get_ylabel().endswith("(erg)")


def test_an_ensemble():
    result = magcrust.ensemble(100, samples=30, percentiles=[5, 30, 50, 70, 95])
    upper, lower = page(result)
    found = result.captures
    found = found[(found["probability"] >= 0.1) & (found["kind"] == "double")]
    rho, heat = ([found[f"{x}_p{p}"].value for p in (5, 50, 95)] for x in ("rho", "heat"))
    centres = np.column_stack([rho[1], heat[1]])
    assert_array_equal([dot.get_xydata()[0] for dot in upper.lines], centres)
    bars = np.array([bar.get_segments()[0].ravel() for bar in upper.collections])
    assert_array_equal(bars[0::2].T, [rho[0], heat[1], rho[2], heat[1]])
    assert_array_equal(bars[1::2].T, [rho[1], heat[0], rho[1], heat[2]])
    assert_allclose([dot.get_alpha() for dot in upper.lines], 0.15 + 0.85 * found["probability"])
    names = upper.texts
    assert "percentiles 5 to 95" in upper.get_legend().get_title().get_text()
    assert {x.get_text(): list(x.xy) for x in names} == dict(
        zip(map(typeset, found["parent"]), centres.tolist(), strict=True)
    )

    layers = result.layers[result.layers["probability"] >= 0.1]
    assert tick_names(lower) == list(map(typeset, layers["nuclide"]))
    for bars, (top, bottom) in zip(lower.containers, ((5, 95), (50, 50)), strict=True):
        left, right, _ = spans(bars)
        assert_allclose(left[1:], layers[f"rho_min_p{top}"].value[1:])
        assert_allclose(right, layers[f"rho_max_p{bottom}"].value)
        assert fills(bars) == list(map(colours.of_nuclide, layers["nuclide"]))
    shares = [float(text[:-1]) / 100 for text in tick_names(lower.child_axes[0])]
    assert_allclose(shares, layers["probability"], atol=0.005)


@pytest.mark.filterwarnings("ignore:.*too slow to finish")
def test_a_warm_ensemble_shows_the_net_heat_of_single_captures_too():
    result = magcrust.ensemble(226, samples=3, temperature=3e8)
    upper, _ = page(result)
    found = result.captures[np.isin(result.captures["kind"], ["double", "single"])]
    assert {"double", "single"} == set(found["kind"]) and "net heat" in upper.get_ylabel()
    dots = [line.get_xydata()[0] for line in upper.lines if line.get_marker() == "o"]
    assert_array_equal(dots, np.transpose([found["rho_p50"].value, found["net_heat_p50"].value]))


def test_a_plot_undoes_the_users_change_of_units():
    chain = magcrust.capture_chain("56Fe", 100)
    expected = points(magcrust.plot(chain).axes[0], COLD)
    chain["heat"], chain["rho"] = chain["heat"].to("erg"), chain["rho"].si
    assert_allclose(points(magcrust.plot(chain).axes[0], COLD), expected)
    chain["heat"] = chain["heat"] / u.s
    with pytest.raises(magcrust.InputError, match="heat is in erg / s, which can't be"):
        magcrust.plot(chain)


def test_each_nuclide_and_meaning_has_a_colour_of_its_own():
    crusts = [magcrust.outer_crust(b_star).nuclides for b_star in (0, 1000, 2000)]
    nuclides = {nuclide for layers in crusts for nuclide in layers}
    meanings = [x for name, x in vars(colours).items() if name.isupper() and isinstance(x, str)]
    every = [*map(colours.of_nuclide, nuclides), *map(to_hex, meanings)]
    assert len(set(every)) == len(every)
    for layers in crusts:
        rgb = np.array([list(bytes.fromhex(colours.of_nuclide(x)[1:])) for x in layers])
        assert np.linalg.norm(np.diff(rgb, axis=0), axis=1).min() > 50
