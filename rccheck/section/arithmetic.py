"""The array types of the solver's arguments and results."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
IntegerArray = NDArray[np.int64]
type Numbers = Sequence[float] | Array
type Indices = Sequence[int] | NDArray[np.integer]
