"""Names for the types in annotations."""

import os
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

# As with NumPy's own functions, scalar arguments may give NumPy scalars in place of these.
Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]
Records: TypeAlias = NDArray[np.void]  # of a structured dtype, whose fields have names

PathLike: TypeAlias = str | os.PathLike[str]


class KernelArray(NamedTuple):
    """A C-contiguous array that Python passes to compiled code; see `jit.entry`."""

    dtype: DTypeLike
    dimensions: int = 1
    written: bool = False


Vector: TypeAlias = Annotated[Floats, KernelArray(np.float64)]
Matrix: TypeAlias = Annotated[Floats, KernelArray(np.float64, 2)]
IntVector: TypeAlias = Annotated[Integers, KernelArray(np.int64)]
IntMatrix: TypeAlias = Annotated[Integers, KernelArray(np.int64, 2)]
OutVector: TypeAlias = Annotated[Floats, KernelArray(np.float64, written=True)]
OutMatrix: TypeAlias = Annotated[Floats, KernelArray(np.float64, 2, written=True)]
OutCube: TypeAlias = Annotated[Floats, KernelArray(np.float64, 3, written=True)]
OutIntVector: TypeAlias = Annotated[Integers, KernelArray(np.int64, written=True)]
