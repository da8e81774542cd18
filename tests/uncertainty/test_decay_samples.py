"""`decay` with samples: its executors, its options, and what it says."""

import json
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from fits import COLUMN, PAGE, assert_fits
from support import table_columns, write_masses

import magcrust
from magcrust.api.decay.headline import headline
from magcrust.star.no_heat import NO_HEAT

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")
TABLES = ("history", "totals", "samples", "influence")
BURIED = "decay -B 1e15G --buried-field 5e15G --tau 10kyr --steps 20 --threads 1"
QUICK = "decay --b-star 2000 --steps 10 --threads 1"
ENSEMBLE = "ensemble --b-star 100 --table totals"


def run(**options):
    crust = magcrust.outer_crust(field=1e15, buried_share=0.3)
    options = {"samples": 3, "seed": 5, "models": "hfb24,dz31", "temperature": 1e8} | options
    return magcrust.decay(crust, magcrust.HallOhmicDecay(1e6, 1e4), steps=10, **options)


def printed(found):
    return [repr(getattr(found, name).as_array().tolist()) for name in TABLES]


@pytest.fixture(scope="module")
def alone():
    magcrust.set_threads(1)
    return run()


def test_a_seed_gives_the_same_on_any_executor(alone):
    magcrust.set_threads(2)
    calls = []
    assert printed(run(progress=lambda *counts: calls.append(counts))) == printed(alone)
    assert calls == [(1, 3), (2, 3), (3, 3)]
    with ThreadPoolExecutor(2) as threads:
        assert printed(run(executor=threads)) == printed(alone)
    with ProcessPoolExecutor(1, get_context("spawn")) as processes:
        assert printed(run(executor=processes)) == printed(alone)


def test_a_seed_gives_the_same_on_dask(alone):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp://"}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, processes=False, **options) as cluster:
        assert printed(run(scheduler=cluster.scheduler_address)) == printed(alone)


def test_fewer_samples_are_the_first_of_more(alone):
    magcrust.set_threads(1)
    with pytest.warns(magcrust.DataWarning, match="reach only the first 1 of the 2 models"):
        [first] = run(samples=1).samples["net_energy"]
    assert first == alone.samples["net_energy"][0] != run(samples=1, seed=6).samples["net_energy"]


def test_the_transitions_are_drawn_even_if_the_masses_are_not():
    magcrust.set_threads(1)
    found = run(models=None, sigma_scale=0).samples
    assert (len(set(found["energy"])), len(set(found["net_energy"]))) == (1, 3)


def test_models_alone_are_each_run_as_they_are(cli):
    result = cli(BURIED, "--models", "hfb31,ktuy05", "--table", "samples", "--format", "json")
    assert "each model is run once, as it is" in result.err
    for row in result.json["rows"]:
        single = cli(BURIED, "--masses", f"ame2016+{row['model']}", "--format", "json").json
        assert row["energy"] == pytest.approx(single["rows"][-1]["energy"], rel=0.03)
        assert row["buried_share"] == single["meta"]["settings"]["buried_share"]


@pytest.mark.parametrize(
    "law",
    [
        "--law power --tau 1e3 --support 0.5",
        "--field-table b.csv",
        "--buried-share 0.3 --tau 1e4 --temperature-table t.csv",
    ],
)
def test_the_law_reaches_the_samples(cli, tmp_path, law):
    (tmp_path / "b.csv").write_text("time_yr,b_star,T_K\n5,2000,2e8\n100,1999,1e8\n900,1998,5e7\n")
    (tmp_path / "t.csv").write_text(
        "time_yr,mass_above_g,T_K\n0,1e25,1e8\n0,1e30,4e8\n5e4,1e25,5e7\n5e4,1e30,2e8\n"
    )
    line = f"decay --b-star 2000 --steps 100 --threads 2 {law} --format json"
    last = cli(line, "--models", "hfb24,hfb24").json["rows"][-1]
    for name in {"energy", "net_energy"} & set(last):
        assert last[f"{name}_p50"] == pytest.approx(last[name], rel=0.03)
    assert ("net_energy_p50" in last) == ("table" in law)


def test_failed_samples_keep_their_rows(cli):
    """This field is just within the limit on the share, which WS4's lower drip pressure breaks."""
    line = "decay --buried-field 1.35e16G --steps 10 --threads 1 --models hfb24,ws4rbf --samples 3"
    result = cli(f"{line} --sigma-scale 0.01 --table samples --format json")
    [failed] = (row for row in result.json["rows"] if row["energy"] is None)
    assert (failed["sample"], failed["model"]) == (1, "ws4rbf")
    assert "above the limit of 0.9" in failed["note"]
    assert result.json["meta"]["settings"]["failed_samples"] == 1
    assert "warning: 1 of 3 samples failed" in result.err
    assert "of 2 samples; 1 more failed" in result.err


def test_the_screen_leads_with_the_interval(cli):
    result = cli(QUICK, "--samples", "3", "--percentiles", "5,95", "--plot", "bands.png")
    assert result.out.startswith("By 5e+06 yr, the median (5-95%) of 3 samples:\n  energy of cold")
    assert "Where the spread comes from" in result.out
    assert max(map(len, result.out.splitlines())) <= 80
    assert "leaves out the choice of mass model" in result.err
    assert result.err.count("the literature's estimate") == 1
    assert "hangs on one reaction" not in result.err
    assert "leaves out" not in cli(QUICK, "--samples", "2", "--models", "hfb24,hfb31").err


def test_columns_may_be_of_the_percentiles_asked_for(cli):
    result = cli(f"{QUICK} --samples 2 --percentiles 5 --columns time,energy_p5 --format json")
    assert list(result.json["rows"][0]) == ["time", "energy_p5"]
    assert "the median (16-84%) of 2 samples" in result.err


def test_the_headline_has_two_digits():
    values = np.linspace(-1, 3, 101)
    finals = {"energy": 1.234e44 * (values + 1), "net_energy": 1e43 * values}
    finals |= {"net_heat_share": 1e-3 * values, "emitted_share": 0.5 + values / 10}
    assert headline(finals, np.array([16, 50, 84]), 103, 5e4)[:6] == [
        "by 5e+04 yr, the median (16-84%) of 101 samples; 2 more failed",
        "net energy: 1.0e+43 erg (-3.6e+42 to 2.4e+43)",
        "samples that cool: 25% (25 of 101)",
        "energy of cold captures: 2.5e+44 erg (7.9e+43 to 4.1e+44)",
        "net energy over the magnetic energy lost: 0.0010 (-0.00036 to 0.0024)",
        "baryons past neutron emission: 60% (46 to 74)",
    ]


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("--seed 3", "--seed is for an error bar"),
        ("--table influence", "add --samples"),
        ("--samples 2 --table rates", "is of a single run"),
        ("--samples 2 --format source -o heat", "a heat source is one run's"),
        ("--samples 2 --percentiles 101", "between 0 and 100"),
        ("--samples 2 --columns energy_p17", "energy_p16"),
        ("--samples 2 --temperature-min 1e8 --temperature-max 2e8", "for one temperature"),
        ("--samples 0", "the number of samples"),
    ],
)
def test_what_makes_no_sense_is_refused(cli, words, reason):
    result = cli(f"{QUICK} {words}")
    assert (result.status, result.out) == (2, "")
    assert reason in result.err
    assert "2 of 2" not in result.err


def test_the_plot_shows_the_tables_percentiles(alone, tmp_path):
    history = alone.history
    for shown, size in ((alone, PAGE), (history, COLUMN)):
        figure = magcrust.plot(shown, size=size)
        for axes, name in zip(figure.axes, ("net_power", "net_energy"), strict=True):
            median, central, _ = (line.get_ydata() for line in axes.lines)
            rows = history[-len(median) :]
            assert median.tolist() == rows[f"{name}_p50"].value.tolist()
            assert central.tolist() == rows[name].value.tolist()
            edges = set(axes.collections[0].get_paths()[0].vertices[:, 1])
            assert edges == {*rows[f"{name}_p16"].value, *rows[f"{name}_p84"].value}
        assert_fits(figure)
    for name in TABLES:
        for suffix in ("tex", "json", "ecsv"):
            magcrust.write_table(getattr(alone, name), tmp_path / f"{name}.{suffix}")
    assert json.loads((tmp_path / "samples.json").read_text())["meta"]["settings"]["seed"] == 5
    assert "samples that cool" in alone._repr_html_()
    assert magcrust.FieldHistory.read(history).b_star == pytest.approx(history["b_star"].value)


def test_a_single_run_names_the_reaction_that_it_hangs_on(cli):
    line = "decay -B 1e15G --buried-share 0.2 --steps 20 --temperature 1e8 --table reactions"
    result = cli(line, "--format", "json")
    most = max(result.json["rows"], key=lambda row: abs(row["net_energy"]))
    [note] = (note for note in result.json["meta"]["notes"] if "hangs on" in note)
    assert f"{most['parent']} -> {most['product']} gives {most['net_energy']:.2g} erg" in note
    assert f"from {most['mass_source']}, and it has these assumed captures: 122Zr to 122Y" in note
    assert "--samples" in note
    assert note in result.err
    assert "hangs on" not in cli(QUICK).err


def test_an_ensemble_with_a_temperature():
    """With nothing drawn it is `heat_sources`. Draws leave the cold columns as they are."""
    magcrust.set_threads(1)
    rates = {"temperature": 2e8, "compression_time": 100, "log_ft": 6}
    found = magcrust.ensemble(100, models="hfb24", **rates)
    crust = magcrust.outer_crust(100)
    single = magcrust.heat_sources(crust, **rates)
    expected = {(row["parent"], row["product"]): row["net_heat"].value for row in single[::-1]}
    nets = {(row["parent"], row["product"]): row["net_heat_p16"].value for row in found.captures}
    assert nets == pytest.approx(expected)
    chains = np.array([layer["net_heat"] for layer in single.meta["layers"]])
    assert found.layers["net_heat_p84"].value == pytest.approx(chains)
    spans = np.diff(crust.layers["p_max"].value, prepend=0)
    mean = np.average(chains / crust.layers["a"], weights=spans)
    assert found.totals["net_heat_per_nucleon"].value == pytest.approx([mean] * 3)

    warm, cold = (magcrust.ensemble(100, samples=3, **options) for options in (rates, {}))
    for name in ("layers", "captures"):
        table = getattr(cold, name)
        assert getattr(warm, name)[table.colnames].as_array().tolist() == table.as_array().tolist()
    fixed = magcrust.ensemble(100, samples=3, sigma_scale=0, **rates).captures
    assert (fixed["heat_p16"] == fixed["heat_p84"]).all()
    assert (fixed["net_heat_p16"] < fixed["net_heat_p84"]).sum() > 10


def test_the_ensemble_command_shows_each_reactions_net_heat(cli):
    result = cli("ensemble --b-star 100 --samples 2 --temperature 1e8 --threads 1")
    assert result.out.count("net_heat ") + result.out.count("net_heat\n") == 6
    assert "needs a temperature" in cli("ensemble --b-star 100 --log-ft 6").err


def test_one_drawn_sample_a_model_is_not_put_down_to_the_models():
    magcrust.set_threads(1)
    [row] = run(samples=2, temperature=None).influence
    assert (row["input"], row["spread_share"]) == ("the rest", 1) and "under two" in row["note"]
    undrawn = run(samples=None, seed=None, temperature=None).influence[0]
    assert (undrawn["input"], undrawn["spread_share"]) == ("model", 1)


@pytest.mark.parametrize("option", ["--seed 3", "--sigma-scale 2", "--model-sigma 1"])
def test_an_option_of_the_draws_is_not_ignored_in_silence(cli, option):
    for command in (QUICK, "ensemble --b-star 10"):
        assert (
            f"{option.split()[0]} changes nothing" in cli(f"{command} --models dz31 {option}").err
        )


def test_a_title_shows_only_what_all_the_samples_share(cli, alone):
    title = " ".join(cli(f"{BURIED} --samples 1 --table totals").out.split())
    assert "buried field at drip 5e+15 G" in title and "buried share 0" not in title
    assert "buried share 0.3" in alone._repr_html_() and "field at drip" not in alone._repr_html_()


def test_two_sets_with_one_model_are_told_apart():
    magcrust.set_threads(1)
    sets = ["ame2016+hfb24", "ame2020+hfb24"]
    assert list(run(models=sets, samples=2, temperature=None).samples["model"]) == sets


def test_samples_that_all_release_nothing_say_why(cli):
    assert NO_HEAT in cli("decay --b-star 0 --steps 10 --threads 1 --samples 2").err


def test_the_flags_for_a_mass_file_reach_one_among_the_models(cli, tmp_path):
    z, a, excess = table_columns("dz31")
    rows = (f"{1e3 * value:.6f} {j} {i}\n" for i, j, value in zip(z, a, excess, strict=True))
    (tmp_path / "mine.txt").write_text("".join(rows))
    how = "--mass-columns mass_excess,A,Z --mass-unit keV"
    for command, column in ((f"{QUICK} --table samples", "energy"), (ENSEMBLE, "drip_rho")):
        mine, shipped = (
            [row[column] for row in cli(f"{command} --format json --models {models}").json["rows"]]
            for models in (f"hfb31,mine.txt {how}", "hfb31,dz31")
        )
        assert mine == pytest.approx(shipped, rel=1e-6)
    write_masses(tmp_path / "own.csv", z, a, excess)
    both = cli(f"{QUICK} --masses own.csv+hfb24 --models own.csv --binding atomic")
    assert "the files of --models are read without --binding" in " ".join(both.err.split())


def test_a_file_may_join_all_the_shipped_models(cli, tmp_path):
    write_masses(tmp_path / "mine.csv", *table_columns("dz31"))
    shipped, more = (
        cli(f"{QUICK} --models {models} --table samples --format json").json["rows"]
        for models in ("all", "all,mine.csv")
    )
    assert more[:-1] == shipped and "mine" in more[-1]["model"]
