"""The README that lists the tables and figures, their settings and their worst differences."""

from collections.abc import Iterable, Mapping
from typing import Any

from magcrust.io.results.table import ResultTable
from magcrust.paper.figures import Plate

_LABELS = ("nuclide", "upper", "lower", "parent", "product")

_TEMPLATE = """\
# {paper}, recomputed

Written by magcrust {version} (checksum {checksum})
with the masses {masses}, the Madelung constant {madelung}
and the exact solver, for B* from 0 to {b_star_max:.1f}. The scan finds every nuclide that stays, or
stays away, for more than {resolution:g} × max(B*, 1) in B*.

## Tables

A difference is computed minus printed. Rows that the paper lacks have no printed value, and the
`note` column names each misprint. `q0` and `e_exc` are in MeV. In `mass_source`, `#` marks an
estimate from systematics. Table 2 gives the layers at `b_star`, the middle of each computed range.

| file | what | largest differences | rows that the paper lacks |
|---|---|---|---|
{tables}

## Figures

Figures 3–14 are for the first capture, between ground states: the exact value above, and the error
of the closed forms below. The strong regime starts once both have all electrons on the lowest
Landau level. Density is mass-energy density over c².

| file | what | largest error |
|---|---|---|
{figures}

## Sources

{sources}
"""


def _largest(table: ResultTable, column: str) -> str:
    """The largest difference in a column, and after a misprint's the next."""
    rows = [row for row in table.records() if row[column] is not None]
    parts = []
    for row in sorted(rows, key=lambda row: -abs(row[column])):
        where = "–".join(row[name] for name in _LABELS if name in row)
        misprint = (row["note"] or "").startswith("misprint")
        if misprint:
            where += ", a row with a misprint"
        parts.append(f"{row[column]:+.2g} ({where})")
        if not misprint:
            break
    return f"`{column.removesuffix('_difference')}` {', then '.join(parts)}"


def _differences(table: ResultTable) -> str:
    if "difference" in table.columns:
        return " / ".join(dict.fromkeys(filter(None, table.values("difference")))) or "none"
    return "; ".join(_largest(table, c) for c in table.columns if c.endswith("_difference"))


def _lacking(table: ResultTable) -> str:
    printed = next(name for name in table.columns if name.endswith("_printed"))
    return f"{table.values(printed).count(None)} of {len(table)}"


def _rows(rows: Iterable[tuple[str, ...]]) -> str:
    return "\n".join(f"| [{name}]({name}) | {' | '.join(cells)} |" for name, *cells in rows)


def readme(
    meta: dict[str, Any], tables: Mapping[str, ResultTable], plates: Mapping[str, Plate]
) -> str:
    """The index of some tables and figures, by file name. ``meta`` is that of their scan."""
    return _TEMPLATE.format(
        paper=meta["sources"]["model"],
        version=meta["version"],
        checksum=meta["checksum"],
        tables=_rows((n, t.meta["title"], _differences(t), _lacking(t)) for n, t in tables.items()),
        figures=_rows((name, plate.caption, plate.worst) for name, plate in plates.items()),
        sources="\n".join(f"- {name}: {credit}" for name, credit in meta["sources"].items()),
        **meta["settings"],
    )
