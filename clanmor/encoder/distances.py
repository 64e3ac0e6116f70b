"""How far a head lies from its dependent, in the coarse steps that the model has weights for."""

import numpy as np
from numpy.typing import NDArray

_STEPS = np.array([1, 2, 3, 4, 5, 7, 10, 15, 25])
DISTANCES = 2 * len(_STEPS) + 2


def distance_classes(size: int) -> NDArray[np.intp]:
    """Shape (dependent, head), for the wall and `size - 1` chunks. The wall has its own class."""
    offsets = np.arange(size) - np.arange(size)[:, None]
    steps = np.searchsorted(_STEPS, abs(offsets), side="right")
    classes: NDArray[np.intp] = len(_STEPS) + np.sign(offsets) * steps
    classes[:, 0] = DISTANCES - 1
    return classes
