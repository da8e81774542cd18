import importlib.util
import math
import pickle

import pytest
from support import ROOT

from magcrust import Nuclide
from magcrust.nuclear.guesses import typical
from magcrust.nuclear.halflives import HalfLife, half_life, shipped_half_lives
from magcrust.nuclear.levels import parse_spin, shipped_levels
from magcrust.nuclear.selection import Order, order_of
from magcrust.nuclear.shipped import DATA
from magcrust.nuclear.transitions import (
    ListedLevel,
    Strength,
    Transition,
    TransitionTable,
    levels_in,
    listed_level,
    listed_transitions,
    partition_function,
    shipped_transitions,
)


def measured(parent):
    return listed_transitions(Nuclide.parse(parent), shipped_transitions(), "measured")


def test_the_capture_follows_by_detailed_balance():
    transition = measured("56Cr")[0]
    assert transition.decay_ft == pytest.approx(10**4.63)
    assert transition.capture_ft == pytest.approx(10**4.63 / 3)


def test_isomers_decay_from_their_own_energy():
    isomer = [each[:6] for each in measured("62Ni") if each.daughter_level == 0.022]
    assert (pytest.approx(2.3364), 9, 0.022, 11, 6.125, "measured") in isomer


def test_measured_captures_keep_their_own_ft():
    """56Ni captures into the 1+ level of 56Co at 1720 keV, with log ft = 4.4."""
    [transition] = measured("56Ni")
    assert transition.daughter_level == pytest.approx(1.720, abs=1e-3)
    assert math.log10(transition.capture_ft) == pytest.approx(4.4)


@pytest.mark.parametrize(
    ("one", "other", "label"),
    [
        ("0+", "1+", "allowed"),  # 56Ti
        ("5/2+", "3/2+", "allowed"),  # 23Ne
        ("0-", "0+", "first forbidden"),  # 96Y
        ("7/2-", "5/2+", "first forbidden"),  # 141Ce
        ("2-", "0+", "first unique"),  # 88Rb
        ("2+", "0+", "second forbidden"),  # 36Cl
        ("3+", "0+", "higher"),  # 22Na
        ("4-", "0+", "higher"),  # 40K
        ("0+", "0+", "higher"),  # 66Ga, slowed by isospin
    ],
)
def test_the_classes_of_the_textbooks(one, other, label):
    one, other = parse_spin(one), parse_spin(other)
    assert order_of(one, other).label == order_of(other, one).label == label


@pytest.mark.parametrize(
    ("spin", "log_ft", "order"),
    [
        ("?", 5.8, Order.ALLOWED),
        ("?", 6.0, Order.UNCLASSED),
        ("1", 5.8, Order.ALLOWED),
        ("1", 6.0, Order.UNCLASSED),
        ("0+", 3.5, Order.ALLOWED),
        ("0+", 7.9, Order.UNCLASSED),
        ("1+", 7.9, Order.ALLOWED),
        ("1-", 5.2, Order.FIRST),
    ],
)
def test_the_log_ft_decides_the_class_only_where_the_spins_do_not(spin, log_ft, order):
    row = Strength(listed_level(0.0, "0+"), listed_level(0.5, spin), log_ft, of_capture=False)
    parent = Nuclide.parse("56Cr")
    [found] = listed_transitions(parent, TransitionTable("mine", "", (), {parent: (row,)}))
    assert (found.order, found.allowed) == (order, order == Order.ALLOWED)


@pytest.mark.parametrize("table", [shipped_levels, shipped_transitions, shipped_half_lives])
def test_a_shipped_table_travels_by_name(table):
    assert pickle.loads(pickle.dumps(table())) is table()


def test_half_lives_are_the_published_ones():
    cobalt, copper = (half_life(Nuclide.parse(name)) for name in ("60Co", "64Cu"))
    assert cobalt.seconds == pytest.approx(1925.28 * 86400, rel=1e-4)
    assert math.log(2) / copper.beta_rate == pytest.approx(12.701 * 3600 / 0.385, rel=1e-3)
    assert half_life(Nuclide.parse("56Fe")) is half_life(Nuclide.parse("78Co")) is None
    assert half_life(Nuclide.parse("48Ca")).beta_rate is None  # its decay is a double one


def test_a_level_in_both_pairs_counts_once():
    above = [Transition(0, 1, 0.1105, 3, 5, "user"), Transition(0, 1, 0.3, 5, 5, "user")]
    below = [Transition(0, 7, 0, 1, 5, "user"), Transition(0.1110, 3, 0, 1, 5, "user")]
    levels = levels_in(below, above)
    assert levels == [(0, 7), (0.1110, 3), (0.3, 5)]
    expected = [7, 7 + 3 * math.exp(-1.11) + 5 * math.exp(-3)]
    assert partition_function(levels, [0, 0.1]) == pytest.approx(expected)


def test_the_data_are_credited_and_their_notices_ship():
    assert "National Nuclear Data Center" in shipped_transitions().reference
    notices = (DATA / "NOTICES.txt").read_text(encoding="utf-8")
    for path in DATA.glob("*.txt"):
        assert path.name in notices or path.name == "NOTICES.txt"
    assert notices.count("Permission is hereby granted") == 2
    assert notices.count("Redistribution and use in source and binary forms") == 2


def load_script(name):
    spec = importlib.util.spec_from_file_location(name, ROOT / "scripts" / f"{name}.py")
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
    return script


def card(nuclide, kind, *, energy="", spin="", log_ft="", error="", flag=""):
    return f"{nuclide:>5}  {kind} {energy:<12}{spin:<20}{log_ft:<8}{error:<30}{flag}"


def data_set(title, parents, *branches, date="202001"):
    lines = [f" 62NI    {title:<65}{date}"]
    lines += [card("62CO", "P", energy=energy, spin="2+") for energy in parents]
    for energy, spin, *ft in branches:
        lines += [card("62NI", "L", energy=energy, spin=spin)] if energy else []
        lines.append(card("62NI", "B", **dict(zip(("log_ft", "error", "flag"), ft, strict=False))))
    return [*lines, ""]


def test_the_data_script_keeps_only_firm_values():
    script = load_script("ensdf_decays")
    plain = ("100", "2+", "5.0")
    lines = [
        *data_set(
            "62CO B- DECAY (1.5 M)",
            ["0.0"],
            ("", "", "4.0"),  # unplaced
            ("0.0", "0+", "8.4", "GT"),
            ("100", "(2+)", "5.1", "3"),
            ("200", "(1,2+)", "5.2", "AP"),
            ("300", "3", "5.3"),
            ("400+X", "2+", "5.4"),
            ("500", "2+", "5.5", "", "?"),
            ("600", "2+", "5.6", "SY"),
            ("700", "2+", "1.2"),
        ),
        *data_set("62CO B- DECAY", ["0"], *[plain] * 5, date="199001"),
        *data_set("62CO B- DECAY (14 M)", ["22"], plain),
        *data_set("62CO B- DECAY (2 S)", ["0+X"], plain),
        *data_set("62CO B- DECAY", ["30", "40"], plain),
        *data_set("62CO B- DECAY:MIXED", ["50"], plain),
        *data_set("62CO B-N DECAY", ["60"], plain),
        *data_set("62CO[+27] B- DECAY", ["70"], plain),
    ]
    ground, isomer = script.decays(lines)
    assert ground.branches == [
        (ListedLevel(0.1, 4, 1), "5.1"),
        (ListedLevel(0.2), "5.2"),
        (ListedLevel(0.3, 6), "5.3"),
    ]
    assert (isomer.nuclide, isomer.mode, isomer.level.energy) == ((27, 62), "B-", 0.022)


def test_the_half_life_script_keeps_only_measured_values():
    def line(a, value, unit, modes, isomer=0, kev=""):
        return f"{a:03} 027{isomer}{'':34}{kev:>12}{'':15}{value:>9}{unit:>2}{'':39}{modes}"

    lines = [
        "# a comment",
        line(60, "2.5", "m", "IS=1.0 1;B-=89.5 13;B+=10.5 13"),
        line(60, "~3", "ms", "IT~100;B- ?", isomer=1, kev="58.5"),
        line(60, "3", "s", "B-=100", isomer=2, kev="200#"),
        line(61, "11#", "ms", "B- ?"),
        line(62, ">300", "us", "B- ?"),
        line(63, "stbl", "", "IS=100"),
        line(64, "4", "ms", "B- ?;B-n=20 5"),
    ]
    assert load_script("nubase_half_lives").half_lives(lines) == {
        (27, 60): [HalfLife(0, 150, 0.895), HalfLife(0.0585, 0.003, None)],
        (27, 64): [HalfLife(0, 0.004, 1)],
    }


def test_the_typical_values_and_the_manuals_table_are_the_scripts():
    script = load_script("typical_values")
    assert typical() == script.derived()
    assert script.manual_table() in (ROOT / "docs" / "rates.md").read_text(encoding="utf-8")
    right = {name: sum(hits) / len(hits) for name, hits in script.predictions().items()}
    assert right["even A, shell parity"] > 0.7 > 0.3 > right["even A, always allowed"]
    assert right["odd A, neighbours' spins"] > 0.75 > right["odd A, shell parity"]
