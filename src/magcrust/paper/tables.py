"""Tables 1–6 with each printed value beside the computed one."""

import math
from collections.abc import Sequence

import numpy as np

from magcrust.api.scan import Scan
from magcrust.io.results.table import ResultTable
from magcrust.paper import computed
from magcrust.paper.computed import Row
from magcrust.paper.printed import printed_rows

_OMITTED = "not in the paper"
_NOT_FOUND = "in the paper, but not found"


def _table(title: str, rows: list[Row]) -> ResultTable:
    columns = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    return ResultTable(columns, {"title": title, "units": {}})


def side_by_side(
    printed: list[Row], found: list[Row], keys: Sequence[str], values: Sequence[str]
) -> list[tuple[Row, Row, Row]]:
    """Pair the rows that agree in ``keys``, and keep those that only one side has.

    Each item is the compared row, the printed row and the computed one; a missing side is empty.
    """
    left = list(found)
    pairs: list[tuple[Row, Row]] = []
    for theirs in printed:
        same = (i for i, row in enumerate(left) if all(row[key] == theirs[key] for key in keys))
        index = next(same, None)
        pairs.append((theirs, {} if index is None else left.pop(index)))
    rows = []
    for theirs, ours in [*pairs, *(({}, row) for row in left)]:
        row = {key: (theirs or ours)[key] for key in keys}
        for name in values:
            a, b = float(theirs.get(name, math.nan)), ours.get(name, math.nan)
            row |= {f"{name}_printed": a, f"{name}_computed": b, f"{name}_difference": b - a}
        row["mass_source"] = ours.get("mass_source", "")
        row["note"] = theirs.get("note", _OMITTED) if ours else _NOT_FOUND
        rows.append((row, theirs, ours))
    return rows


def _changes(survey: Scan) -> ResultTable:
    compared = side_by_side(
        printed_rows(1), computed.changes(survey), ("nuclide", "change"), ("b_star",)
    )
    rows = [
        {"nuclide_printed": theirs.get("printed_nuclide", ""), **row} for row, theirs, _ in compared
    ]
    return _table("Fields at which a nuclide comes (+) or goes (-)", rows)


def sequence_difference(printed: str, found: str) -> str:
    """How the layers found differ from the printed ones.

    >>> sequence_difference("56Fe 62Ni 66Ni", "56Fe 62Ni 58Fe")
    'extra: 58Fe; missing: 66Ni'
    """
    theirs, ours = printed.split(), found.split()
    shared = [name for name in dict.fromkeys(ours) if name in theirs]
    kinds = {
        "extra": [name for name in dict.fromkeys(ours) if name not in theirs],
        "missing": [name for name in theirs if name not in ours],
        "repeated": [name for name in dict.fromkeys(ours) if ours.count(name) > 1],
        "out of order": [
            a for a, b in zip(shared, sorted(shared, key=theirs.index), strict=True) if a != b
        ],
    }
    return "; ".join(f"{kind}: {' '.join(names)}" for kind, names in kinds.items() if names)


def _sequences(survey: Scan) -> ResultTable:
    columns = {(float(c["b_star_min"]), float(c["b_star_max"])): c for c in printed_rows(2)}
    rows = []
    for ours in computed.sequences(survey):
        spans = (span for span in columns if span[0] <= ours["b_star"] < span[1])
        low, high = span = next(spans, (math.nan, math.nan))
        printed = columns[span]["sequence"] if span in columns else ""
        difference = sequence_difference(printed, ours["sequence"]) if printed else ""
        rows.append(
            {
                "b_star_min_printed": low,
                "b_star_max_printed": high,
                "b_star_min_computed": ours["b_star_min"],
                "b_star_max_computed": ours["b_star_max"],
                "b_star": ours["b_star"],
                "sequence_printed": printed,
                "sequence_computed": ours["sequence"],
                "difference": difference,
                "mass_source": ours["mass_source"],
                "note": _OMITTED if difference.startswith("extra") or not printed else "",
            }
        )
    return _table("Layers from the surface down, between one change and the next", rows)


def _interfaces(survey: Scan) -> ResultTable:
    compared = side_by_side(
        printed_rows(3), computed.interfaces(survey), ("upper", "lower"), ("gamma_12",)
    )
    return _table("Eq. 30 at each interface", [row for row, _, _ in compared])


def _captures(number: int, title: str, found: list[Row]) -> ResultTable:
    compared = side_by_side(
        printed_rows(number), found, ("parent", "product"), ("gamma_beta", "q0")
    )
    rows = []
    for row, _, ours in compared:
        note = row.pop("note")
        about = {"kind": ours.get("kind", ""), "e_exc": ours.get("e_exc", math.nan)}
        rows.append(row | about | {"note": note})
    return _table(title, rows)


def compared_tables(survey: Scan) -> list[ResultTable]:
    """Tables 1–6, from a scan over the paper's fields. A difference is computed minus printed."""
    nuclides = computed.crust_nuclides(survey)
    excited = [row for row in computed.captures(nuclides, "allowed") if row["e_exc"] > 0]
    return [
        _changes(survey),
        _sequences(survey),
        _interfaces(survey),
        _captures(4, "Captures between ground states", computed.captures(nuclides)),
        _captures(5, "Captures to an excited state", excited),
        _captures(6, "Captures by carbon and oxygen", computed.captures(computed.ACCRETED)),
    ]
