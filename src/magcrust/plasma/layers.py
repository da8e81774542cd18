"""The sequence of phases from zero pressure to neutron drip, for many fields or mass tables.

The phase of lowest g = m + (Z/A) μ(Z, P) wins (Eq. 26 of Chamel & Fantina 2022), until g reaches
the neutron's mass. A convex hull first thins out each element's isotopes, which share one μ in the
plain lattice, and `envelope` searches among the rest.
"""

from typing import Annotated

from magcrust._support.jit import kernel, light_entry
from magcrust._support.types import (
    Floats,
    Integers,
    IntVector,
    KernelArray,
    Matrix,
    OutCube,
    OutIntVector,
    OutMatrix,
    Records,
    Vector,
)
from magcrust.plasma.envelope import (
    CHARGE,
    END,
    FRACTION,
    LABEL,
    MASS,
    Stack,
    Work,
    lower_envelope,
    swap,
)
from magcrust.plasma.gas import prepare_field

NEUTRONS = -1  # the label of free neutrons; a nuclide's is its index


@kernel
def _contenders(z: Integers, y: Floats, m: Floats, neutron: float, phases: Floats) -> int:
    """List the nuclides that are the best of their element at some μ short of drip.

    At one Z the Gibbs energies are straight lines in μ, so these are the lower convex hull of the
    points (y, m), whatever the field. The nuclides come sorted by Z and then by falling y.
    """
    count, first = 0, 0
    for i in range(len(z)):
        while count - first >= 2:
            y1, m1 = phases[count - 2, FRACTION], phases[count - 2, MASS]
            y2, m2 = phases[count - 1, FRACTION], phases[count - 1, MASS]
            if (m2 - m1) * (y2 - y[i]) < (m[i] - m2) * (y1 - y2):
                break
            count -= 1
        phases[count, CHARGE], phases[count, LABEL] = z[i], i
        phases[count, FRACTION], phases[count, MASS] = y[i], m[i]
        count += 1
        if i + 1 == len(z) or z[i + 1] != z[i]:
            while count - first >= 2:  # neutrons are the element's last point, at y = 0
                y1, m1 = phases[count - 2, FRACTION], phases[count - 2, MASS]
                y2, m2 = phases[count - 1, FRACTION], phases[count - 1, MASS]
                if (m2 - m1) * y2 < (neutron - m2) * (y1 - y2):
                    break
                count -= 1
            first = count
    return count


@light_entry(allowance=30_000)
def contenders_kernel(z: IntVector, y: Vector, m: Vector, neutron: float, phases: OutMatrix) -> int:
    return _contenders(z, y, m, neutron, phases)


@light_entry(allowance=1)
def layers_kernel(
    b_star: Vector,
    z: IntVector,
    y: Vector,
    m: Matrix,
    neutron: float,
    kappa: Vector,
    phases: OutMatrix,
    stack: Stack,
    states: OutCube,
    ends: Annotated[Records, KernelArray(END, 3, written=True)],
    counts: OutIntVector,
) -> None:
    """Fill in the ``ends`` of each field's layers, and count them."""
    for case in range(len(b_star)):
        count = _contenders(z, y, m[case if len(m) > 1 else 0], neutron, phases)
        lightest = 0
        for j in range(count):
            if phases[j, MASS] < phases[lightest, MASS]:
                lightest = j
        phases[count, CHARGE], phases[count, LABEL] = phases[0, CHARGE], NEUTRONS
        phases[count, FRACTION], phases[count, MASS] = 0.0, neutron
        swap(phases, 0, lightest)  # a good first guess saves solving for most charges
        work = Work(prepare_field(b_star[case]), kappa, stack, states)
        counts[case] = lower_envelope(work, phases, count + 1, 0.0, NEUTRONS, ends[case])
