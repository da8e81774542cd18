"""Axes that several figures need: the field in either unit, and values of both signs."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import Locator, NullLocator

from magcrust.constants import B_REL
from magcrust.plots import colours, labels

_MARGIN = 0.05  # of the axis, at each end
_LINEAR_SHARE = 0.7  # each half of the linear part, beside the longer logarithmic one
_TICKS_PER_SPACE = 1.4  # Matplotlib reckons two lines of type to a space
_DEEP_DROP = 3  # times the usual values


class FieldAxis(NamedTuple):
    """How a field is shown."""

    label: str
    per_b_star: float

    def of(self, b_star: Any) -> Any:
        """Fields as this axis has them."""
        return b_star * self.per_b_star


FIELD_AXES = {"b-star": FieldAxis(labels.FIELD, 1.0), "gauss": FieldAxis("$B$ (G)", B_REL)}


def signed_log(axes: Axes, linear: float) -> None:
    """Make the y axis logarithmic on both sides of zero, once the curves are drawn.

    It is linear within ±``linear``, which is rounded down to one digit.
    """
    decade = 10.0 ** np.floor(np.log10(linear))
    linear = decade * np.floor(round(linear / decade, 6))
    low, high = axes.dataLim.intervaly
    decades = np.log10(max(-low, high, linear) / linear)
    axes.set_yscale("symlog", linthresh=linear, linscale=max(1, _LINEAR_SHARE * decades))
    axes.yaxis.set_major_locator(_SignedDecades(linear))
    axes.yaxis.set_major_formatter(lambda tick, _: labels.number(tick))
    axes.yaxis.set_minor_locator(NullLocator())
    scale = axes.yaxis.get_transform()
    ends = scale.transform(np.array([min(low, 0), max(high, linear if low > -linear else 0)]))
    axes.set_ylim(*scale.inverted().transform(ends + _MARGIN * np.ptp(ends) * np.array([-1, 1])))
    axes.axhline(0, color=colours.GUIDE, lw=0.8, zorder=0)


def keep_in_view(axes: Axes, usual: float) -> None:
    """Turn to `signed_log` if a drop, as at an Urca shell, would flatten ``usual`` values."""
    if 0 < _DEEP_DROP * usual < -axes.dataLim.ymin:
        signed_log(axes, usual)


def right_axis(axes: Axes) -> Axes:
    """A second y axis. Unlike that of ``twinx`` it belongs to the panel, and not to the figure."""
    twin = axes.inset_axes((0, 0, 1, 1), sharex=axes, frameon=False, zorder=1)
    twin.xaxis.set_visible(False)
    twin.yaxis.set_label_position("right")
    twin.tick_params(left=False, labelleft=False, right=True, labelright=True)
    twin.tick_params(labelsize=FontProperties().get_size())
    return twin


class _SignedDecades(Locator):
    """Ticks at zero, at powers of ten and in the linear part, as many as there is room for."""

    def __init__(self, linear: float) -> None:
        self.linear = linear

    def __call__(self) -> Any:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        decades = 10.0 ** np.arange(np.log10(max(-low, high)) // 1, np.log10(self.linear), -1)
        sizes = np.array([*decades, self.linear, self.linear / 2])  # from the ends inwards
        top = min(high, max(axis.get_data_interval()[1], self.linear))  # not beside a legend
        ticks = np.concatenate([[0], sizes[sizes <= top], -sizes[-sizes >= low]])
        place = axis.get_transform().transform
        least = np.ptp(place(np.array([low, high]))) / (
            _TICKS_PER_SPACE * axis.get_tick_space() + 1
        )
        kept: dict[float, float] = {}
        for tick, at in zip(ticks, place(ticks), strict=True):
            if all(abs(at - other) >= least for other in kept.values()):
                kept[tick] = at
        return sorted(kept)
