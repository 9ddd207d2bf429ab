"""One Stable-Baselines3 policy shared by all links. Only this module needs Stable-Baselines3."""

import os
import pickle
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common.base_class import BaseAlgorithm
from stable_baselines3.common.vec_env import VecEnv, VecNormalize
from stable_baselines3.common.vec_env.base_vec_env import VecEnvIndices, VecEnvStepReturn

from ._env import PowerVectorEnv
from ._settings import PathLike, Settings
from ._spaces import Floats, ModelAction

__all__ = ["LinkEnvs", "SharedPolicy"]


class LinkEnvs(VecEnv):
    """Shows each link of several networks as an environment of its own: it sees its row, and picks its power.

    Args:
        networks: How many networks run side by side. `num_envs` is this times the links of one.
        cooperation: A link's reward is its own share at 0, the mean of its network's at 1, and a mix in between.
        scenario, settings, options: As for d2demu/Power-v0.
    """

    def __init__(
        self, scenario: PathLike = "dense", settings: Settings | None = None, *, networks: int = 8, cooperation: float = 0.0, **options: Any
    ) -> None:
        if not 0 <= cooperation <= 1:
            raise ValueError(f"cooperation is from 0 to 1, not {cooperation!r}.")
        self.networks = PowerVectorEnv(networks, scenario, settings, **options)
        self._cooperation = cooperation
        self._actions = np.empty(0)
        batch = self.networks._batch
        self._links: int = batch.about["rows"]
        self._action_shape = (networks, *batch.actions.shape)
        self._attributes: list[dict[str, Any]] = [{} for _ in range(networks * self._links)]
        super().__init__(networks * self._links, batch.observations.row_space(), batch.actions.link_space())

    def reset(self) -> Floats:
        """After `seed(s)`, network i begins replication 0 of `run.seed = s + i`."""
        observations, _ = self.networks.reset(seed=self._seeds[0])
        self._reset_seeds()
        return observations.reshape(self.num_envs, -1)

    def step_async(self, actions: NDArray[Any]) -> None:
        self._actions = np.reshape(actions, self._action_shape)

    def step_wait(self) -> VecEnvStepReturn:
        observations, _, _, are_over, info = self.networks.step(self._actions)
        shares = info["link_rewards"]
        rewards = (1 - self._cooperation) * shares + self._cooperation * shares.mean(axis=1, keepdims=True)
        rows = observations.reshape(self.num_envs, -1)
        infos: list[dict[str, Any]] = [{} for _ in range(self.num_envs)]
        # All networks end together, and Stable-Baselines3 wants the next episode begun in the same step.
        if are_over[0]:
            infos = [{"terminal_observation": row, "TimeLimit.truncated": True} for row in rows]
            rows = self.reset()
        return rows, rewards.ravel(), are_over.repeat(self._links), infos

    def close(self) -> None:
        self.networks.close()

    def get_images(self) -> Sequence[NDArray[Any] | None]:
        return self.networks.render() or []

    def get_attr(self, attr_name: str, indices: VecEnvIndices = None) -> list[Any]:
        owns = [self._attributes[index] for index in self._get_indices(indices)]
        return [own[attr_name] if attr_name in own else getattr(self.networks, attr_name) for own in owns]

    def set_attr(self, attr_name: str, value: Any, indices: VecEnvIndices = None) -> None:
        if indices is None:
            setattr(self.networks, attr_name, value)
        for index in self._get_indices(indices):
            self._attributes[index][attr_name] = value

    def env_method(self, method_name: str, *method_args: Any, indices: VecEnvIndices = None, **method_kwargs: Any) -> list[Any]:
        """Calls a method of the `networks`. Where it tells of one network, each link gets the answer of its own."""
        networks = [range(self.num_envs)[index] // self._links for index in self._get_indices(indices)]
        if method_name == "link_names" and not method_args and not method_kwargs:
            return [self.networks.link_names(network) for network in networks]
        if method_name in ("reset", "step", "close") and 0 < len(networks) < self.num_envs:
            raise ValueError(f"All links {method_name} together, so give no indices.")
        answer = getattr(self.networks, method_name)(*method_args, **method_kwargs) if networks else None
        return [answer[network] if method_name in ("state", "render") and answer is not None else answer for network in networks]

    def env_is_wrapped(self, wrapper_class: type[gymnasium.Wrapper[Any, Any, Any, Any]], indices: VecEnvIndices = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]


class SharedPolicy:
    """A model that was trained on `LinkEnvs`, as a policy for any number of links, batched or not.

    Its actions are refused wherever a link has another kind of action than in training.

    Args:
        normalize: The VecNormalize of its training, or the file that saved it; False for none. By default the model's own, which a
            loaded model no longer has.
    """

    def __init__(
        self, model: BaseAlgorithm, deterministic: bool = True, *, normalize: VecNormalize | PathLike | bool | None = None
    ) -> None:
        self._model = model
        self._deterministic = deterministic
        if isinstance(normalize, str | os.PathLike):
            # VecNormalize.load would need an environment.
            with open(normalize, "rb") as file:
                normalize = pickle.load(file)
        elif normalize is None or normalize is True:
            normalize = model.get_vec_normalize_env()
            # Only training under VecNormalize leaves raw observations beside those that the model saw.
            raw, seen = model._last_original_obs, model._last_obs
            if normalize is None and raw is not None and not np.array_equal(raw, seen):  # type: ignore[arg-type]
                raise ValueError(
                    "The model was trained under VecNormalize, whose statistics are not saved with it. Give normalize= that wrapper or "
                    "the file that its save() wrote, or False if it had norm_obs=False."
                )
        self._normalizer = normalize if isinstance(normalize, VecNormalize) else None
        if normalize and self._normalizer is None:
            raise TypeError(f"normalize is a VecNormalize, the file that saved one, or False, not {normalize!r}.")

    def __call__(self, observation: Floats) -> NDArray[Any]:
        if (trained := self._model.observation_space.shape) != observation.shape[-1:]:
            raise ValueError(
                f"The model was trained on observations of the shape {trained}, and these rows have {observation.shape[-1]} columns. "
                "Train on LinkEnvs, and use the same packets.traffic, sensing and neighbours here: each adds columns."
            )
        rows = observation.reshape(-1, observation.shape[-1])
        seen = rows if self._normalizer is None else self._normalizer.normalize_obs(rows)
        actions, _ = self._model.predict(seen, deterministic=self._deterministic)
        shaped = actions.reshape((*observation.shape[:-1], *([2] if actions.shape[1:] == (2,) else []))).view(ModelAction)
        shaped.link_space = self._model.action_space
        return shaped
