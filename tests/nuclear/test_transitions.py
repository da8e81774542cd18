import importlib.util
import math

import pytest
from support import ROOT

from magcrust import Nuclide
from magcrust.nuclear.levels import manual_levels, shipped_levels
from magcrust.nuclear.shipped import DATA
from magcrust.nuclear.transitions import (
    ListedLevel,
    Strength,
    Transition,
    TransitionTable,
    daughter_of,
    ft_source,
    levels_in,
    pair_transitions,
    partition_function,
    shipped_transitions,
)


def found(parent, strengths=None, levels=None, log_ft=5.5):
    levels = [shipped_levels()] if levels is None else levels
    return pair_transitions(Nuclide.parse(parent), levels, strengths, log_ft)


def from_ground(parent, **options):
    return [each for each in found(parent, **options) if each.parent_level == 0]


def test_a_measured_allowed_capture_needs_no_assumption():
    assert found("23Na")[:3] == (
        Transition(0, 4, 0, 6, 5.27, "measured"),
        Transition(pytest.approx(0.4403), 6, 0, 6, 5.38, "measured"),
        Transition(pytest.approx(2.0769), 8, 0, 6, 5.82, "measured"),
    )
    assert ft_source(found("23Na")) == "measured"
    assert found("56V") == (Transition(0, 3, 0, 1, 3.86, "measured"),)


def test_the_capture_follows_by_detailed_balance():
    [transition] = from_ground("56Cr")
    assert transition.decay_ft == pytest.approx(10**4.63)
    assert transition.capture_ft == pytest.approx(10**4.63 / 3)


def test_an_assumed_capture_goes_to_the_lowest_allowed_level():
    assert from_ground("62Ni") == [Transition(0, 1, 0.5061, 3, 5.5, "assumed")]
    assert ft_source(found("62Ni")) == "measured+assumed"
    by_hand = [manual_levels({Nuclide.parse("62Co"): 0.7}), shipped_levels()]
    assert from_ground("62Ni", levels=by_hand) == [Transition(0, 1, 0.7, 3, 5.5, "assumed")]


def test_with_no_level_known_it_goes_to_the_ground_state():
    assert found("78Ni") == (Transition(0, 1, 0, 3, 5.5, "assumed"),)
    assert found("78Co") == (Transition(0, 3, 0, 1, 5.5, "assumed"),)
    assert found("79Co") == (Transition(0, 4, 0, 4, 5.5, "assumed"),)


def test_a_forbidden_capture_stays_beside_the_assumed_one():
    forbidden, assumed = from_ground("86Kr")
    assert forbidden == Transition(0, 1, 0, 3, 7.5, "measured", allowed=False)
    assert (assumed.source, assumed.daughter_level) == ("assumed", pytest.approx(2.446, abs=1e-3))


def test_an_assumption_never_replaces_a_measurement():
    assert [each.source for each in from_ground("86Kr", levels=[])] == ["measured"]


def test_isomers_decay_from_their_own_energy():
    isomer = [each for each in found("62Ni") if each.daughter_level == 0.022]
    assert Transition(pytest.approx(2.3364), 9, 0.022, 11, 6.125, "measured") in isomer


def test_measured_captures_keep_their_own_ft():
    """56Ni captures into the 1+ level of 56Co at 1720 keV, with log ft = 4.4."""
    [transition] = found("56Ni")
    assert transition.daughter_level == pytest.approx(1.720, abs=1e-3)
    assert math.log10(transition.capture_ft) == pytest.approx(4.4)


def test_the_users_strengths_replace_their_pair_and_no_other():
    own = Strength(ListedLevel(0.0, 0), ListedLevel(0.0, 4), 6.0, of_capture=True)
    table = TransitionTable("mine", "", (), {Nuclide.parse("56Cr"): (own,)})
    [mine], [next_pair] = found("56Cr", table), found("56V", table)
    assert (mine.source, mine.capture_ft) == ("user", pytest.approx(1e6))
    # The ground state between the two pairs has one spin in both: the user's.
    assert (next_pair.source, next_pair.parent_weight, mine.daughter_weight) == ("measured", 5, 5)


def test_every_shipped_pair_is_sound():
    assert len(shipped_transitions().data) > 1400
    for parent in shipped_transitions().data:
        own, following = found(parent), found(daughter_of(parent)) if parent.z > 1 else ()
        assert any(each.parent_level == 0 for each in own), parent
        for each in own:
            assert 1 < each.log_ft < 25, parent
            assert 0 <= min(each.parent_level, each.daughter_level) < 30, parent
            assert each.parent_weight % 2 == each.daughter_weight % 2 != parent.a % 2, parent
        grounds = {each.daughter_weight for each in own if each.daughter_level == 0}
        grounds |= {each.parent_weight for each in following if each.parent_level == 0}
        assert len(grounds) <= 1, parent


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
    spec = importlib.util.spec_from_file_location("decays", ROOT / "scripts" / "ensdf_decays.py")
    script = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(script)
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
