"""The rule for the transitions that no one has measured, and its random variants."""

import math
import pickle

import numpy as np
import pytest

import magcrust
from magcrust import Nuclide
from magcrust.api.setup import Setup
from magcrust.captures import laboratory
from magcrust.nuclear.halflives import half_life, shipped_half_lives
from magcrust.nuclear.levels import ground_spin, shipped_levels
from magcrust.nuclear.selection import Order
from magcrust.nuclear.separation import beta_energy, neutron_threshold
from magcrust.nuclear.transitions import daughter_of, ft_source, shipped_transitions
from magcrust.plasma.weak.coulomb import fermi_function

MEV = 0.51099895069


def rule_for(masses="ame2020+hfb24", **options):
    return Setup.checked(masses).with_transitions(**options).transitions_of


RULE = rule_for()


def captures(parent, rule=RULE):
    """From the ground state: the daughter's level, the class, the log ft and the origin."""
    found = (each for each in rule(Nuclide.parse(parent)) if each.parent_level == 0)
    return [
        (round(x.daughter_level, 3), x.order.label, round(x.log_ft, 1), x.origin) for x in found
    ]


def test_a_measured_allowed_capture_needs_no_assumption():
    assert captures("56Cr") == [(0, "allowed", 4.6, "measured")]
    assert ft_source(RULE(Nuclide.parse("56Cr"))) == "measured"


def test_known_levels_count_with_the_class_of_their_spins():
    assert captures("62Ni", rule_for(log_ft=5.5)) == [
        (0, "second forbidden", 12.2, "spins"),
        (0.506, "allowed", 5.5, "spins"),
    ]
    assert ft_source(RULE(Nuclide.parse("62Ni"))) == "measured+assumed"


def test_captures_reach_an_even_even_nuclides_excited_levels():
    assert captures("56V") == [(0, "allowed", 3.9, "measured"), (1.129, "allowed", 5, "spins")]
    assert captures("122Y") == [(0, "allowed", 5, "guess"), (0.59, "allowed", 5, "guess")]


def test_unknown_spins_go_by_shell_parity_or_by_the_neighbours():
    assert [each[:2] for each in captures("78Ni")] == [(0, "first unique"), (0.93, "allowed")]
    # The nearest known nuclides with N = 83 and with Z = 49 are 7/2- and 9/2+.
    rows = [RULE.pair(Nuclide.parse(name)).upper.ground for name in ("121Sr", "139In")]
    assert [(str(each.spin), each.guessed) for each in rows] == [("7/2-", True), ("9/2+", True)]


def test_a_guessed_level_above_the_neutron_threshold_is_left_out():
    """124Nb would have a 1+ level at 0.93 MeV, as 78Co has."""
    assert neutron_threshold(RULE.masses, Nuclide.parse("124Nb")) < 0.93
    assert [each[:2] for each in captures("124Mo")] == [(0, "first unique")]


def test_a_level_set_by_hand_takes_the_assumed_capture():
    by_hand = rule_for(level={"62Co": 0.7, "56V": 0.7}, log_ft=5.5)
    assert captures("62Ni", by_hand) == [(0.7, "allowed", 5.5, "guess")]
    assert captures("56Cr", by_hand) == captures("56Cr")
    assert captures("86Kr", rule_for(level={"86Br": 0})) == [
        (0, "first forbidden", 7.5, "measured")
    ]


def test_a_users_levels_replace_the_guesses(tmp_path):
    (path := tmp_path / "levels.csv").write_text("nuclide,E_keV,Jpi\n78Co,0,1-\n78Co,400,1+\n")
    assert captures("78Ni", rule_for(levels=path)) == [
        (0, "first forbidden", 6.2, "spins"),
        (0.4, "allowed", 5, "spins"),
    ]


@pytest.mark.filterwarnings("ignore:.*twice the known spin")
def test_the_users_strengths_replace_their_pair_and_no_other(tmp_path):
    (path := tmp_path / "ft.csv").write_text(
        "parent,parent_j,daughter,daughter_j,log_ft\n56Cr,0,56V,2,6\n"
    )
    rule = rule_for(strengths=path)
    [mine], following = rule(Nuclide.parse("56Cr")), rule(Nuclide.parse("56V"))[0]
    assert (mine.source, mine.capture_ft) == ("user", pytest.approx(1e6))
    # The ground state between the two pairs has one spin in both: the user's.
    assert (following.source, following.parent_weight, mine.daughter_weight) == ("measured", 5, 5)
    assert rule.drawn(1)(Nuclide.parse("56Cr")) == (mine,)


def test_82ge_does_not_wait_for_its_allowed_level():
    assert captures("82Ge") == [(0, "first unique", 6.9, "spins"), (2.979, "allowed", 5, "spins")]
    row = magcrust.capture_chain("82Ge", field=1e16, temperature=1e8)[0]
    assert 0.5 < row["net_heat"].value < 1
    assert row["pressure_half"] < 1.05 * row["pressure"]


def test_unique_branches_take_their_measured_share():
    """88Rb goes to the ground state in 76.5% of its decays, with log f1t = 9.25."""
    parent = Nuclide.parse("88Sr")
    rate = RULE.pair(parent).decay_rate(RULE(parent)[0])
    assert rate / half_life(daughter_of(parent)).beta_rate == pytest.approx(0.765, rel=0.1)


@pytest.mark.parametrize(("name", "surplus"), [("88Sr", 0.1), ("82Ge", 0.5), ("124Mo", 0.5)])
def test_the_mean_unique_shape_is_within_a_factor_two_near_the_threshold(name, surplus):
    parent = Nuclide.parse(name)
    q = 1 + (energy := RULE.pair(parent).energy) / MEV
    w = np.linspace(q, q + surplus / MEV, 200)
    true = np.average(w**2 - 1 + (w - q) ** 2, weights=w * np.sqrt(w**2 - 1) * (w - q) ** 2)
    assert 1.5 < true / laboratory.unique_shape(parent, energy) < 2.1


@pytest.mark.parametrize("energy", [0.05, 1.3, 17.0])
def test_the_laboratory_integral_is_the_quadratures(energy):
    p = np.linspace(0, math.sqrt((1 + energy / MEV) ** 2 - 1), 2001)[1::2]
    spectrum = fermi_function(p, 40) * p**2 * (1 + energy / MEV - np.hypot(1, p)) ** 2
    size = 100 ** ((2 * math.sqrt(1 - (40 / 137.036) ** 2) - 2) / 3)
    expected, parent = size * spectrum.sum() * (p[1] - p[0]), Nuclide(40, 100)
    assert laboratory.decay_integral(parent, energy) == pytest.approx(expected, rel=0.005, abs=0)
    assert laboratory.decay_energy(parent, expected) == pytest.approx(energy, rel=0.005)


@pytest.mark.parametrize("name", ["55Fe", "56Ni", "37Ar", "68Ga", "22Mg"])
def test_measured_captures_give_their_half_lives(name):
    parent = Nuclide.parse(name)
    own = [each for each in RULE(parent) if each.parent_level == 0]
    rate = sum(map(RULE.pair(parent).capture_rate, own))
    assert rate == pytest.approx(half_life(parent).rate, rel=0.3, abs=0)


def test_the_mass_differences_are_the_tables():
    """AME2016 prints these two as well as the masses."""
    data, gallium = rule_for("ame2016").masses, Nuclide(31, 82)
    assert beta_energy(data, gallium) == pytest.approx(12.484, abs=0.002)
    assert neutron_threshold(data, gallium) == pytest.approx(3.374, abs=0.005)
    assert math.isnan(beta_energy(data, Nuclide(31, 120)))
    assert neutron_threshold(data, Nuclide(31, 400)) == math.inf


def selection_rule(one, other):
    """The class of two (2J + 1, parity), written out."""
    change, flips = abs(one[0] - other[0]) // 2, one[1] != other[1]
    if one[0] == other[0] == 1 and not flips:
        return Order.HIGHER
    table = {(0, False): 0, (1, False): 0, (0, True): 1, (1, True): 1, (2, True): 2, (2, False): 3}
    return table.get((change, flips), Order.HIGHER)


def check_spins(nuclide, energy, weight, parity, origin):
    known = [
        (each.spin.twice_j + 1, each.spin.parity)
        for each in shipped_levels().data.get(nuclide, ())
        if each.energy == energy
    ]
    if energy == 0 and (spin := ground_spin([shipped_levels()], nuclide)):
        assert (weight, parity) == (spin.twice_j + 1, spin.parity), nuclide
    elif energy and origin == "spins":
        assert (weight, parity) in known, nuclide


def check_pair(rule, parent):
    daughter, pair, found = daughter_of(parent), rule.pair(parent), rule(parent)
    assert any(each.parent_level == 0 for each in found), parent
    tops = [max(neutron_threshold(rule.masses, one), 1e-9) for one in (parent, daughter)]
    assumed = [each for each in found if each.source == "assumed"]
    for each in found:
        assert 2 <= each.log_ft <= 25, parent
        assert 0 <= each.parent_level < tops[0] and 0 <= each.daughter_level < tops[1], parent
        assert each.parent_weight % 2 == each.daughter_weight % 2 != parent.a % 2, parent
    for each in assumed:
        upper, lower = (each[1], each.parent_parity), (each[3], each.daughter_parity)
        assert [other[:4] for other in found].count(each[:4]) == 1, parent
        assert each.order == selection_rule(upper, lower), parent
        check_spins(parent, each.parent_level, *upper, each.origin)
        check_spins(daughter, each.daughter_level, *lower, each.origin)
    for life in shipped_half_lives().data.get(daughter, ()):
        own = [each for each in assumed if abs(each.daughter_level - life.level) < 1e-4]
        assert sum(map(pair.decay_rate, own)) <= 1.001 * (life.beta_rate or life.rate), parent
    if life := half_life(parent):
        own = [each for each in assumed if each.parent_level == 0]
        assert sum(map(pair.capture_rate, own)) <= 1.001 * life.rate, parent
    if pair.energy > 1:
        assert pair.ground_rate(found) > 0, parent
    grounds = {each.daughter_weight for each in found if each.daughter_level == 0}
    grounds |= {each.parent_weight for each in rule(daughter) if each.parent_level == 0}
    assert len(grounds) == 1, parent


def parents(rule, charges):
    every = map(rule.masses.nuclide, rule.masses.chosen)
    return [one for one in every if one.z in charges and not math.isnan(rule.pair(one).energy)]


@pytest.mark.parametrize(
    ("masses", "seed", "charges"),
    [
        ("ame2020+hfb24", None, range(3, 101)),
        ("ktuy05", None, range(20, 51)),
        ("ame2016+frdm2012", 1, range(20, 51)),
        ("ame2020+hfb24", 2, range(20, 51)),
    ],
)
def test_nothing_assumed_contradicts_a_spin_a_half_life_or_a_threshold(masses, seed, charges):
    rule = rule_for(masses) if seed is None else rule_for(masses).drawn(seed)
    checked = parents(rule, charges)
    assert len(checked) > 1500
    for parent in checked:
        check_pair(rule, parent)


def test_a_draw_keeps_what_is_measured_and_varies_the_rest():
    def measured(rule, parent):
        return [each for each in rule(parent) if each.source == "measured"]

    draws = [RULE.drawn(seed) for seed in range(300)]
    for parent in map(Nuclide.parse, ("56Fe", "82Ge", "82Ga", "88Sr")):
        assert parent in shipped_transitions().data
        assert all(measured(one, parent) == measured(RULE, parent) for one in draws[:20])
    assert draws[0].unknowns(Nuclide.parse("56Cr")) == {}
    assert set(draws[0].unknowns(Nuclide.parse("82Ge"))) == {"log_ft"}
    drawn = [one.unknowns(Nuclide.parse("78Ni")) for one in draws]
    shares = np.bincount([int(one["class"]) for one in drawn]) / len(drawn)
    # Of 71 known odd-odd nuclides of negative shell parity, 9 are 1+, 12 are 0- or 1-, 29 are 2-.
    assert shares[:3] == pytest.approx(np.array([9, 12, 29]) / 71, abs=0.07)
    assert np.std([one["level"] for one in drawn if "level" in one]) > 0.4


def test_a_draw_depends_on_the_seed_and_the_nuclide_alone():
    names = [Nuclide.parse(name) for name in ("78Ni", "78Co", "121Y", "122Zr")]
    forward = [RULE.drawn((7, 1))(name) for name in names]
    other = pickle.loads(pickle.dumps(RULE.drawn((np.int64(7), 1))))
    assert [other(name) for name in reversed(names)] == forward[::-1]
    assert all(RULE.drawn((7, 2))(name) != own for name, own in zip(names, forward, strict=True))


def test_log_ft_shifts_the_drawn_allowed_transitions():
    parent = Nuclide.parse("122Y")
    for seed in range(5):
        usual, slow = RULE.drawn(seed)(parent), rule_for(log_ft=6).drawn(seed)(parent)
        shifts = [two.log_ft - one.log_ft for one, two in zip(usual, slow, strict=True)]
        assert shifts == pytest.approx([float(one.allowed) for one in usual], abs=2e-3)


def test_a_drawn_cold_chain_has_a_level_where_none_is_known():
    drawn = [RULE.drawn(seed) for seed in range(20)]
    assert {one.allowed_level(Nuclide.parse("62Ni")) for one in drawn} == {(0.5061, "ensdf")}
    assert len({one.allowed_level(Nuclide.parse("78Ni")) for one in drawn}) > 10


def test_the_assumed_captures_are_put_into_words():
    assert RULE.describe(Nuclide.parse("56Cr")) == ""
    assert RULE.describe(Nuclide.parse("82Ge")) == (
        "82Ge to 82Ga: first unique to the ground state (log ft 6.9 for the allowed shape, from "
        "the spins), allowed to 2.98 MeV (log ft 5.0, from the spins)"
    )
