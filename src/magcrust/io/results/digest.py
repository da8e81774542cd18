"""Which rows of a long table the screen and LaTeX show, unless all are asked for."""

from dataclasses import replace
from typing import NamedTuple

from magcrust.io.results.table import ResultTable

_TIMES = {"decay": 26, "decay-bands": 13}  # by the table's name
_LEAST_PROBABILITY = 0.05


class Digest(NamedTuple):
    """The rows worth reading, and words for what is left out, if anything is."""

    table: ResultTable
    remark: str = ""

    def noted(self) -> ResultTable:
        """The table with the remark as its first note."""
        if not self.remark:
            return self.table
        notes = [self.remark, *self.table.meta.get("notes", ())]
        return replace(self.table, meta={**self.table.meta, "notes": notes})


def digest(table: ResultTable) -> Digest:
    """Evenly spaced rows of a history, with its first and last; the likely rows of an ensemble."""
    count = len(table)
    if count > (times := _TIMES.get(table.meta["result"], count)):
        rows = [round(i * (count - 1) / (times - 1)) for i in range(times)]
        return Digest(table.take(rows), f"this is a digest of {count} times")
    if table.meta["result"].startswith("ensemble") and "probability" in table.columns:
        likely = table.take(table["probability"] >= _LEAST_PROBABILITY)
        if hidden := count - len(likely):
            rows_are = "1 row is" if hidden == 1 else f"{hidden} rows are"
            return Digest(likely, f"{rows_are} left out, of probability under {_LEAST_PROBABILITY}")
    return Digest(table)
