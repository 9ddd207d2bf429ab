"""d2demu/Power-v0, single and vectorised."""

import secrets
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium import spaces
from gymnasium.error import ResetNeeded
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from ._batch import Batch, State
from ._digests import Digests
from ._errors import BadInputError
from ._options import Options, RewardFunction, whole_number
from ._render import draw
from ._settings import PathLike, Settings
from ._spaces import Floats

LAST_SEED = 2**63 - 1
RENDERING: dict[str, Any] = {"render_modes": ["rgb_array"], "render_fps": 30}


class _Links:
    """What both environments tell of their links, and how they count their episodes."""

    def _open(self, batch: Batch, render_mode: str | None) -> None:
        if render_mode not in (None, "rgb_array"):
            batch.close()
            raise BadInputError(f"render_mode: give 'rgb_array' or None, not {render_mode!r}.")
        self._batch = batch
        self._next = {index: (min(batch.about["seed"] + index, LAST_SEED), 0) for index in range(batch.count)}
        batch.warn_once(batch.about["warning_details"])

    @property
    def features(self) -> tuple[str, ...]:
        """The names of an observation's columns."""
        return self._batch.observations.features

    @property
    def episode_steps(self) -> int:
        """The steps of one episode."""
        return int(self._batch.about["steps"])

    @property
    def scenario(self) -> str:
        """The scenario as TOML, with every default and setting filled in."""
        return str(self._batch.about["scenario"])

    def decode(self, observation: ArrayLike) -> dict[str, NDArray[np.float64]]:
        """Each column under its name, in dB or dBm again. A value whose flag is 0 is NaN.

        `resource_index` counts the resources from 0. It is NaN where cells or layouts have different numbers of CUEs.
        """
        return self._batch.observations.decode(observation)

    @property
    def state_space(self) -> spaces.Box:
        return self._batch.states.space

    def decode_state(self, state: ArrayLike) -> dict[str, NDArray[np.float64]]:
        """A state's `gain_db` by [receiver, transmitter], `power_dbm` and `sinr_db`. Silence and empty rows are −inf."""
        return self._batch.states.decode(state)

    def action_for(self, power_mw: ArrayLike, resource: ArrayLike | None = None) -> NDArray[Any]:
        """The action nearest to these powers, and to these resources if they are chosen. Zero is silence."""
        return self._batch.actions.for_powers(power_mw, resource)

    def link_names(self, index: int = 0) -> list[str | None]:
        """The link that each row of an environment now stands for, named as in links.csv; None for an empty row."""
        return list(self._batch.map(whole_number("index", index, 0, self._batch.count - 1))["names"])

    def _begin(self, seeds: dict[int, int | None]) -> State:
        """Begins replication 0 of each seed, or the next replication where that is None."""
        starts = {
            index: self._next[index] if seed is None else (whole_number("seed", seed, 0, LAST_SEED), 0) for index, seed in seeds.items()
        }
        state = self._batch.reset(starts)
        self._next.update({index: (seed, replication + 1) for index, (seed, replication) in starts.items()})
        return state


class PowerEnv(_Links, gymnasium.Env[Floats, Any]):
    """Power control of a cell's links, each of which knows only what its late or lost messages have told it.

    Args:
        scenario: The name of a shipped scenario, or a file.
        settings: Keys to override, such as {"links.count": 20}.
        decision_ms: The length of a step. By default one TTI.
        power_levels: Makes the action discrete: silence, and the other levels from P_min to P_max. Or each level in dBm.
        choose_resource: Whether the action also holds each link's resource.
        reward: "sum_rate", "total_rate", "success", "goodput", "efficiency", or a function of the step's `Outcome`.
        cue_penalty: What a step loses for each CUE below its target.
        rows: Links that there is room for. By default those with which the scenario starts.
        outcome_gains: Whether the `Outcome` has the gain matrix.
        sensing: Whether reports, and so rows, have the interference and the own gain on every resource.
        neighbours: Of how many of the strongest interferers they have the received power.
        render_mode: "rgb_array" lets `render` draw the map.
    """

    metadata = dict(RENDERING)

    def __init__(
        self,
        scenario: PathLike = "dense",
        settings: Settings | None = None,
        *,
        decision_ms: float | None = None,
        power_levels: int | Sequence[float] | None = None,
        choose_resource: bool = False,
        reward: str | RewardFunction = "sum_rate",
        cue_penalty: float = 0.0,
        rows: int | None = None,
        outcome_gains: bool = False,
        sensing: bool = False,
        neighbours: int = 0,
        render_mode: str | None = None,
        **unknown: Any,
    ) -> None:
        options = {
            "decision_ms": decision_ms,
            "power_levels": power_levels,
            "choose_resource": choose_resource,
            "reward": reward,
            "cue_penalty": cue_penalty,
            "rows": rows,
            "outcome_gains": outcome_gains,
            "sensing": sensing,
            "neighbours": neighbours,
        }
        batch = Batch(1, scenario, settings, Options.of(options | unknown))
        self._needs_seed = not batch.about["is_seed_given"]
        self._open(batch, render_mode)
        self.render_mode = render_mode
        self.observation_space = batch.observations.space
        self.action_space = batch.actions.space
        self._is_over = False

    def reset(self, *, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[Floats, dict[str, Any]]:
        """Begins replication 0 of `run.seed = seed`, or without a seed the next replication.

        A first reset without one takes it from the system, unless the scenario or the settings name `run.seed`. `np_random_seed` has it.
        """
        if seed is None and self._needs_seed:
            seed = secrets.randbelow(LAST_SEED)
        state = self._begin({0: seed})
        self._needs_seed = False
        super().reset(seed=None if seed is None else int(seed))
        self._is_over = False
        return state.observations[0], {}

    def step(self, action: ArrayLike) -> tuple[Floats, float, bool, bool, dict[str, Any]]:
        if self._is_over:
            raise ResetNeeded("The episode is over. Call reset() to begin the next.")
        batch = self._batch
        state = batch.step(action, batch.actions.shape)
        info = {"link_rewards": state.link_rewards[0]}
        self._is_over = bool(state.are_over[0])
        if self._is_over:
            info |= batch.summarise(0)
        batch.add_own_rewards(state, (0,))
        return state.observations[0], float(state.rewards[0]), False, self._is_over, info

    def state(self) -> Floats:
        """The truth, for a critic and never for a policy: the gains of the TTI to come, and the powers and SINRs of the last."""
        return self._batch.truth(0)

    def render(self) -> Any:
        """The map. A link or CUE is blue if it was covered in the last TTI, and orange if not. Silent links are grey."""
        return draw(self._batch.map(0), self._batch.about) if self.render_mode else None

    def close(self) -> None:
        self._batch.close()


class PowerVectorEnv(_Links, VectorEnv[Floats, Any, NDArray[Any]]):
    """Many `PowerEnv`s in one engine, with the same options. An episode that is over begins its next replication at the next step.

    Args:
        num_envs: Environments.
        threads: By default one for each core. No result depends on it.
        max_episode_steps: Truncates an episode after so many steps, as Gymnasium's TimeLimit does. It then has no `metrics`.
    """

    metadata = RENDERING | {"autoreset_mode": AutoresetMode.NEXT_STEP}

    def __init__(
        self,
        num_envs: int = 1,
        scenario: PathLike = "dense",
        settings: Settings | None = None,
        *,
        render_mode: str | None = None,
        threads: int | None = None,
        max_episode_steps: int | None = None,
        **options: Any,
    ) -> None:
        self._most_steps = None if max_episode_steps in (None, -1) else whole_number("max_episode_steps", max_episode_steps, 1)
        batch = Batch(num_envs, scenario, settings, Options.of(options), threads=threads)
        self._steps = np.zeros(batch.count, int)
        self._open(batch, render_mode)
        self.num_envs = batch.count
        self.render_mode = render_mode
        self.single_observation_space = batch.observations.space
        self.single_action_space = batch.actions.space
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)
        self._are_over = np.zeros(self.num_envs, bool)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Floats, dict[str, Any]]:
        """Environment i gets `seed + i`, or `seed[i]`. With `options={"reset_mask": mask}`, only those that the mask picks are reset."""
        seeds: list[Any]
        if isinstance(seed, Sequence | np.ndarray):
            seeds = list(seed)
        else:
            seeds = [None if seed is None else whole_number("seed", seed, 0, LAST_SEED) + index for index in range(self.num_envs)]
        mask = np.asarray((options or {}).get("reset_mask", np.ones(self.num_envs)), bool)
        if len(seeds) != self.num_envs or mask.shape != (self.num_envs,):
            raise ValueError(f"A list of seeds or a reset_mask has an entry for each of the {self.num_envs} environments.")
        state = self._begin({index: seeds[index] for index in np.flatnonzero(mask).tolist()})
        super().reset(seed=None if seeds[0] is None else int(seeds[0]))
        self._are_over[mask], self._steps[mask] = False, 0
        self.closed = False
        return state.observations, {}

    def step(self, actions: ArrayLike) -> tuple[Floats, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        batch, were_over = self._batch, self._are_over
        state = batch.step(actions, (self.num_envs, *batch.actions.shape))
        if were_over.any():
            state = self._begin(dict.fromkeys(np.flatnonzero(were_over).tolist()))
        self._are_over = state.are_over > 0
        info: dict[str, Any] = {"link_rewards": state.link_rewards, "_link_rewards": ~were_over}
        for index in np.flatnonzero(self._are_over).tolist():
            self._add_info(info, batch.summarise(index), index)
            info["digest"] = info["digest"].view(Digests)
        if self._most_steps is not None:
            self._steps = np.where(were_over, 0, self._steps + 1)
            self._are_over |= self._steps >= self._most_steps
        batch.add_own_rewards(state, (index for index in range(self.num_envs) if not were_over[index]))
        return state.observations, state.rewards.astype(float), np.zeros(self.num_envs, bool), self._are_over.copy(), info

    def state(self) -> Floats:
        """That of each environment: see `PowerEnv.state`."""
        return np.stack([self._batch.truth(index) for index in range(self.num_envs)])

    def render(self) -> tuple[Any, ...] | None:
        return tuple(draw(self._batch.map(index), self._batch.about) for index in range(self.num_envs)) if self.render_mode else None

    def close_extras(self, **kwargs: Any) -> None:
        if hasattr(self, "_batch"):
            self._batch.close()
