"""The environment with an agent for each link, by PettingZoo's parallel API."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from gymnasium import spaces
from gymnasium.error import ResetNeeded
from numpy.typing import ArrayLike, NDArray

from ._env import RENDERING, PowerEnv
from ._settings import PathLike, Settings
from ._spaces import Floats

if TYPE_CHECKING:
    ParallelEnv = object
else:
    try:
        from pettingzoo import ParallelEnv
    except ImportError:
        # The API works without PettingZoo. Only its wrappers need the base class.
        ParallelEnv = object

Infos = dict[str, dict[str, Any]]


class PowerParallelEnv(ParallelEnv):
    """`PowerEnv` with the agent `link_i` for its row i. Each gets its share of the reward, and all stay until the episode ends."""

    metadata = RENDERING | {"name": "d2demu_power_v0", "is_parallelizable": True}

    def __init__(self, scenario: PathLike = "dense", settings: Settings | None = None, **options: Any) -> None:
        self.network = PowerEnv(scenario, settings, **options)
        self.render_mode = self.network.render_mode
        self.features = self.network.features
        batch = self.network._batch
        self.possible_agents = [f"link_{row}" for row in range(batch.about["rows"])]
        self.agents: list[str] = []
        self.observation_spaces = {agent: batch.observations.row_space() for agent in self.possible_agents}
        self.action_spaces = {agent: batch.actions.link_space() for agent in self.possible_agents}

    @property
    def unwrapped(self) -> "PowerParallelEnv":
        return self

    @property
    def state_space(self) -> spaces.Box:
        return self.network.state_space

    def observation_space(self, agent: str) -> spaces.Box:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> spaces.Space[Any]:
        return self.action_spaces[agent]

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> tuple[dict[str, Floats], Infos]:
        observation, _ = self.network.reset(seed=seed)
        self.agents = list(self.possible_agents)
        return dict(zip(self.agents, observation, strict=True)), {agent: {} for agent in self.agents}

    def step(self, actions: Mapping[str, ArrayLike]) -> tuple[dict[str, Floats], dict[str, float], dict[str, bool], dict[str, bool], Infos]:
        """At the end, every agent's info has the whole network's `metrics` and `digest`."""
        agents = self.agents
        if not agents:
            raise ResetNeeded("Call reset() first: no episode is under way.")
        observation, _, _, is_over, info = self.network.step(self._joined(actions))
        rewards = info.pop("link_rewards").tolist()
        self.agents = [] if is_over else agents
        return (
            dict(zip(agents, observation, strict=True)),
            dict(zip(agents, rewards, strict=True)),
            dict.fromkeys(agents, False),
            dict.fromkeys(agents, is_over),
            {agent: dict(info) for agent in agents},
        )

    def state(self) -> Floats:
        return self.network.state()

    def decode(self, observation: ArrayLike) -> dict[str, NDArray[np.float64]]:
        return self.network.decode(observation)

    def render(self) -> Any:
        return self.network.render()

    def close(self) -> None:
        self.network.close()

    def _joined(self, actions: Mapping[str, ArrayLike]) -> NDArray[Any]:
        if odd := sorted(map(str, actions.keys() ^ set(self.agents))):
            raise ValueError(f"Give an action for each of the agents, and for no other. That fails for {', '.join(odd[:5])}.")
        kind = self.network._batch.actions
        size = 2 if kind.shape[1:] else 1
        for agent, action in actions.items():
            kind.check_model(action)
            if np.size(action) != size:
                raise ValueError(f"An action of {agent} is in {self.action_spaces[agent]}, which {action!r} is not.")
        return np.array([np.ravel(actions[agent]) for agent in self.agents]).reshape(kind.shape)


def parallel_env(scenario: PathLike = "dense", settings: Settings | None = None, **options: Any) -> PowerParallelEnv:
    """A PettingZoo `ParallelEnv` with an agent for each link. The arguments are those of `PowerEnv`, which is its `network`."""
    return PowerParallelEnv(scenario, settings, **options)
