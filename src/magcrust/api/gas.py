"""The ideal magnetised electron gas."""

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.fields import as_b_star
from magcrust._support.inputs import numbers, within
from magcrust._support.types import Floats
from magcrust.errors import InputError
from magcrust.plasma import solve

_LARGEST = 1e30  # keeps γe⁴ and B*² far from overflow


def electron_gas(gamma_e: ArrayLike, b_star: ArrayLike) -> tuple[Floats, Floats]:
    """The electrons' density in λe⁻³ and pressure in m_e c²/λe³ (Eqs. 8 and 5), broadcast.

    The cost is the same for any number of Landau levels, and long arrays use all cores: see
    `set_threads`.

    Parameters
    ----------
    gamma_e
        The Fermi energy over m_e c², with the rest mass.
    b_star
        B/B_rel, or a Quantity in gauss or tesla.

    Returns
    -------
    density, pressure : ndarray
        In electron units; scalars for scalar arguments.

    Examples
    --------
    >>> density, pressure = electron_gas(10.0, 7.0)
    >>> print(f"{density:.6f} {pressure:.6f}")
    33.324777 83.037303
    """
    gamma, field = (
        within(gamma_e, "gamma_e", 1, _LARGEST),
        within(as_b_star(b_star, "b_star"), "b_star", 0, _LARGEST),
    )
    try:
        np.broadcast_shapes(gamma.shape, field.shape)
    except ValueError:
        raise InputError(
            f"gamma_e of shape {gamma.shape} and b_star of shape {field.shape} don't broadcast"
        ) from None
    density, pressure = solve.ideal_gas(gamma, field)
    return density[()], pressure[()]


def electron_energy_density(gamma_e: ArrayLike, b_star: ArrayLike) -> Floats:
    """The electrons' energy density without their rest mass, in m_e c²/λe³ (Eq. 4).

    At zero temperature it is (γe − 1) n_e − P_e. The arguments are those of `electron_gas`.

    Returns
    -------
    ndarray
        A scalar for scalar arguments.

    Examples
    --------
    >>> print(f"{electron_energy_density(10.0, 7.0):.4f}")
    216.8857
    """
    density, pressure = electron_gas(gamma_e, b_star)
    return (numbers(gamma_e, "gamma_e") - 1) * density - pressure
