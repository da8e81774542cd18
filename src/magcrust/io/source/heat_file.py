"""The file ``heat.dat``, in and out. docs/cooling.md describes it.

``magcrust_heat.f90`` reads the same file. Change the two together.
"""

import json
import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust._version import __version__
from magcrust.errors import InputError
from magcrust.io.exporting import header_line
from magcrust.io.text.file import TextFile

_TITLE = "magcrust heat source, format"
_META = "# meta:"
_END = "end"
_SUM_TOLERANCE = 1e-12  # of the sum of magnitudes; it allows for the order of adding
_LAYOUTS = {
    1: """\
Below: the numbers of times and of masses; then the masses (g of baryons above); then a line
for each time (s, as measured far away): that time and, for each mass, the local energy (erg)
released by then above it. The last line has the sums of the times, masses and energies.""",
    2: """\
Below: the numbers of times, masses and temperatures; the temperatures (K, local); for each
interval between them the exponent p, such that the energy is linear in T^p; the masses (g of
baryons above); then a line for each time (s, as measured far away): that time and, for each
temperature in turn and each mass, the local energy (erg) released by then above it. The last
line has the sums of the times, masses, each temperature's energies, temperatures and exponents.""",
}


class Contents(NamedTuple):
    """What the file holds: the fields of a `HeatSource`. Format 1 has no temperatures."""

    time: Floats
    mass: Floats
    energy: Floats
    meta: Any
    temperature: Floats | None = None
    exponent: Floats | None = None

    def summed(self) -> list[tuple[str, Floats]]:
        """The arrays whose sums the last line has, with their names."""
        axes = [("times", self.time), ("masses", self.mass)]
        if self.temperature is None or self.exponent is None:
            return [*axes, ("energies", self.energy)]
        tables = [("energies", table) for table in self.energy]
        return [*axes, *tables, ("temperatures", self.temperature), ("exponents", self.exponent)]


def as_text(contents: Contents, remarks: Sequence[str]) -> str:
    """The whole file, with ``remarks`` in its header."""
    time, mass, energy, meta, temperature, exponent = contents
    try:
        about = json.dumps(meta, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"the source's meta can't be written as JSON: {error}") from error
    version, head = 1, [f"{len(time)} {len(mass)}"]
    if temperature is not None and exponent is not None:
        version, energy = 2, np.hstack(list(energy))
        head = [f"{head[0]} {len(temperature)}", _line(temperature), _line(exponent)]
    sums = np.array([math.fsum(array.flat) for _, array in contents.summed()])
    lines = [
        f"{_TITLE} {version}",
        *(f"# {header_line(remark)}" for remark in (*remarks, *_LAYOUTS[version].splitlines())),
        f"{_META} {about}",
        *head,
        _line(mass),
        *map(_line, np.column_stack([time, energy])),
        f"{_END} {_line(sums)}\n",
    ]
    return "\n".join(lines)


def _line(values: Floats) -> str:
    return " ".join(repr(value) if value else "0" for value in values.tolist())


class _Lines:
    """The lines of a file that are neither blank nor comments, one after another."""

    def __init__(self, text: TextFile) -> None:
        self.text = text
        stripped = enumerate(map(str.strip, text.lines), 1)
        self.rest: Iterator[tuple[int, str]] = (
            (number, line) for number, line in stripped if line and not line.startswith("#")
        )

    def version(self) -> int:
        """The format that the next line names."""
        number, line = next(self.rest, (1, ""))
        title = re.fullmatch(_TITLE + r" +([0-9]{1,6})", line)
        if not title:
            raise self.text.error(f'it is no heat source: one starts with "{_TITLE}"', number)
        if int(title[1]) not in _LAYOUTS:
            raise self.text.error(
                f"it has format {title[1]}, but magcrust {__version__} reads formats 1 and 2: "
                "upgrade magcrust, or write the table again",
                number,
            )
        return int(title[1])

    def take(self, count: int, what: str, label: str = "") -> Floats:
        """The numbers on the next line, after its label."""
        number, line = next(self.rest, (None, ""))
        if number is None:
            raise self.text.error(f"it is cut short: it ends before {what}")
        try:
            values = np.array(line.removeprefix(label).split(), float)
        except ValueError:
            values = np.empty(0)
        if len(values) != count or not np.isfinite(values).all() or not line.startswith(label):
            raise self.text.error(f"it is damaged: expected {count} numbers, for {what}", number)
        return values

    def counts(self, axes: int, what: str) -> list[int]:
        """The lengths of the axes."""
        counts = self.take(axes, what)
        if (counts < 2).any() or (counts % 1).any():
            raise self.text.error(f"it is damaged: {what} must be 2 or more")
        return [int(count) for count in counts]


def from_text(text: TextFile) -> Contents:
    """What a file of either format holds, once its sums have been checked."""
    lines, temperature, exponent, tables = _Lines(text), None, None, 1
    if lines.version() == 1:
        times, masses = lines.counts(2, "the numbers of times and of masses")
    else:
        times, masses, tables = lines.counts(3, "the numbers of times, masses and temperatures")
        temperature = lines.take(tables, "the temperatures")
        exponent = lines.take(tables - 1, "the exponents")
    mass, width = lines.take(masses, "the masses"), 1 + tables * masses
    rows = np.array([lines.take(width, f"time {i + 1} of {times}") for i in range(times)])
    time, energy = rows[:, 0], rows[:, 1:]
    if temperature is not None:
        energy = np.array(np.hsplit(energy, tables))
    contents = Contents(time, mass, energy, None, temperature, exponent)
    sums = lines.take(len(contents.summed()), "the last line's sums", _END)
    if extra := next(lines.rest, None):
        raise text.error("it is damaged: something follows the last line", extra[0])
    for (name, array), written in zip(contents.summed(), sums, strict=True):
        with np.errstate(over="ignore", invalid="ignore"):
            allowed = _SUM_TOLERANCE * np.abs(array).sum()
            intact = abs(array.sum() - written) <= allowed < np.inf
        if not intact:
            raise text.error(f"it is damaged: the {name} don't add up to the last line's sum")
    return contents._replace(meta=_meta(text))


def _meta(text: TextFile) -> Any:
    for number, line in enumerate(map(str.strip, text.lines), 1):
        if line.startswith(_META):
            try:
                return json.loads(line.removeprefix(_META))
            except ValueError:
                raise text.error("it is damaged: the metadata is not JSON", number) from None
    raise text.error(f'it is damaged: the line "{_META} ...", which says what it holds, is gone')
