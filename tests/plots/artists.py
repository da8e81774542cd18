"""Reading back what a figure holds."""

import numpy as np
from fits import assert_fits
from matplotlib.colors import to_hex

import magcrust

COLD = "cold, instant captures, no neutrino loss"


def page(result):
    """The panels of a plot at its own size, which it must fit."""
    figure = magcrust.plot(result)
    assert_fits(figure)
    return figure.axes


def line(axes, label):
    """The one line with this label."""
    (found,) = (one for one in axes.lines if one.get_label() == label)
    return found


def points(axes, label):
    """A line's x and y, without its gaps."""
    xy = np.asarray(line(axes, label).get_xydata())
    return xy[np.isfinite(xy).all(axis=1)].T


def typeset(name):
    """A nuclide's label, written another way than the package's."""
    symbol = name.lstrip("0123456789")
    return "$^{" + name.removesuffix(symbol) + "}$" + symbol


def spans(bars):
    """Each bar's left end, right end, and row."""
    return np.array([(x.get_x(), x.get_x() + x.get_width(), x.get_center()[1]) for x in bars]).T


def fills(patches):
    return [to_hex(patch.get_facecolor()) for patch in patches]


def tick_names(axes):
    return [text.get_text() for text in axes.get_yticklabels()]
