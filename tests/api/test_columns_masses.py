"""Every column of a mass set and of the list of shipped tables, against the files' own text."""

from importlib.resources import files

import numpy as np
import second_way
from astropy import units as u
from column_checks import check_command, check_table

import magcrust

HEAVY = (  # noqa: SIM905
    "Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb "
    "Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh "
    "Fl Mc Lv Ts Og"
).split()


def test_masses(cli):
    keys = sorted({*second_way.masses("ame2016"), *second_way.masses("hfb24")})
    masses = [second_way.layer_mass(*key) for key in keys]
    symbols = second_way.SYMBOLS + HEAVY
    expected = {
        "nuclide": [f"{a}{symbols[z]}" for z, a in keys],
        "z": [z for z, _ in keys],
        "a": [a for _, a in keys],
        "mass_excess": [mass.excess for mass in masses] * u.MeV,
        "uncertainty": [mass.sigma for mass in masses] * u.MeV,
        "estimated": [mass.estimated for mass in masses],
        "source": [second_way.source(mass) for mass in masses],
    }
    check_table(magcrust.mass_table("ame2016+hfb24"), expected)
    check_command(cli, "masses --masses ame2016+hfb24", expected)


def rms_error(name):
    model, measured = second_way.masses(name), second_way.masses("ame2020")
    both = [key for key in model if key in measured and not measured[key].estimated]
    return np.sqrt(np.mean([(model[key].excess - measured[key].excess) ** 2 for key in both]))


def test_mass_sets(cli):
    table = magcrust.mass_sets()
    names = table["name"].tolist()
    shipped = {
        path.name.removesuffix(".txt")
        for path in files("magcrust.nuclear").joinpath("data").iterdir()
        if "mass excesses" in path.read_text("utf-8").partition("\n")[0]
    }
    assert sorted(names) == sorted(shipped)
    is_model = [not name.startswith("ame") for name in names]
    expected = {
        "name": names,
        "kind": np.where(is_model, "model", "evaluation"),
        "nuclides": [len(second_way.masses(name)) for name in names],
        "rms_error": np.where(is_model, [rms_error(name) for name in names], np.nan) * u.MeV,
        "reference": [second_way.data_lines(name)[1].removeprefix("# Credit: ") for name in names],
    }
    check_table(table, expected)
    check_command(cli, "masses", expected)
