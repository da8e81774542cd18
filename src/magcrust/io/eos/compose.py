"""A cold, β-equilibrated CompOSE table: a folder of files."""

from pathlib import Path

import numpy as np

from magcrust.constants import CGS_DENSITY, CGS_PRESSURE, NEUTRON_MASS, PROTON_MASS
from magcrust.io.eos.grid import CrustRows
from magcrust.io.eos.shared import as_text

_PHASE, _ELECTRON, _NUCLEI = 1, 0, 1  # the phase's and the nuclei's indices are ours to choose
_OPTIONAL = ("eos.micro", "eos.mr")


def files(found: CrustRows) -> dict[str, str]:
    """The content of each file, by its name."""
    z, a, count = found.z, found.a, len(found.z)
    one, zero = np.ones(count, np.int64), np.zeros(count)
    indices = (one, np.arange(1, count + 1), one)
    energy = found.rho / (CGS_DENSITY * found.n_b * NEUTRON_MASS) - 1
    thermo = (
        found.pressure / (CGS_PRESSURE * found.n_b),
        zero,  # entropy
        found.mu_b / NEUTRON_MASS - 1,
        -found.mu_e / NEUTRON_MASS,  # μ_q = μ_l − μ_e
        zero,  # μ_l, as neutrinos escape
        energy,  # free
        energy,  # internal
        np.zeros_like(one),  # the number of further columns
    )
    pairs = (one, _ELECTRON * one, z / a)
    quadruples = (one, _NUCLEI * one, a.astype(float), z.astype(float), 1 / a)
    single_point = "1\n1\n0.0\n"
    init = [
        "0 1 0 0 0",  # of T, n_b, Y_q and two spares, the table varies n_b alone
        "0.0 0.0",
        f"{found.n_b[0]:.14e} {found.n_b[-1]:.14e}",
        "0.0 0.0",
        "0.0 0.0",
        "1 0 7 0",  # leptons; further and total columns of eos.thermo; no slice in Y_q
        "1 1",  # pairs and quadruples
        str(_ELECTRON),
        str(_NUCLEI),
        "0",  # quantities in eos.micro
        "",
    ]
    return {
        "eos.t": single_point,
        "eos.nb": as_text(found.n_b, head=["1", str(count)]),
        "eos.yq": single_point,
        "eos.thermo": as_text(*indices, *thermo, head=[f"{NEUTRON_MASS} {PROTON_MASS} 1"]),
        "eos.compo": as_text(*indices, _PHASE * one, *pairs, *quadruples),
        "eos.init": "\n".join(init) + "\n",
    }


def strays(folder: Path) -> list[str]:
    """Files of another table in ``folder`` that readers would take for part of this one."""
    return [name for name in _OPTIONAL if (folder / name).exists()]
