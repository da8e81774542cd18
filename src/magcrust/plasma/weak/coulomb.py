"""The Fermi function: how much the nucleus' charge raises the electron's density at its surface.

    F = 2 (1 + s) (2pR)^(2s − 2) exp(πy) |Γ(s + iy)|² / Γ(2s + 1)²,
    s = sqrt(1 − α²Z²),    y = αZE/p,    R = 1.2 fm · A^(1/3).

This is Fermi's (1934) relativistic form at zero field, since none for a magnetic field is known to
us. Kernels read it from a table of cubics in p², whose pieces are numbered by the leading bits of
p² itself.
"""

import math
from functools import lru_cache, partial

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.jit import fma, inlined
from magcrust._support.types import Floats
from magcrust.constants import ALPHA, COMPTON_WAVELENGTH
from magcrust.plasma.weak.slow import WEIGHTS, slow_weights
from magcrust.plasma.zeta import BERNOULLI

MAX_CHARGE = int(1 / ALPHA)  # beyond it a point charge has no regular wave function
MAX_ENERGY = 1e4  # the table reaches past this

_NUCLEON_RADIUS = 1.2 / COMPTON_WAVELENGTH  # R = 1.2 fm · A^(1/3)
_LOWEST_OCTAVE, _OCTAVES = -24, 52
_LOWEST_SQUARE = 2.0**_LOWEST_OCTAVE
_PIECE_BITS = 3  # eight pieces an octave
_PIECES = _OCTAVES << _PIECE_BITS
_TERMS = 4
# A float is a sign, an exponent with a bias of 1023, and 52 bits of mantissa.
_OFFSET_BITS = 52 - _PIECE_BITS
_OFFSET_MASK, _OFFSET_UNIT = (1 << _OFFSET_BITS) - 1, 2.0**-_OFFSET_BITS
_FIRST_PIECE = (1023 + _LOWEST_OCTAVE) << _PIECE_BITS
_STIRLING_FROM = 8

SLOW_WEIGHTS_AT = _PIECES * _TERMS  # in a table, they follow the cubics
TABLE_SIZE = SLOW_WEIGHTS_AT + WEIGHTS


def _log_gamma_modulus(argument: np.ndarray) -> Floats:
    """ln |Γ| of complex numbers with a positive real part, by Stirling's series."""
    far = argument + _STIRLING_FROM
    series = sum(BERNOULLI[k - 1] / (2 * k * (2 * k - 1) * far ** (2 * k - 1)) for k in range(1, 5))
    at_far = (far - 0.5) * np.log(far) - far + 0.5 * math.log(2 * math.pi) + series
    return at_far.real - sum(np.log(np.abs(argument + k)) for k in range(_STIRLING_FROM))


def fermi_function(momentum: Floats, z: int) -> Floats:
    """F for a nucleus of charge ``z`` and one nucleon's radius; see `size_factor`."""
    s = math.sqrt(1 - (ALPHA * z) ** 2)
    y = ALPHA * z * np.sqrt(1 + momentum**2) / momentum
    gammas = 2 * (_log_gamma_modulus(s + 1j * y) - math.lgamma(2 * s + 1))
    size = (2 * momentum * _NUCLEON_RADIUS) ** (2 * s - 2)
    return 2 * (1 + s) * size * np.exp(math.pi * y + gammas)


def size_factor(z: ArrayLike, a: ArrayLike) -> Floats:
    """F with ``a`` nucleons over F with one, which is the same at every energy."""
    s = np.sqrt(1 - np.square(ALPHA * np.asarray(z)))
    return np.power(a, (2 * s - 2) / 3)


def _cubics(z: int) -> Floats:
    """[piece, power]."""
    if z == 0:
        return np.tile([1.0, 0.0, 0.0, 0.0], (_PIECES, 1))
    octave, step = np.divmod(np.arange(_PIECES)[:, None], 1 << _PIECE_BITS)
    offsets = 0.5 + 0.5 * np.polynomial.chebyshev.chebpts1(_TERMS)
    squares = _LOWEST_SQUARE * 2.0**octave * (1 + (step + offsets) / (1 << _PIECE_BITS))
    to_cubic = np.linalg.inv(np.vander(offsets, increasing=True))
    return fermi_function(np.sqrt(squares), z) @ to_cubic.T


@lru_cache(maxsize=512)
def fermi_table(z: int, a: int = 1) -> Floats:
    """What kernels read of F, for the larger charge ``z`` of two isobars. With z = 0, F = 1."""
    if a == 1:
        weights = slow_weights(partial(fermi_function, z=z) if z else np.ones_like)
        table: Floats = np.concatenate([_cubics(z).ravel(), weights])
    else:
        table = fermi_table(z) * size_factor(z, a)
    table.flags.writeable = False
    return table


@inlined
def fermi(square: float, table: Floats) -> float:
    """F at p² = ``square``, to about 1e-6."""
    if square < _LOWEST_SQUARE:  # a slow electron's F goes as 1/p, unless there is no charge
        return 1.0 if table[0] == 1.0 else table[0] * math.sqrt(_LOWEST_SQUARE / square)
    bits = int(np.float64(square).view(np.int64))
    first = np.uint64(_TERMS * min(max((bits >> _OFFSET_BITS) - _FIRST_PIECE, 0), _PIECES - 1))
    offset = float(bits & _OFFSET_MASK) * _OFFSET_UNIT
    value = table[first + np.uint64(_TERMS - 1)]
    for power in range(_TERMS - 2, -1, -1):
        value = fma(value, offset, table[first + np.uint64(power)])
    return value
