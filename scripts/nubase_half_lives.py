"""The measured half-lives in NUBASE2020, and the share of β⁻ decay in each."""

import re
from collections.abc import Iterable

from magcrust.nuclear.halflives import HalfLife
from magcrust.nuclide import Nuclide

# The columns of a line.
MASS_NUMBER, CHARGE, ISOMER, ENERGY = slice(0, 3), slice(4, 7), 7, slice(42, 54)
VALUE, UNIT, MODES = slice(69, 78), slice(78, 80), slice(119, None)

_YEAR = 365.2422 * 86400  # NUBASE's own
# States that live less than a microsecond set no useful bound on a weak decay.
_SECONDS = {"us": 1e-6, "ms": 1e-3, "s": 1, "m": 60, "h": 3600, "d": 86400} | {
    f"{prefix}y": _YEAR * 1000**power for power, prefix in enumerate(["", *"kMGTPEZY"])
}
_MEASURED = re.compile(r"~?([0-9]+\.?[0-9]*)")  # no limit, and no # of systematics
_BETA_SHARE = re.compile(r"B-[=~]([0-9.]+(e-?[0-9]+)?)(?![0-9.#])")


def half_lives(lines: Iterable[str]) -> dict[Nuclide, list[HalfLife]]:
    """Those of each nuclide's ground state, and of its isomers whose energies are measured."""
    found: dict[Nuclide, list[HalfLife]] = {}
    for line in (line for line in lines if line.strip() and not line.startswith("#")):
        nuclide, is_ground = Nuclide(int(line[CHARGE]), int(line[MASS_NUMBER])), line[ISOMER] == "0"
        value, unit = _MEASURED.fullmatch(line[VALUE].strip()), _SECONDS.get(line[UNIT].strip())
        energy = _MEASURED.fullmatch("0" if is_ground else line[ENERGY].strip())
        if nuclide.z and value and unit and energy and (is_ground or float(energy[1])):
            level = HalfLife(float(energy[1]) / 1000, float(value[1]) * unit, _beta_share(line))
            found.setdefault(nuclide, []).append(level)
    return found


def _beta_share(line: str) -> float | None:
    """The modes stand by falling share, so a first one with no figure is taken as the whole."""
    modes = [mode.strip() for mode in line[MODES].split(";") if not mode.startswith("IS")]
    for mode in modes:
        if share := _BETA_SHARE.match(mode):
            return float(share[1]) / 100
    return 1.0 if modes and re.fullmatch(r"B-=? ?\?", modes[0]) else None
