"""Names for the array types used in annotations."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]

# A number, or an array of numbers that broadcasts: the same formula serves one case or a million.
Values: TypeAlias = float | Floats
# Where a condition holds: for one case, or for each of many.
Mask: TypeAlias = bool | np.bool_ | Bools
