"""One colour for one meaning, and one for one nuclide, in every plot."""

import colorsys
import math

from matplotlib.colors import to_hex

from magcrust.nuclide import Nuclide

# Curves that share a panel stay apart for colour-blind readers too.
COLD_HEAT = "#0072B2"
NET_HEAT = "#D55E00"
REDSHIFTED = "#E69F00"
FIELD = "#009E73"  # also its pressure
NEUTRON_EMISSION = "#777777"
ONSET = "#000000"  # where and how fast it happens; its heat has the colours above
BETA = "#56B4E9"  # beta decay
WEIGHT = "#8C510A"
MATTER = "#332288"  # its pressure or density, where no nuclide is meant
ERROR = "#B2182B"  # of an approximation
GUIDE = "#BBBBBB"  # lines and bands that only guide the eye
# In the chart of masses, from the table that gives the most to the one that gives the fewest.
MASS_TABLES = ("#C6D4E1", "#2F4B7C", "#F2B134", "#C1272D", "#3FA796", "#7B3294", "#5B5B2B")

# Turns of a wheel for each proton and each neutron. Of many tried, these set the neighbouring
# layers of the shipped mass models furthest apart.
_HUE_STEPS = (0.36, 0.762)
_LIGHTNESS_STEPS = (0.53, 0.038)
_DARKEST, _LIGHTEST = 0.44, 0.72  # black labels stay legible on all of them
_ORANGE_TO_BLUE, _PURPLE_TO_GREEN = 0.22, 0.17  # the reach along the two axes of YIQ


def of_nuclide(name: str | Nuclide) -> str:
    """A nuclide's colour, which depends on its Z and N alone."""
    nuclide = Nuclide.parse(name)
    hue, light = (
        (nuclide.z * per_proton + nuclide.n * per_neutron) % 1
        for per_proton, per_neutron in (_HUE_STEPS, _LIGHTNESS_STEPS)
    )
    luma, angle = _DARKEST + light * (_LIGHTEST - _DARKEST), math.tau * hue
    chroma = _ORANGE_TO_BLUE * math.cos(angle), _PURPLE_TO_GREEN * math.sin(angle)
    return to_hex(colorsys.yiq_to_rgb(luma, *chroma))
