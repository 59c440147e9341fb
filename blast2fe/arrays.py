"""Names for the array types used in annotations."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]

# A number, or an array of numbers that broadcasts: the same formula serves one case or a million.
Values: TypeAlias = float | Floats
# Where a condition holds: for one case, or for each of many.
Mask: TypeAlias = bool | np.bool_ | Bools
# What a public function accepts in place of an array.
Numbers: TypeAlias = NDArray[np.floating[Any]] | Ints | Sequence[float]

# The type of a generic class's numbers: `Wave[float]` is one case, `Wave[Floats]` many, and `Wave` either.
if TYPE_CHECKING:
    from typing_extensions import TypeVar

    V_co = TypeVar("V_co", bound=Values, covariant=True, default=Values)
else:  # Python's own TypeVar takes a default only from 3.13.
    from typing import TypeVar

    V_co = TypeVar("V_co", bound=Values, covariant=True)
