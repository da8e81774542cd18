"""What may stand for a user's table. This module is quick to import, and the readers are not."""

import os
from typing import Any, Protocol, TypeAlias, TypeGuard

from magcrust._support.types import PathLike


class HasColumns(Protocol):
    """An astropy table or a pandas DataFrame."""

    @property
    def columns(self) -> Any: ...

    def __len__(self) -> int: ...


# Tables have no truth value: test an optional one with `is None`.
TableSource: TypeAlias = PathLike | HasColumns


def is_table(value: object) -> TypeGuard[HasColumns]:
    """Whether this is a table in memory. Neither library is imported to tell."""
    return hasattr(value, "columns") and (hasattr(value, "colnames") or hasattr(value, "iloc"))


def is_source(value: object) -> bool:
    """Whether this is one path or one table, and not a list of them."""
    return isinstance(value, str | os.PathLike) or is_table(value)
