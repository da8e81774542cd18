"""Exchange, screening, zero-point motion and nuclear size."""

import pickle
import subprocess
import sys
from functools import cache

import corrected_oracle as oracle
import numpy as np
import pytest
from astropy.constants import c
from support import electron_units, reference, table_columns, write_masses

import magcrust
from magcrust import InputError, Nuclide
from magcrust.api.eos import Sampling, eos_table
from magcrust.captures.chain import follow_layers
from magcrust.constants import ELECTRON_MASS, MADELUNG_BCC, NEUTRON_EXCESS
from magcrust.crust.layers import BOTTOM, contenders, find_layers
from magcrust.plasma import terms
from magcrust.plasma.corrected import named_plasma
from magcrust.plots.landau import eos_curves

ROWS = reference("corrected_layers.csv")
BSK24 = {(row["z"], row["a"]): row["published_MeV"] for row in ROWS if row["published_MeV"]}
Z, A, EXCESS = table_columns()


@cache
def crust(corrections="all"):
    return magcrust.outer_crust(0, corrections=corrections)


def worst_kev(corrections):
    """How far the Fermi energy at the layers' bottoms gets from BSk24's."""
    layers = crust(corrections).layers
    fermi = dict(zip(crust(corrections).nuclides, layers["gamma_e"] * ELECTRON_MASS, strict=True))
    return 1e3 * max(abs(fermi[nuclide] - published) for nuclide, published in BSK24.items())


def excess_of(name):
    z, a = Nuclide.parse(name)
    return EXCESS[(z == Z) & (a == A)].item()


@pytest.fixture
def toy(monkeypatch):
    """Add a term as a physicist would, for one test."""

    def add(energy):
        monkeypatch.setitem(terms.TERMS, "toy", None)
        terms.term("toy", "a test")(energy)

    return add


def test_the_layers_are_the_reference_ones():
    layers = crust().layers
    assert list(crust().nuclides) == [(row["z"], row["a"]) for row in ROWS]
    for name in ("p_max", "n_max"):
        assert layers[name].value == pytest.approx([row[name] for row in ROWS], rel=1e-6, abs=0)
    fermi = [row["fermi_energy_MeV"] for row in ROWS]
    assert np.array(layers["gamma_e"]) * ELECTRON_MASS == pytest.approx(fermi, abs=1e-5)


def test_the_manuals_comparison_with_bsk24():
    assert worst_kev("all") == pytest.approx(20, abs=0.5)
    assert worst_kev("none") == pytest.approx(251, abs=0.5)
    without = [",".join(set(oracle.NAMES) - {name}) for name in oracle.NAMES]
    assert [round(worst_kev(names)) for names in without] == [52, 221, 28, 27]


def test_the_sizes_in_the_table_of_limits():
    plain, corrected = crust(None), crust()
    assert set(plain.nuclides) ^ set(corrected.nuclides) == {Nuclide.parse("58Fe")}
    before = dict(zip(plain.layers["nuclide"], plain.layers["p_max"].value, strict=True))
    moves = {
        row["nuclide"]: row["p_max"].value / before[row["nuclide"]] - 1 for row in corrected.layers
    }
    large = [abs(moves.pop(name)) for name in ("62Ni", "66Ni", "80Ni")]
    assert (round(100 * min(large)), round(100 * max(large))) == (4, 6)
    assert 0.005 < max(map(abs, moves.values())) < 0.02

    def first_captures(corrections):
        found = [magcrust.threshold(n, 0, corrections=corrections) for n in corrected.nuclides]
        return np.array([[one.pressure.value, one.heat.value] for one in found]).T

    (pressure, heat), (new_pressure, new_heat) = first_captures(None), first_captures("all")
    assert 0.005 < np.abs(new_pressure / pressure - 1).max() < 0.008
    assert 0.001 < np.abs(new_heat - heat).max() < 0.003


@pytest.mark.parametrize("name", [*oracle.NAMES, "all"])
def test_each_term_gives_the_least_gibbs_energy(name):
    names = oracle.NAMES if name == "all" else (name,)
    table = magcrust.eos(crust(name), [0, 1e18, 1e22, 1e25, 1e28, 7e29])
    z, a = np.array(table["z"]), np.array(table["a"])
    n, mu = oracle.matter(electron_units(table["pressure"]), z, a, names)
    assert electron_units(table["n_e"]) == pytest.approx(n, rel=2e-5, abs=0)
    plain = magcrust.eos(crust(None), table["pressure"])
    assert (np.abs(table["n_e"] / plain["n_e"] - 1)[-3:] > 1e-6).all()
    found = named_plasma(MADELUNG_BCC, name).states(electron_units(table["pressure"]), 0, z, a)
    assert found.mu == pytest.approx(mu, rel=1e-9, abs=1e-12)
    assert table.meta["settings"]["corrections"] == list(names)
    assert {f"{one} correction" for one in names} < set(table.meta["sources"])
    assert any("1e22 dyn/cm2" in note for note in table.meta["notes"])


def test_the_terms_are_large_only_at_the_very_surface():
    plain, corrected = (
        magcrust.eos(crust(names), [0, 1e22])["rho"].value for names in (None, "all")
    )
    assert corrected / plain - 1 == pytest.approx([0.19, 0.002], rel=0.15)
    assert corrected[1] == pytest.approx(6e5, rel=0.05)


def test_the_default_is_the_papers_model():
    for none in ("none", "None", [], ""):
        layers = magcrust.outer_crust(100, corrections=none).layers
        assert (layers == magcrust.outer_crust(100).layers).all()
        assert "corrections" not in layers.meta["settings"]
    script = "import magcrust, sys; magcrust.outer_crust(0); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"magcrust.plasma.terms", "magcrust.plasma.corrected"} & set(loaded)


@pytest.mark.parametrize("names", ["size, Zero_Point", ["zero-point", "size"], "size+zero-point"])
def test_names_may_be_a_list_or_one_text(names):
    assert [one.name for one in named_plasma(-0.9, names).terms] == ["zero-point", "size"]


def test_the_thermodynamics_is_consistent():
    pressure = np.geomspace(1e17, 7e29, 40)
    low, middle, high = (magcrust.eos(crust(), pressure * k) for k in (0.999, 1, 1.001))

    def rise(name, unit):
        return (high[name] - low[name]).to_value(unit)

    n_b, in_cgs = middle["n_b"].to_value("1/cm3"), rise("pressure", "dyn/cm2")
    assert n_b * rise("mu_b", "erg") == pytest.approx(in_cgs, rel=2e-4)  # mu_b is 930 MeV + meV
    assert (n_b * rise("mu_b", "erg"))[15:] == pytest.approx(in_cgs[15:], rel=1e-6)
    speed = np.sqrt(in_cgs / rise("rho", "g/cm3"))
    assert middle["sound_speed"].to_value("cm/s") == pytest.approx(speed, rel=1e-6)
    index = in_cgs / pressure * n_b / rise("n_b", "1/cm3")
    assert np.array(middle["adiabatic_index"]) == pytest.approx(index, rel=1e-6)
    again = magcrust.eos(crust(), density=middle["rho"][::8])
    assert again["pressure"].value == pytest.approx(pressure[::8], rel=1e-8)


def test_the_chemical_potential_is_continuous_and_ends_at_the_neutrons_mass():
    table = magcrust.eos(crust(), points=2)
    boundary = np.flatnonzero(np.diff(table["pressure"].value) == 0)
    mu_b = table["mu_b"].to_value("MeV")
    assert len(boundary) == len(ROWS) - 1
    assert mu_b[boundary] == pytest.approx(mu_b[boundary + 1], rel=0, abs=1e-10)
    assert mu_b[-1] == pytest.approx(magcrust.constants.NEUTRON_MASS, rel=0, abs=1e-10)


def test_depths_follow_from_the_corrected_chemical_potential():
    layers, u = crust().layers, crust()._star.compactness
    z, a = np.array([26, 38]), np.array([56, 124])
    pressure = np.array([0, electron_units(layers["p_max"][-1])])
    masses = np.array([excess_of("56Fe"), excess_of("124Sr")])
    surface, drip = oracle.gibbs(pressure, z, a, masses) + magcrust.constants.ATOMIC_MASS_UNIT
    depth = 12e3 * (1 - u / (1 - (1 - u) * (surface / drip) ** 2))
    assert layers["depth"][-1].to_value("m") == pytest.approx(depth, rel=1e-8)
    assert crust(None).layers["depth"][-1].to_value("m") != pytest.approx(depth, rel=1e-6)


def test_drawn_masses_give_the_winners_of_a_brute_force_search():
    model, rng = crust()._setup.model, np.random.default_rng(3)
    masses = model.masses
    excess = masses.excess + rng.normal(0, [[0.3], [2.0]], (2, len(masses.z)))
    layers = find_layers(pickle.loads(pickle.dumps(model)), np.zeros(2), excess)
    z, a = masses.z[masses.chosen], masses.a[masses.chosen]
    near = (z >= 20) & (z <= 50) & (a >= 2 * z)
    for i, (top, bottom) in enumerate(layers.pressure):
        drawn = excess[layers.crust[i], masses.chosen]
        for pressure in (top + 1e-6 * (bottom - top), bottom - 1e-6 * (bottom - top)):
            found = oracle.winner(pressure, z[near], a[near], drawn[near])
            assert found == (layers.z[i], layers.a[i])
    past_drip = layers.pressure[-1, BOTTOM] * (1 + 1e-6)
    assert oracle.winner(past_drip, z, a, drawn) == (0, 1)


@pytest.mark.parametrize(("name", "above"), [("58Fe", "62Ni"), ("79Cu", "80Zn")])
def test_a_layer_is_found_however_thin(name, above):
    """The nuclide is given the mass that just ties at a boundary, and then 0.01 eV less or more."""
    boundary = electron_units(crust().layers["p_max"][crust().nuclides.index(above)])
    (z, a), (z0, a0) = Nuclide.parse(name), Nuclide.parse(above)
    gap = oracle.gibbs(boundary, z, a, 0.0) - oracle.gibbs(boundary, z0, a0, excess_of(above))
    for shift in (-1e-8, 1e-8):
        masses = magcrust.load_masses(mass_excess={name: float(-a * gap + shift)})
        found = magcrust.outer_crust(0, masses=masses, corrections="all")
        assert (name in found.nuclides) == (shift < 0)


def test_a_thin_layer_is_found_inside_another():
    """Two Gibbs energies of nearly equal Z/A can touch, and so cross twice."""
    plasma, z, a = crust()._setup.model.plasma, np.array([20, 40]), np.array([50, 96])
    pressure = np.geomspace(1e-7, 1, 4000)
    gap = np.diff(z / a * oracle.matter(pressure[:, None], z, a)[1])[:, 0]
    assert 0 < gap.argmin() < len(gap) - 1
    m = np.array([[0.0, -gap.min() - 1e-8]])
    ends = plasma.sequences(np.zeros(1), z, a, m, 17.0).ends
    assert ends["label"][:, 0].tolist() == [0, 1, 0]
    top, bottom = ends["pressure"][1]
    assert top < pressure[gap.argmin()] < bottom < 1.1 * top


def test_a_term_that_strengthens_the_lattice_is_a_madelung_constant(toy):
    toy(lambda ion: -0.05 * ion.coulomb)
    with_term = magcrust.outer_crust(0, corrections="toy")
    stronger = magcrust.outer_crust(0, madelung=MADELUNG_BCC - 0.05)
    assert with_term.nuclides == stronger.nuclides
    for make in (lambda one: one.layers, magcrust.eos, magcrust.heat_sources):
        found, expected = make(with_term), make(stronger)
        for name in expected.colnames:
            if expected[name].dtype.kind == "f":
                values = np.asarray(expected[name])
                assert np.asarray(found[name]) == pytest.approx(
                    values, rel=1e-7, abs=1e-11 * np.nanmax(values), nan_ok=True
                ), name
            else:
                assert list(found[name]) == list(expected[name])


def test_a_constant_for_one_nuclide_is_a_change_of_its_mass(toy, cli):
    """69Ni is no contender in the plain lattice."""
    masses = crust()._setup.model.masses
    assert masses.find(28, 69) not in contenders(masses).entry
    toy(lambda ion: -5 / ELECTRON_MASS * ((ion.z == 28) & (ion.a == 69)))
    found = magcrust.outer_crust(0, corrections="toy")
    shifted = magcrust.load_masses(mass_excess={"69Ni": excess_of("69Ni") - 5})
    expected = magcrust.outer_crust(0, masses=shifted)
    assert "69Ni" in found.nuclides
    assert found.layers["p_max"].value == pytest.approx(expected.layers["p_max"].value, rel=1e-9)
    assert "69Ni" in cli("crust -B 0 --corrections toy,size").out


def test_captures_open_where_they_gain_and_release_the_gibbs_energy():
    found = follow_layers(crust()._layers, None).reactions
    z, a, pressure, double = found.z, found.a, found.pressure, found.kind == 0
    parent, daughter, last = (
        (z - k) * oracle.matter(pressure, z - k, a - (k > 0) * found.neutrons)[1] for k in range(3)
    )
    surplus = parent - daughter - (found.gamma_beta - 1)
    assert set(found.kind) == {0, 1, 2}
    assert surplus[~found.at_once] == pytest.approx(0, abs=1e-8)
    assert (surplus[found.at_once] > 0).all()
    heat = found.q0 + ELECTRON_MASS * (parent - last - 2 * (found.gamma_beta - 1))
    assert found.heat[double] == pytest.approx(heat[double], abs=1e-8)


def test_a_thresholds_density_is_that_of_the_equation_of_state():
    found = magcrust.threshold("56Fe", 0, corrections="all")
    pressure = electron_units(found.pressure)
    n, _ = oracle.matter(pressure, 26, 56)
    mu_b = oracle.gibbs(pressure, 26, 56, excess_of("56Fe")) + magcrust.constants.ATOMIC_MASS_UNIT
    energy = (found.rho * c**2 + found.pressure) / found.n_b
    assert energy.to_value("MeV") == pytest.approx(mu_b, rel=1e-11)
    assert electron_units(found.n_b) == pytest.approx(n * 56 / 26, rel=1e-6)


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
@pytest.mark.parametrize(("isotope", "neutrons"), [(121, 1), (119, 3)])
def test_the_terms_decide_a_close_contest_between_reactions(tmp_path, isotope, neutrons):
    """By the masses, the plain capture comes 0.1 keV before one that emits neutrons."""
    excess = np.array([30.0, 55.0, 55.0001 - neutrons * NEUTRON_EXCESS])
    path = write_masses(tmp_path / "m.csv", [38, 37, 37], [122, 122, isotope], excess)
    emitted = {
        terms: magcrust.capture_chain("122Sr", 0, masses=path, corrections=terms)["neutrons"][0]
        for terms in ("none", "zero-point", "size")
    }
    # A lighter daughter has more zero-point energy, and less from its size.
    assert emitted == {"none": 0, "zero-point": 0, "size": neutrons}


def test_the_lightest_nuclei_and_any_lattice_are_solved():
    for name in ("1H", "4He", "12C"):
        plain, found = (magcrust.capture_chain(name, 0, corrections=x) for x in (None, "all"))
        assert list(found["product"]) == list(plain["product"])
        assert found["pressure"].value == pytest.approx(plain["pressure"].value, rel=0.03)
    for madelung in (0, -2):
        for name in oracle.NAMES:
            assert magcrust.outer_crust(0, madelung=madelung, corrections=name).nuclides[0] == (
                26,
                56,
            )


def test_an_ensemble_without_scatter_is_the_corrected_crust():
    found = magcrust.ensemble(0, samples=2, sigma_scale=0, corrections="all")
    assert found.layers["p_max_p50"].value == pytest.approx(crust().layers["p_max"].value, rel=1e-9)
    totals = magcrust.layer_heat(magcrust.heat_sources(crust()))
    assert found.layers["heat_p50"].value == pytest.approx(totals["heat"].value, rel=1e-9)


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
@pytest.mark.parametrize("format", ["compose", "lal", "nscool", "matins"])
def test_exports_are_corrected_and_say_so(tmp_path, format):
    export = magcrust.export_eos(crust(), tmp_path / "table", format, points=20)
    assert "exchange+screening+zero-point+size" in export.notes[0]
    assert f"{ROWS[-1]['p_max']:.4g} dyn/cm2" in export.notes[1]
    assert "1e22 dyn/cm2" in " ".join(export.notes)
    if format in ("lal", "nscool"):
        assert export.notes[0] in export.paths[0].read_text()


def test_a_plot_adds_points_of_the_corrected_plasma():
    table = eos_table(crust(), Sampling(points=30))
    curves = eos_curves(table)
    assert len(curves) > 5 * len(table)
    iron = curves.take(curves["nuclide"] == "56Fe")
    expected = magcrust.eos(crust(), iron["pressure"][:-1])["rho"].value
    assert iron["rho"][:-1] == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    "command", ["crust", "eos", "capture 56Fe", "heat", "ensemble --samples 2"]
)
def test_each_command_names_the_terms_and_refuses_a_field(cli, command):
    heading = " ".join(cli(f"{command} -B 0 --corrections size,exchange").out.split()[:30])
    assert "corrections exchange+size" in heading
    assert "zero field only, not 1e+12 G" in cli(f"{command} -B 1e12 --corrections all").err
    assert "add --field 0" in cli(f"{command} --corrections all").err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("crust --b-star-max 10", "zero field only"),
        ("heat --b-star-max 10", "zero field only"),
        ("capture 56Fe --b-star-max 10", "zero field only"),
        ("crust --buried-share 0.1", "with a buried field"),
        ("eos --buried-field 1e15G", "with a buried field"),
        ("heat -B 0 --temperature 0", "with a temperature"),
        ("capture 56Fe -B 0 --temperature 1e8", "with a temperature"),
        ("ensemble -B 0 --temperature 1e8", "with a temperature"),
        ("crust -B 0 --method analytic", "closed forms"),
    ],
)
def test_what_was_never_checked_is_refused(cli, line, cause):
    result = cli(f"{line} --corrections all")
    assert result.status != 0
    assert cause in result.err


def test_refusals_in_python():
    with pytest.raises(InputError, match="with decay"):
        magcrust.decay(crust())
    with pytest.raises(InputError, match="did you mean screening"):
        crust("screenin")
    with pytest.raises(InputError, match="both none and some"):
        crust("none,size")
    plasma = crust()._setup.model.plasma
    for written_for_the_plain_lattice in (
        lambda: plasma.couplings,
        lambda: plasma.states(1, 0, 26),
    ):
        with pytest.raises(InputError, match="only the plain lattice"):
            written_for_the_plain_lattice()
