"""The engine's environments as arrays. The Gymnasium classes and `compare` are built on this."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from gymnasium.error import ResetNeeded
from numpy.typing import ArrayLike, NDArray

from ._digests import Digest, exempt_from_conversion
from ._engine import Engine, Frame
from ._errors import EngineError, warn
from ._options import Options, whole_number
from ._outcome import Outcome
from ._policy import EnbPolicy, PolicyServer
from ._settings import PathLike, Settings, assignments, scenario_path
from ._spaces import Actions, Floats, Observations
from ._state import States


class State(NamedTuple):
    """Where the environments stand. The first axis of each array counts them."""

    observations: Floats
    rewards: Floats
    link_rewards: Floats
    are_over: Floats
    outcomes: Floats
    cue_outcomes: Floats
    gains: Floats


class Batch:
    """Some environments in one engine. If that engine has died or was interrupted, a reset of them all starts another."""

    def __init__(
        self,
        count: int,
        scenario: PathLike,
        settings: Settings | None,
        options: Options,
        *,
        threads: int | None = None,
        is_compared: bool = False,
    ) -> None:
        self.count = whole_number("num_envs", count, 1)
        self._reward = options.reward if callable(options.reward) else None
        self._folder = os.getcwd()
        self._request = {
            "scenario": scenario_path(scenario),
            "settings": assignments(settings),
            "count": self.count,
            "threads": None if threads is None else whole_number("threads", threads, 1),
            "is_compared": is_compared,
            "options": options.request(),
        }
        self._engine: Engine | None = None
        self._is_started = False
        self.about = self._open()
        self.observations = Observations(self.about)
        self.states = States(self.about["pairs"])
        try:
            self.actions = Actions(self.about, options.power_levels, options.choose_resource)
        except BaseException:
            self.close()
            raise
        self._warned: set[tuple[str, ...]] = set()
        self._parts: dict[str, slice] = {}
        start = 0
        for name, width in self.about["parts"]:
            self._parts[name] = slice(start, start + self.count * width)
            start += self.count * width

    def __getstate__(self) -> dict[str, Any]:
        """A copy has no engine until it is reset."""
        return self.__dict__ | {"_engine": None, "_is_started": False}

    @property
    def is_started(self) -> bool:
        return self._is_started and self._engine is not None and self._engine.is_running

    def reset(self, starts: Mapping[int, tuple[int, int]]) -> State:
        """Begins a (seed, replication) in each of these environments."""
        if len(starts) == self.count and not self.is_started:
            if self._engine is None or not self._engine.is_running:
                self._open()
            self._is_started = True
        request = [{"index": index, "seed": seed, "replication": replication} for index, (seed, replication) in starts.items()]
        return self._state(self._running().exchange(Frame.RESET, Engine.encode(request)))

    def step(self, actions: ArrayLike, shape: tuple[int, ...]) -> State:
        """`shape` is what the actions must have. Nothing is sent if they are wrong."""
        return self._state(self._running().exchange(Frame.STEP, self.actions.encode(actions, shape)))

    def add_own_rewards(self, state: State, indices: Iterable[int]) -> None:
        """Adds what the user's reward function gives, if there is one, to these environments' rewards."""
        if self._reward is None:
            return
        for index in indices:
            columns = state.outcomes.reshape(self.count, -1, self.about["rows"])[index]
            gain = state.gains.reshape(self.count, self.about["pairs"], -1)[index] if state.gains.size else None
            rates, goodputs = state.cue_outcomes.reshape(self.count, 2, -1)[index]
            of_links = dict(zip(self.about["outcome"], columns, strict=True))
            earned = np.asarray(self._reward(Outcome(**of_links, gain=gain, cue_rate_bps_hz=rates, cue_goodput_bps=goodputs)), dtype=float)
            if earned.shape not in ((), columns[0].shape) or not np.isfinite(earned).all():
                raise ValueError(f"A reward function gives one finite number, or one for each of the {columns.shape[1]} links: {earned!r}")
            state.link_rewards[index] += earned if earned.ndim else earned / columns.shape[1]
            state.rewards[index] += earned.sum()

    def summarise(self, index: int) -> dict[str, Any]:
        """The `metrics` and the `digest` of an episode that is over."""
        answer = self._running().ask(Frame.SUMMARISE, index)
        if not self._request["is_compared"]:
            self.warn_once(answer["warning_details"])
        exempt_from_conversion()
        return {
            "metrics": {name: math.nan if mean is None else float(mean) for name, mean in answer["metrics"].items()},
            "digest": Digest(answer["digest"]),
        }

    def truth(self, index: int) -> Floats:
        return self.states.encode(np.frombuffer(self._running().exchange(Frame.STATE, Engine.encode(index)), np.float32))

    def map(self, index: int) -> Any:
        return self._running().ask(Frame.MAP, index)

    def compare(self) -> Any:
        return self._running().ask(Frame.COMPARE)

    def compare_at_enb(self, policy: EnbPolicy, schemes: Sequence[str]) -> Any:
        """What `compare` gives, under the name of each scheme."""
        server = PolicyServer({"policy": policy})
        assert self._engine is not None
        answers = self._engine.ask(Frame.COMPARE_AT_ENB, {"policy": server.request()[0], "schemes": schemes}, serve=server)
        if failure := answers.pop("failure"):
            raise EngineError(failure)
        return answers

    def warn_once(self, details: Iterable[Mapping[str, Any]]) -> None:
        """Each episode has figures of its own, so a warning is known again by its code and keys."""
        fresh = [detail for detail in details if (detail["code"], *detail["keys"]) not in self._warned]
        self._warned.update((detail["code"], *detail["keys"]) for detail in fresh)
        warn(fresh, stacklevel=2)

    def close(self) -> None:
        if self._engine is not None:
            self._engine.close()

    def _open(self) -> Any:
        self._engine, self._is_started = Engine(self._folder, is_long_lived=True), False
        try:
            return self._engine.ask(Frame.OPEN, self._request)
        except BaseException:
            self._engine.close()
            raise

    def _running(self) -> Engine:
        if self._engine is None or not self._is_started or not self._engine.is_running:
            raise ResetNeeded("Call reset() first: no episode is under way. An interrupted or closed environment also needs it.")
        return self._engine

    def _state(self, frame: bytearray) -> State:
        values: NDArray[np.float32] = np.frombuffer(frame, np.float32)
        parts = self._parts
        return State(
            values[parts["observation"]].reshape(self.count, *self.observations.shape),
            values[parts["reward"]],
            values[parts["link_rewards"]].reshape(self.count, -1),
            values[parts["is_over"]],
            values[parts["outcome"]],
            values[parts["cue_outcome"]],
            values[parts["gain"]],
        )
