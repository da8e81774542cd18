"""Derive the typical log ft values, level energies and spins from the shipped data.

It prints the table of docs/rates.md. With --write it also replaces nuclear/data/typical.json, which
the rule for unmeasured transitions reads. The cases are the nuclides with Z = 17 to 50 that are
unstable to β⁻ decay in AME2020. Tentative spins are taken as firm.
"""

import argparse
import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from magcrust.io.files import write_files
from magcrust.io.loading import load_masses
from magcrust.nuclear import schemes
from magcrust.nuclear.levels import Spin, ground_spin, shipped_levels
from magcrust.nuclear.selection import FASTEST, Order, order_of, shell_parity
from magcrust.nuclear.separation import beta_energy
from magcrust.nuclear.shipped import DATA
from magcrust.nuclear.transitions import shipped_transitions
from magcrust.nuclide import Nuclide

CHARGES = range(17, 51)
QUANTILES = np.linspace(0, 1, 21)
GAP = 3  # pairs of nucleons between a crust's unknown nuclide and its nearest known neighbour
LEVELS = [shipped_levels()]


def emitters() -> list[Nuclide]:
    """The cases."""
    masses = load_masses("ame2020")._data
    every = map(masses.nuclide, masses.chosen)
    return [each for each in every if each.z in CHARGES and beta_energy(masses, each) > 0]


def product(nuclide: Nuclide) -> Nuclide:
    """What β⁻ decay makes of a nuclide."""
    return Nuclide(nuclide.z + 1, nuclide.a)


def known_pairs() -> Iterator[tuple[Nuclide, Spin, Spin]]:
    """Each emitter whose own Jπ and whose product's are known, with those two."""
    for nuclide in emitters():
        own, other = ground_spin(LEVELS, nuclide), ground_spin(LEVELS, product(nuclide))
        if own and other:
            yield nuclide, own, other


def log_ft_values() -> Iterator[tuple[str, float]]:
    """Of the measured β⁻ decays between ground states; for the rare classes, between any levels.

    A decay that is too quick for its class has a wrong spin, and is left out.
    """
    for nuclide in emitters():
        for each in shipped_transitions().data.get(product(nuclide), ()):
            own, other = each.daughter.spin, each.parent.spin
            if is_ground := each.parent.energy == each.daughter.energy == 0:
                own, other = ground_spin(LEVELS, nuclide), ground_spin(LEVELS, product(nuclide))
            if own and other and not each.of_capture:
                order = order_of(own, other)
                if (is_ground or order >= Order.SECOND) and each.log_ft >= FASTEST.get(order, 0):
                    yield schemes.log_ft_group(own, other), each.log_ft


def level_energies() -> Iterator[tuple[str, float]]:
    """Of the first 2+, and of the lowest level that a capture reaches if no other rule gives it."""
    for nuclide in filter(schemes.is_even_even, emitters()):
        for energy, spin in shipped_levels().data.get(nuclide, ()):
            if spin == schemes.TWO_PLUS:
                yield schemes.two_plus_group(nuclide), energy
    for nuclide, own, start in known_pairs():
        if start.allows(own) or (schemes.is_even_even(nuclide) and start.allows(schemes.TWO_PLUS)):
            continue
        levels = shipped_levels().data.get(nuclide, ())
        if reached := [energy for energy, spin in levels if spin and start.allows(spin)]:
            yield schemes.allowed_group(nuclide, own, start), reached[0]


def cases() -> dict[str, list[float]]:
    """The known values of each quantity."""
    found = defaultdict(list)
    for name, value in [*log_ft_values(), *level_energies()]:
        found[name].append(value)
    return dict(sorted(found.items()))


def spin_counts() -> dict[str, dict[str, int]]:
    """How often each ground-state Jπ occurs, the commonest first."""
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for nuclide in emitters():
        if not schemes.is_even_even(nuclide) and (spin := ground_spin(LEVELS, nuclide)):
            found[schemes.spin_group(nuclide)][str(spin)] += 1
    return {name: dict(counts.most_common()) for name, counts in sorted(found.items())}


def neighbours_share() -> float:
    """How often an odd-A nuclide has the Jπ of a neighbour that is `GAP` pairs away or more."""
    odd = [each for each in emitters() if each.a % 2 and ground_spin(LEVELS, each)]
    right = [
        schemes.neighbours_spin(LEVELS, each, GAP) == ground_spin(LEVELS, each) for each in odd
    ]
    return round(float(np.mean(right)), 2)


def predictions() -> dict[str, list[bool]]:
    """For each way to guess: does it tell whether two known ground states are allowed?"""
    found = defaultdict(list)
    for nuclide, own, other in known_pairs():
        pair, kind = (nuclide, product(nuclide)), "odd A" if nuclide.a % 2 else "even A"
        guesses = {
            "always allowed": True,
            "shell parity": shell_parity(pair[0]) == shell_parity(pair[1]),
        }
        if nuclide.a % 2:
            one, two = (schemes.neighbours_spin(LEVELS, each, GAP) for each in pair)
            guesses["neighbours' spins"] = bool(one and two and one.allows(two))
        for name, guess in guesses.items():
            found[f"{kind}, {name}"].append(guess == (order_of(own, other) == Order.ALLOWED))
    return dict(sorted(found.items()))


def derived() -> dict[str, Any]:
    """The content of typical.json."""
    return {
        "about": "Written by scripts/typical_values.py from levels.txt and transitions.txt; MeV",
        "quantiles": {
            name: np.quantile(values, QUANTILES).round(2).tolist()
            for name, values in cases().items()
        },
        "spins": spin_counts(),
        "neighbour's spin is right": neighbours_share(),
    }


def manual_table() -> str:
    """The table of docs/rates.md."""
    rows = ["| quantity | cases | median | 16–84% |", "|---|--:|--:|--:|"]
    for name, values in cases().items():
        low, median, high = np.percentile(values, [16, 50, 84])
        rows.append(f"| {name} | {len(values)} | {median:.1f} | {low:.1f}–{high:.1f} |")
    return "\n".join(rows)


def main() -> None:
    """Print the values, and store them if asked to."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true", help="replace the shipped typical.json")
    if parser.parse_args().write:
        write_files({DATA / "typical.json": json.dumps(derived(), indent=1) + "\n"})
    print(manual_table(), end="\n\n")
    for name, counts in spin_counts().items():
        spin, count = next(iter(counts.items()))
        print(f"{name}: the commonest Jπ is {spin}, in {count} of {sum(counts.values())}")
    for name, right in predictions().items():
        print(f"{name}: right on whether it is allowed in {np.mean(right):.0%} of {len(right)}")


if __name__ == "__main__":
    main()
