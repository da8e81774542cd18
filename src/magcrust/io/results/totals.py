"""The grand totals that the metadata of a table of captures holds."""

from typing import Any

from magcrust.io.results.table import ResultTable


def grand_totals(meta: dict[str, Any]) -> ResultTable:
    """One row for each field and temperature: a whole crust's energy, or a whole chain's heat."""
    result = "chain_totals" if "heat" in meta["totals"] else "crust_totals"
    return ResultTable.build(result, meta["totals"], {"settings": meta["settings"]})
