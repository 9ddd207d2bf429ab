"""Digests in an `info`. Gymnasium's NumpyToTorch converts all that it finds there, and fails on text unless it is told of its type."""

import sys

import numpy as np

# Each of Gymnasium's converters, which dispatch by type, with its module.
CONVERTERS = {"gymnasium.wrappers.array_conversion": "array_conversion", "gymnasium.wrappers.numpy_to_torch": "numpy_to_torch"}


class Digest(str):
    """An episode's digest."""


class Digests(np.ndarray):
    """Those of a vector's environments, with None for an episode that is not over."""


def exempt_from_conversion() -> None:
    """Imports nothing, since that would load PyTorch. A wrapper that is in use has loaded its module."""
    for module, name in CONVERTERS.items():
        converter = getattr(sys.modules.get(module), name, None)
        if converter is not None and hasattr(converter, "registry") and Digest not in converter.registry:
            for kind in (Digest, Digests):
                converter.register(kind, lambda value, *_, **__: value)
