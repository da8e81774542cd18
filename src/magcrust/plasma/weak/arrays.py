"""The integrals over arrays, on all cores when they are long.

They are those of `plasma.weak`. F's table depends on Z alone, so the nucleus' size enters last,
as the factor A^((2s − 2)/3) of `coulomb`.
"""

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.jit import entry
from magcrust._support.threads import in_parallel
from magcrust._support.types import Floats, IntVector, Matrix, OutVector, Vector
from magcrust.errors import ConvergenceError
from magcrust.plasma.weak.coulomb import fermi_table, size_factor
from magcrust.plasma.weak.integrals import integrals
from magcrust.plasma.weak.process import Process

_GRAIN = 4000  # points; fewer aren't worth a thread


@entry
def _phase_space_kernel(
    process: int,
    tables: Matrix,
    number: OutVector,
    energy: OutVector,
    q: Vector,
    gamma_e: Vector,
    kt: Vector,
    b_star: Vector,
    which_table: IntVector,
) -> None:
    """An argument of length one serves every point."""
    for i in range(len(number)):
        number[i], energy[i] = integrals(
            process,
            q[min(i, len(q) - 1)],
            gamma_e[min(i, len(gamma_e) - 1)],
            kt[min(i, len(kt) - 1)],
            b_star[min(i, len(b_star) - 1)],
            tables[which_table[min(i, len(which_table) - 1)]],
        )


def phase_space(
    process: Process,
    q: ArrayLike,
    gamma_e: ArrayLike,
    kt: ArrayLike,
    b_star: ArrayLike,
    z: ArrayLike,
    a: ArrayLike,
) -> tuple[Floats, Floats]:
    """The number and energy integrals of a capture or a decay, broadcast."""
    shape = np.broadcast_shapes(*map(np.shape, (q, gamma_e, kt, b_star, z, a)))
    number, energy = np.empty(shape), np.empty(shape)
    if not number.size:
        return number, energy
    charges, which_table = np.unique(z, return_inverse=True)
    tables = np.stack([fermi_table(int(charge)) for charge in charges])
    arguments = [np.asarray(values, float) for values in (q, gamma_e, kt, b_star)]
    arguments.append(which_table.reshape(np.shape(z)).astype(np.int64))
    flat = [(x if x.size == 1 else np.broadcast_to(x, shape)).ravel() for x in arguments]

    def work(part: slice) -> None:
        pieces = [values[part] if values.size > 1 else values for values in flat]
        results = number.reshape(-1)[part], energy.reshape(-1)[part]
        _phase_space_kernel(process.value, tables, *results, *pieces)

    in_parallel(work, number.size, _GRAIN)
    if not np.isfinite(energy).all():
        name = process.name.lower()
        raise ConvergenceError(f"a {name} integral failed; please report this with your input")
    size = size_factor(z, a)
    number *= size
    energy *= size
    return number, energy
