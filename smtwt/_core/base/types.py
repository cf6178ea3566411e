"""The arrays that pass in and out of the core."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Order = NDArray[np.intc]
Flags = NDArray[np.bool_]
