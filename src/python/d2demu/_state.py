"""The truth of an environment, for a critic."""

from functools import cached_property

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, NDArray

from ._spaces import Floats

BOUND = 5
# The centre and the span of each part, in dB: those of an observation's columns of these names.
SCALES = {"gain_db": (-70, 40), "power_dbm": (-10, 35), "sinr_db": (0, 30)}


class States:
    """Flat arrays with every gain, power and SINR of so many pairs: the rows, and then the CUEs."""

    def __init__(self, pairs: int) -> None:
        self._pairs = pairs
        self._ends = [pairs * pairs, pairs * (pairs + 1)]

    @cached_property
    def space(self) -> spaces.Box:
        return spaces.Box(-BOUND, BOUND, (self._pairs * (self._pairs + 2),), np.float32)

    def encode(self, linear: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            parts = np.split(10 * np.log10(linear), self._ends)
        scaled = [(part - centre) / span for part, (centre, span) in zip(parts, SCALES.values(), strict=True)]
        return np.concatenate(scaled).clip(-BOUND, BOUND)

    def decode(self, state: ArrayLike) -> dict[str, NDArray[np.float64]]:
        values = np.asarray(state, float)
        parts = np.split(np.where(values > -BOUND, values, -np.inf), self._ends, axis=-1)
        known = {name: part * span + centre for part, (name, (centre, span)) in zip(parts, SCALES.items(), strict=True)}
        return known | {"gain_db": known["gain_db"].reshape(*values.shape[:-1], self._pairs, self._pairs)}
