"""Whether a mass set holds all that a crust needs."""

from magcrust.crust.layers import Layers
from magcrust.errors import DataWarning, MassTableError, warn
from magcrust.nuclear.edges import edges
from magcrust.nuclide import SYMBOLS


def check_coverage(layers: Layers) -> list[str]:
    """Refuse layers that the end of the mass set has shaped; warn of, and return, lesser gaps."""
    masses = layers.model.masses
    ends = edges(masses)
    cut_off = ends.cut_off[layers.entry]
    if cut_off.any():
        filler = "ws4rbf" if any(table.name == "hfb24" for table in masses.tables) else "hfb24"
        raise MassTableError(
            f"the mass set {masses.name} ends before neutron drip: the crust reaches "
            f"{masses.nuclide(layers.entry[cut_off.argmax()])}, and the heavier isotopes are "
            f"missing. Add a mass model, as in --masses {masses.name}+{filler}"
        )
    notes = []
    if ends.even_even:
        notes.append(
            f"{' and '.join(ends.even_even)} lists only even-even nuclides, so deep layers of "
            "odd ones may be missing"
        )
    if estimates := layers.entry[masses.estimated[layers.entry]].tolist():
        names = ", ".join(str(masses.nuclide(entry)) for entry in dict.fromkeys(estimates))
        notes.append(
            f"{names} won a layer with an estimate from systematics, which fills a gap in the "
            f"mass set {masses.name}: the layer may only show that the estimate and the model "
            "disagree"
        )
    if ends.short_elements:
        notes.append(
            f"the mass set {masses.name} lacks the most neutron-rich isotopes of "
            f"{', '.join(SYMBOLS[z] for z in ends.short_elements)}, so layers may be missing"
        )
    for top in sorted(set(layers.entry[layers.deepest + 1 - layers.counts].tolist())):
        if masses.a[top] - 2 < ends.lightest[masses.z[top]]:
            notes.append(
                f"the mass set {masses.name} lacks isotopes lighter than {masses.nuclide(top)}, "
                "so the top layers may be missing"
            )
    for note in notes:
        warn(note, DataWarning)
    return notes
