"""Every keyword of every public function, and every flag of every command, changes a number.

The cases come from the signatures. So a new keyword fails here until it has a value in `OTHER`, or
is declared to be no physics; and one that is dropped on its way to the solver fails for good.
"""

# ruff: noqa: RUF024

import inspect
from functools import cache

import click
import numpy as np
import pytest
from astropy.table import Table

import magcrust
from magcrust.cli.commands import COMMANDS, load_command

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")

# These say where a result goes, how it looks, or who works it out.
NO_PHYSICS = {
    *("progress", "executor", "scheduler", "threads", "path", "output", "format", "table"),
    *("plot", "plot_title", "no_title", "plot_size", "dpi", "panel", "field_axis"),
    *("no_luminosities", "all_rows"),
}
NO_NUMBERS = {"plot", "write_table", "set_threads", "get_threads", "reproduce_paper", "paper"}
# These choose how a file is read, or add to one; the readers' tests hold them to their values.
OF_FILES = {"mass_unit", "mass_columns", "unit", "columns", "binding", "join"}

FILES = {
    "levels.csv": "nuclide,energy_MeV,jpi\n56Mn,0.9,1+\n78Co,0.9,1+\n",
    "strengths.csv": "parent,daughter,daughter_level_MeV,parent_j,daughter_j,log_ft\n"
    "56Fe,56Mn,0.3,0,1,7.5\n78Ni,78Co,0.3,0,1,7.5\n",
    "hot.csv": "time_yr,T_K\n0,2e8\n1e9,2e8\n",
    "hotter.csv": "time_yr,T_K\n0,3e8\n1e9,3e8\n",
    "field.csv": "time_yr,b_star\n0,30\n1e3,20\n1e4,1\n",
    "other-field.csv": "time_yr,b_star\n0,30\n1e3,10\n1e4,5\n",
}
WARM, NO_FIELD = {"temperature": "1e8"}, {"b_star": None}
B_STARS, FIELDS = (
    {"b_star_min": "10", "b_star_max": "20"},
    {"field_min": "1e15", "field_max": "2e15"},
)
ONE_RANGE = NO_FIELD | {"b_star_min": None, "b_star_max": None, "points": "2"}
KELVINS = {"temperature": None, "temperature_min": "1e8", "temperature_max": "3e8", "points": "2"}
# Each keyword's other value, and what must be given beside it, in both runs; None takes away.
OTHER = {
    "nuclide": ("62Ni", {}),
    "b_star": ("50", {}),
    "field": ("3e15", NO_FIELD | {"field": "2e15"}),
    "b_star_min": ("15", ONE_RANGE | B_STARS),
    "b_star_max": ("15", ONE_RANGE | B_STARS),
    "field_min": ("1.5e15", ONE_RANGE | FIELDS),
    "field_max": ("3e15", ONE_RANGE | FIELDS),
    "log": (True, ONE_RANGE | B_STARS | {"points": "3"}),
    "resolution": ("1", {"b_star_min": "0", "b_star_max": "19"}),
    "buried_share": ("0.3", {"buried_share": "0.5"}),
    "buried_field": ("3e15", {"buried_share": None, "buried_field": "5e15"}),
    "masses": ("ame2020+frdm2012", {}),
    "mass_excess": ("56Fe=-60.4MeV", {}),
    "compare_with": ("hfb31", {"compare_with": "hfb14"}),
    "margins": ("80Zn", {"margins": "79Cu"}),
    "candidates": ("3", {"candidates": "2"}),
    "method": ("analytic", {}),
    "madelung": ("ws", {}),
    "corrections": ("all", {"b_star": "0"}),
    "units": ("nuclear", {}),
    "mass": ("2", {}),
    "radius": ("10", {}),
    "transitions": ("allowed", {}),
    "levels": ("levels.csv", {}),
    "level": (("56Mn=0.9MeV", "78Co=0.9MeV"), {}),
    "temperature": ("3e8", WARM),
    "temperature_min": ("2e8", KELVINS),
    "temperature_max": ("2e8", KELVINS),
    "temperature_table": ("hotter.csv", {"temperature": None, "temperature_table": "hot.csv"}),
    "pairs": ("2", {"pairs": "1"}),
    "compression_time": ("10", WARM),
    "log_ft": ("7", WARM),
    "strengths": ("strengths.csv", WARM),
    "pressure": ("1e28", {"points": None}),
    "density": ("2e10", {"points": None}),
    "density_min": ("2e9", {"density": None, "density_min": "1e9", "density_max": "1e10"}),
    "density_max": ("2e10", {"density": None, "density_min": "1e9", "density_max": "1e10"}),
    "points": ("3", {}),
    "until": ("5e3", {}),
    "steps": ("12", {}),
    "support": ("0.5", {"buried_share": None, "b_star": "300"}),
    "tau": ("3e3", {}),
    "tau_ohm": ("3e3", {"tau": None, "tau_ohm": "1e4"}),
    "tau_hall": ("3e3", {"tau": None, "tau_hall": "1e4"}),
    "index": ("2", {"law": "power"}),
    "law": ("power", {}),
    "field_table": ("other-field.csv", {"tau": None, "field_table": "field.csv"}),
    "samples": ("3", {"samples": "2"}),
    "seed": ("5", {"samples": "2"}),
    "models": ("hfb31,ktuy05", {"samples": "2"}),
    "sigma_scale": ("3", {"samples": "2"}),
    "model_sigma": ("0.1", {"samples": "2"}),
    "percentiles": ("5,50", {"samples": "2"}),
    "kind": ("decay", {}),
    "q": (7.0, {}),
    "gamma_e": (9.0, {}),
    "kt": (0.2, {}),
    "z": (28, {}),
    "a": (70, {}),
}
# The smallest useful run of each function and command.
ONE_FIELD, RANGE = {"b_star": "30"}, {"b_star_min": "8", "b_star_max": "30"}
DECAY = ONE_FIELD | {"buried_share": "0.7", "tau": "1e4", "steps": "10"}
RATES = ONE_FIELD | WARM | {"nuclide": "56Fe", "density": "2e9"}
CHAIN = ONE_FIELD | {"nuclide": "56Fe"}
START = {
    **dict.fromkeys(("outer_crust", "crust", "heat", "heat_sources", "layer_heat"), ONE_FIELD),
    **dict.fromkeys(("crust_sweep", "heat_sweep"), ONE_FIELD),
    **dict.fromkeys(("capture", "capture_chain", "threshold"), CHAIN),
    **dict.fromkeys(("transitions", "weak_transitions"), {"nuclide": "56Fe"}),
    **dict.fromkeys(("eos", "export_eos"), ONE_FIELD | {"points": "20"}),
    **dict.fromkeys(("rates", "weak_rates"), RATES),
    **dict.fromkeys(("masses", "mass_table", "load_masses"), {"masses": "ame2016+hfb24"}),
    **dict.fromkeys(("electron_gas", "electron_energy_density"), {"gamma_e": 10.0, "b_star": 30}),
    "compare_masses": ONE_FIELD | {"compare_with": "hfb14"},
    "mass_margins": ONE_FIELD | {"margins": "79Cu"},
    "decay": DECAY,
    "scan": RANGE,
    "ensemble": ONE_FIELD | {"samples": "2"},
    "mass_sets": {},
    "weak_phase_space": {"kind": "capture", "q": 8.0, "gamma_e": 10.0, "kt": 0.1, "b_star": 30}
    | {"z": 26, "a": 56},
}
# Where a keyword needs something else in one function or command.
SPECIAL = {
    **{
        (name, "points"): ("3", KELVINS)
        for name in ("heat_sources", "heat_sweep", "capture_chain", "decay")
    },
    **{(name, "points"): ("3", ONE_RANGE | B_STARS) for name in ("heat", "crust", "capture")},
    **{(name, "points"): ("3", {"density": None}) for name in ("rates", "weak_rates")},
    **{("scan", name): ("10", {}) for name in ("b_star_min", "b_star_max")},
    **{
        ("scan", name): ("4.5e14", {"b_star_min": None, "b_star_max": None} | ends)
        for ends in [{"field_min": "3.5e14", "field_max": "2e15"}]
        for name in ends
    },
    ("scan", "mass_excess"): ("58Fe=-62.16MeV", {}),
    ("decay", "units"): ("nuclear", {"table": "reactions"}),
    ("decay", "percentiles"): ("5,50", {"samples": "2", "table": "totals"}),
    ("ensemble", "percentiles"): ("5,50", {"table": "totals"}),
    ("rates", "log_ft"): ("7", {"nuclide": "78Ni", "density": "3e11"}),
    ("weak_rates", "log_ft"): ("7", {"nuclide": "78Ni", "density": "3e11"}),
}
# These take one value only, and refuse any other.
ONLY_EXACT = {(name, "method") for name in ("eos", "decay", "rates", "ensemble")}


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)


def two_runs(name, keyword, more=None):
    """The settings without the keyword's other value, and with it."""
    value, beside = SPECIAL.get((name, keyword)) or OTHER[keyword]
    first = {k: v for k, v in (START[name] | (more or {}) | beside).items() if v is not None}
    return first, first | {keyword: value}


def differ(first, second, only=""):
    """Whether a number differs, in a column that both results have and that holds ``only``."""
    names = [name for name in first if name in second and only in name]
    assert names
    return any(
        first[name].shape != second[name].shape
        or not np.allclose(first[name], second[name], rtol=1e-9, atol=0, equal_nan=True)
        for name in names
    )


def numbers(result):
    """Every array of numbers in a result, by name."""
    if isinstance(result, magcrust.MassSet):
        result = magcrust.mass_table(result)
    if isinstance(result, magcrust.Export):
        return {"rows": np.loadtxt(result.paths[0])}
    if isinstance(result, Table):
        parts = {name: result[name] for name in result.colnames}
    elif isinstance(result, tuple | float | np.ndarray):
        parts = {"values": result}
    else:
        names = {name for name in dir(result) if name[0] != "_"}
        if isinstance(result, magcrust.Heating):  # the first is slow, and the other needs rates
            names -= {"source", "transitions"}
        members = {name: getattr(result, name) for name in names}
        tables = {name: x for name, x in members.items() if isinstance(x, Table)}
        if not tables:
            parts = members
        else:
            parts = {f"{n}.{c}": x for n, t in tables.items() for c, x in numbers(t).items()}
    arrays = {name: np.asarray(getattr(x, "unmasked", x)) for name, x in parts.items()}
    return {name: array for name, array in arrays.items() if array.dtype.kind in "fi"}


def takes(function, settings):
    return {k: v for k, v in settings.items() if k in inspect.signature(function).parameters}


def call(name, settings):
    """A public function's result, with the crust, the law or the table that it needs made first."""
    function, given = getattr(magcrust, name), dict(settings)
    parameters = inspect.signature(function).parameters
    if "percentiles" in given:
        given["percentiles"] = given["percentiles"].split(",")
    if "crust" in parameters:
        given["crust"] = magcrust.outer_crust(**takes(magcrust.outer_crust, given))
    if "sources" in parameters:
        given["sources"] = call("heat_sources", given)
    if "law" in parameters:
        law = magcrust.PowerLawDecay if "law" in given else magcrust.ExponentialDecay
        given["law"] = law(given["tau"])
    return function(**takes(function, given | {"path": "table.dat", "format": "lal"}))


@cache
def result_of(name, settings):
    return numbers(call(name, dict(settings)))


def keywords(name):
    """Those of a function, and those of the crust that it is given."""
    own = [*inspect.signature(getattr(magcrust, name)).parameters]
    if "crust" in own or "sources" in own:
        own += ["b_star", "masses", "madelung"]
    skipped = {"crust", "sources", *NO_PHYSICS, *OF_FILES}
    return [word for word in own if word not in skipped and (name, word) not in ONLY_EXACT]


FUNCTIONS = [n for n in magcrust.__all__ if n not in NO_NUMBERS and n.islower()]
KEYWORDS = [(name, keyword) for name in FUNCTIONS for keyword in keywords(name)]


@pytest.mark.parametrize(("name", "keyword"), KEYWORDS)
def test_a_keyword_changes_a_number(name, keyword):
    assert differ(*(result_of(name, tuple(run.items())) for run in two_runs(name, keyword)))


# The cold columns would hide a keyword that reaches them and not the rates. These can't reach them.
NOT_IN_THE_RATES = {"units", "method", "corrections", "transitions", "percentiles"}


@pytest.mark.parametrize(
    ("name", "keyword"),
    [
        (name, keyword)
        for name, keyword in KEYWORDS
        if (name, "temperature") in KEYWORDS and keyword not in NOT_IN_THE_RATES
    ],
)
def test_a_keyword_changes_a_number_that_comes_from_the_rates(name, keyword):
    runs = (result_of(name, tuple(run.items())) for run in two_runs(name, keyword, WARM))
    assert differ(*runs, only="_rate" if name == "weak_rates" else "net_")


FLAGS = [
    (name, option.name)
    for name in COMMANDS
    if name not in NO_NUMBERS
    for option in load_command(name).params
    if option.name not in NO_PHYSICS | OF_FILES and (name, option.name) not in ONLY_EXACT
    if (name, option.name) != ("scan", "units")  # only its plot has pressures
]
_printed = {}


def printed(cli, name, settings):
    """The numbers of a command's table, by column."""
    words = []
    for option in load_command(name).params:
        if (value := settings.get(option.name)) is None:
            continue
        if isinstance(option, click.Argument):
            words.append(value)
        elif value is True:
            words.append(option.opts[0])
        else:
            for each in value if isinstance(value, tuple) else [value]:
                words += [option.opts[0], each]
    if (key := (name, *words)) not in _printed:
        rows = cli(f"{name} --format json", *words).json["rows"]
        columns = {column: [row[column] for row in rows] for column in rows[0]} if rows else {}
        _printed[key] = {
            column: np.array(values, float)
            for column, values in columns.items()
            if not any(isinstance(value, str) for value in values)
        }
    return _printed[key]


@pytest.mark.parametrize(("name", "flag"), FLAGS)
def test_a_flag_changes_a_number(cli, name, flag):
    assert differ(*(printed(cli, name, run) for run in two_runs(name, flag)))


@pytest.mark.parametrize(("name", "flag"), sorted(ONLY_EXACT))
def test_a_method_that_would_change_nothing_is_refused(cli, name, flag):
    with pytest.raises(AssertionError, match="needs the exact method"):
        printed(cli, name, two_runs(name, flag)[1])
