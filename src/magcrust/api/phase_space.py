"""The phase-space integrals of electron capture and β decay."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.fields import fields
from magcrust._support.inputs import choice, within
from magcrust._support.temperature import KELVIN_PER_KT, MAX_KELVIN
from magcrust._support.types import Floats
from magcrust.api.arguments import FieldsLike
from magcrust.errors import InputError, ValidityWarning, warn
from magcrust.plasma.weak.arrays import phase_space
from magcrust.plasma.weak.coulomb import MAX_CHARGE, MAX_ENERGY
from magcrust.plasma.weak.process import Process

_MAX_KT = round(MAX_KELVIN / KELVIN_PER_KT, 4)  # rounded up, so that 5e9 K passes however it is put
_MAX_NUCLEONS = 1000


def _counts(values: Any, what: str, low: int, high: int) -> Floats:
    array = within(values, what, low, high)
    if (fractional := array != np.round(array)).any():
        raise InputError(f"{what} must be a whole number, not {array[fractional][0]:g}")
    return array


def weak_phase_space(
    kind: Literal["capture", "decay"],
    q: ArrayLike,
    gamma_e: ArrayLike,
    kt: ArrayLike,
    b_star: FieldsLike,
    z: ArrayLike = 0,
    a: ArrayLike = 1,
) -> tuple[Any, Any]:
    """The phase-space integrals of an allowed electron capture or β decay in a magnetic field.

    The arguments are broadcast, and long arrays use all cores: see `set_threads`. Energies are in
    m_e c², with the electron's rest mass. The relative error is below 1e-5, however small a value.

    Parameters
    ----------
    kind
        ``"capture"`` or ``"decay"``.
    q
        The electron's energy when the neutrino has none: a capture's threshold, or a decay's end
        point. A capture and its reverse have the same.
    gamma_e
        The electrons' chemical potential, from 1 up.
    kt
        The temperature over 5.92990e9 K, from 0 to 0.8432, which is 5e9 K.
    b_star
        The field over B_rel, or a Quantity in gauss or tesla; it may be zero.
    z, a
        The larger charge of the two nuclei, and their mass number, for the Fermi function. With
        z = 0 there is none.

    Returns
    -------
    number : float or ndarray
        The rate is ln 2 · number / ft.
    energy : float or ndarray
        The neutrinos carry off ln 2 · energy / ft, in m_e c² per second.

    Examples
    --------
    >>> number, energy = weak_phase_space("capture", q=8.462, gamma_e=9.615, kt=0.0227, b_star=2000)
    >>> print(f"{number:.2f} {energy:.2f}")
    515.87 447.77
    """
    process = Process[choice(kind, "kind", [each.name.lower() for each in Process]).upper()]
    in_kelvin = f". It is the temperature over {KELVIN_PER_KT:.6g} K, and the limit is 5e9 K"
    arrays = {
        "q": within(q, "q", -MAX_ENERGY, MAX_ENERGY),
        "gamma_e": within(gamma_e, "gamma_e", 1, MAX_ENERGY),
        "kt": within(kt, "kt", 0, _MAX_KT, in_kelvin),
        "b_star": fields(b_star, None),
        "z": _counts(z, "z", 0, MAX_CHARGE),
        "a": _counts(a, "a", 1, _MAX_NUCLEONS),
    }
    try:
        np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise InputError(f"these shapes don't broadcast: {shapes}") from None
    if np.any(arrays["a"] < arrays["z"]):
        warn("a is less than z: give the mass number, which sets the radius in F", ValidityWarning)
    number, energy = phase_space(process, *arrays.values())
    return number[()], energy[()]
