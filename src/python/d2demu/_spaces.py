"""The meaning of observations and actions."""

from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import ArrayLike, NDArray

from ._errors import BadInputError

Floats = NDArray[np.float32]

# The action for P_min: the least that is not silence.
LOWEST = np.nextafter(np.float32(-1), np.float32(0))


class ModelAction(np.ndarray):
    """An action that knows the space of one link for which its model was trained."""

    link_space: spaces.Space[Any] | None = None


class Observations:
    """A row for each link, with the columns and scales that the engine names."""

    def __init__(self, about: dict[str, Any]) -> None:
        names, centres, spans, flags = zip(*about["features"], strict=True)
        self.features: tuple[str, ...] = names
        self.shape = (about["rows"], len(names))
        self.space = spaces.Box(-about["bound"], about["bound"], self.shape, np.float32)
        self._centres, self._spans = np.array(centres, float), np.array(spans, float)
        self._flags = {name: flag for name, flag in zip(names, flags, strict=True) if flag}
        # A row does not say which cell it is of.
        self._resources = about["resources"] if about["are_cells_alike"] else np.nan

    def row_space(self) -> spaces.Box:
        return spaces.Box(self.space.low[0], self.space.high[0])

    def decode(self, observation: ArrayLike) -> dict[str, NDArray[np.float64]]:
        values = np.asarray(observation) * self._spans + self._centres
        known = {name: values[..., column] for column, name in enumerate(self.features)}
        known |= {name: np.where(known[flag] > 0, known[name], np.nan) for name, flag in self._flags.items()}
        return known | {"resource_index": np.floor((known["resource"] + 1) / 2 * self._resources)}


class Actions:
    """Checks actions, and turns each kind into the numbers of [−1, 1] that the engine takes."""

    def __init__(self, about: dict[str, Any], levels: int | tuple[float, ...] | None, choose_resource: bool) -> None:
        self._min_mw, self._max_mw = about["min_power_mw"], about["max_power_mw"]
        self._resources: int | None = about["resources"] if choose_resource else None
        self._levels = levels
        self.shape: tuple[int, ...] = (about["rows"], 2) if choose_resource and levels is None else (about["rows"],)
        self.space: spaces.Space[Any]
        if levels is None:
            self.space = spaces.Box(-1, 1, self.shape, np.float32)
            return
        self._choices: Floats
        if isinstance(levels, int):
            # Silence, and then P_min to P_max. With two levels that is P_max alone.
            self._choices = np.append(-1, np.linspace(1, LOWEST, levels - 1)[::-1]).astype(np.float32)
        else:
            self._choices = self._listed(levels)
        if self._resources:
            pairs = np.meshgrid(self._choices, self._middle_of(np.arange(self._resources)))
            self._choices = np.stack(pairs, axis=-1).reshape(-1, 2).astype(np.float32)
        self.space = spaces.MultiDiscrete(np.full(self.shape, len(self._choices)))

    def link_space(self) -> spaces.Space[Any]:
        return spaces.Box(-1, 1, self.shape[1:] or (1,), np.float32) if self._levels is None else spaces.Discrete(len(self._choices))

    def check_model(self, actions: ArrayLike) -> None:
        trained = actions.link_space if isinstance(actions, ModelAction) else None
        if trained is None:
            return
        fits = (
            self._levels is not None and trained.n == len(self._choices)
            if isinstance(trained, spaces.Discrete)
            else self._levels is None and trained.shape == (self.shape[1:] or (1,))
        )
        if not fits:
            raise ValueError(
                f"The model's actions are in {trained}, and here a link's are in {self.link_space()}. "
                "Give the power_levels and choose_resource with which it was trained."
            )

    def encode(self, actions: ArrayLike, shape: tuple[int, ...]) -> bytes:
        self.check_model(actions)
        if isinstance(actions, tuple) and len(actions) == 2 and actions[1] is None:
            raise ValueError("An action is one array. Of what a model's predict gives, take the first, or use d2demu.sb3.SharedPolicy.")
        values = np.asarray(actions)
        if values.shape != shape:
            raise ValueError(f"An action has the shape {shape}, not {values.shape}.")
        if values.dtype.kind not in "fiub":
            raise ValueError(f"An action holds numbers, not {values.dtype}.")
        if np.count_nonzero(np.isfinite(values)) < values.size:
            where = np.argwhere(~np.isfinite(values))[0]
            raise ValueError(f"An action holds finite numbers, but has {values[tuple(where)]} at {where.tolist()}.")
        if self._levels is None:
            # The engine clips. Here only what float32 cannot hold is clipped.
            return (values if values.dtype == np.float32 else values.clip(-1.0, 1.0).astype(np.float32)).tobytes()
        if values.min() < 0 or values.max() >= len(self._choices) or (values.dtype.kind == "f" and (values % 1).any()):
            raise ValueError(f"A discrete action holds whole numbers from 0 to {len(self._choices) - 1}, not {values}.")
        return self._choices.take(values.astype(np.intp), axis=0).tobytes()

    def for_powers(self, power_mw: ArrayLike, resource: ArrayLike | None) -> NDArray[Any]:
        if (resource is None) != (self._resources is None):
            raise ValueError("Give resources if the environment has choose_resource=True, and only then.")
        powers = np.asarray(power_mw, float)
        if not (powers >= 0).all():
            raise ValueError(f"A power is at least 0 mW, and not NaN: {powers}")
        if resource is not None and not np.isin(resource, np.arange(self._resources or 0)).all():
            raise ValueError(f"A resource is a whole number below {self._resources}: {resource!r}")
        action = self._continuous(powers)
        offset = np.asarray(0 if resource is None else resource)
        if isinstance(self._levels, int):
            levels = np.where(powers > 0, self._levels - 1 - np.rint(self._below_max(powers) * (self._levels - 2)), 0)
            return np.asarray(levels + self._levels * offset, np.int64)
        if self._levels is not None:
            listed = self._listed(self._levels)
            # Silence is nearest only to silence.
            gaps = np.abs(action[..., None] - listed) + 4 * ((powers > 0)[..., None] != (listed > -1))
            return np.asarray(gaps.argmin(axis=-1) + len(listed) * offset, np.int64)
        if resource is not None:
            action = np.stack(np.broadcast_arrays(action, self._middle_of(resource)), axis=-1)
        return action.astype(np.float32)

    def _listed(self, levels_dbm: tuple[float, ...]) -> Floats:
        least, most = 10 * np.log10([self._min_mw, self._max_mw])
        for level in levels_dbm:
            if level != -np.inf and not least - 1e-3 <= level <= most + 1e-3:
                raise BadInputError(
                    f"power_levels: {level:g} dBm is not from links.min_power_dbm to links.max_power_dbm, which are {least:.6g} and "
                    f"{most:.6g}. Change those in the settings. Silence is -math.inf."
                )
        return self._continuous(10 ** (np.array(levels_dbm) / 10)).astype(np.float32)

    def _continuous(self, powers_mw: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.where(powers_mw > 0, np.maximum(1 - 2 * self._below_max(powers_mw), LOWEST), -1)

    def _below_max(self, powers_mw: NDArray[np.float64]) -> NDArray[np.float64]:
        """From 0 at P_max to 1 at P_min."""
        return np.asarray(np.log(self._max_mw / powers_mw.clip(self._min_mw, self._max_mw)) / (np.log(self._max_mw / self._min_mw) or 1))

    def _middle_of(self, resource: ArrayLike) -> NDArray[np.float64]:
        return (2 * np.asarray(resource, float) + 1) / (self._resources or 1) - 1
