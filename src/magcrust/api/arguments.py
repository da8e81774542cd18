"""The types of the arguments that the public functions share."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, Protocol, SupportsFloat, TypeAlias

if TYPE_CHECKING:
    from numpy.typing import NDArray


class HasArray(Protocol):
    """A NumPy array, an astropy Quantity or column, or a pandas Series."""

    def __array__(self) -> "NDArray[Any]": ...


# A number in the unit that the function names, a Quantity, or text such as "1e16 G".
NumberLike: TypeAlias = SupportsFloat | str
NumbersLike: TypeAlias = NumberLike | Sequence[NumberLike] | Sequence[Sequence[float]] | HasArray
FieldLike: TypeAlias = NumberLike
FieldsLike: TypeAlias = NumbersLike

Method: TypeAlias = Literal["exact", "analytic"]
Madelung: TypeAlias = Literal["bcc", "ws"] | float
# "none", "all", or some of "exchange", "screening", "zero-point" and "size".
Corrections: TypeAlias = str | Sequence[str] | None
Units: TypeAlias = Literal["cgs", "nuclear"]
Transitions: TypeAlias = Literal["ground", "allowed"]

# Called now and then with the work done and the work in all.
Progress: TypeAlias = Callable[[int, int], object] | None
