"""The blind test of the drawn nuclear structure: hide what is known of a chain, and draw."""

from dataclasses import replace
from functools import cache

import numpy as np

from magcrust import Nuclide
from magcrust.api.setup import Setup
from magcrust.captures.chain import DOUBLE, follow
from magcrust.captures.network.compression import Compression, compress
from magcrust.captures.network.isobars import chain_networks
from magcrust.nuclear.halflives import half_life
from magcrust.nuclear.levels import ground_spin, shipped_levels
from magcrust.nuclear.schemes import Known

SETUP = Setup.checked("ame2020+hfb24").with_transitions()
YEARS, TOLERANCE = 1e4, 2e-3


def first_reaction(parent):
    return follow(SETUP.model, None, *parent, 0.0, first_only=True)


@cache
def informed_parents():
    """The double captures whose odd-odd nuclide has a known spin, three levels and a half-life."""
    found = []
    for middle, levels in shipped_levels().data.items():
        if middle.z % 2 and middle.n % 2 and 17 <= middle.z <= 49 and len(levels) >= 3:
            life, parent = half_life(middle), Nuclide(middle.z + 1, middle.a)
            is_known = life and life.beta_share == 1 and ground_spin([shipped_levels()], middle)
            if is_known and first_reaction(parent).reactions.kind.tolist() == [DOUBLE]:
                found.append(parent)
    return found


def blinded(rule):
    """The rule with no level, transition or half-life at all."""
    _, _, measured, half_lives = rule.known
    nothing = Known((), None, replace(measured, data={}), replace(half_lives, data={}))
    return replace(rule, known=nothing)


def net_heats(parent, rules, kelvins):
    """Of the parent's first reaction at zero field, in MeV, by [temperature, rule]."""
    chains = first_reaction(parent)
    networks = [chain_networks(SETUP.model, chains, rule)[0] for rule in rules]

    def net_heat(network, kelvin):
        how = Compression(kelvin, YEARS, TOLERANCE)
        return compress(network, chains.reactions.pressure, 0.0, 0.0, how).run.net_heat[0, -1, 0]

    return np.array([[net_heat(network, kelvin) for network in networks] for kelvin in kelvins])


def blind_test(seed, draws, kelvins):
    """By [temperature, chain]: the informed net heat, the blind typical one, and the draws."""
    blind = blinded(SETUP.transitions_of)
    rules = [SETUP.transitions_of, blind, *(blind.drawn((seed, i)) for i in range(draws))]
    found = [net_heats(parent, rules, kelvins) for parent in informed_parents()]
    informed, typical, *drawn = np.transpose(found, (2, 1, 0))
    return informed, typical, np.array(drawn)
