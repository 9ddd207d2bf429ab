"""A function in the place of the scheme, for `run`, `drops`, `sweep` and `compare`."""

import json
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._cell import Cell, encode_decision, read_cell
from ._engine import Frame
from ._errors import BadInputError
from ._options import Options
from ._spaces import Actions, Floats

PolicyFunction = Callable[[Floats], ArrayLike]
GAINS = ("none", "cues", "all")


class Policy:
    """A function from an observation to an action, with the options of the environment that it was made for.

    Args:
        function: If it has a `reset()`, that begins each episode, replication or drop.
        options: Those of d2demu/Power-v0, such as `decision_ms`, `power_levels` or `choose_resource`.
    """

    def __init__(self, function: PolicyFunction, **options: Any) -> None:
        if isinstance(function, EnbPolicy):
            raise TypeError("An EnbPolicy runs at the eNB, and takes none of the environment's options.")
        if not callable(function):
            hint = " Wrap a model that was trained on LinkEnvs in d2demu.sb3.SharedPolicy." if hasattr(function, "predict") else ""
            raise TypeError(f"A policy is a function from an observation to an action, not {function!r}.{hint}")
        self.function: PolicyFunction = function.function if isinstance(function, Policy) else function
        self.options: dict[str, Any] = (function.options if isinstance(function, Policy) else {}) | options
        Options.of(self.options)

    def __call__(self, observation: Floats) -> ArrayLike:
        return self.function(observation)

    def reset(self) -> None:
        getattr(self.function, "reset", lambda: None)()


class EnbPolicy:
    """A function that runs at the eNB. Its gains come up the uplink and its answers go down as commands, late and lossy as those are.

    Args:
        function: From a `Cell` to a dict with any of `resources`, `powers_mw`, `cue_powers_mw` and `cellular`. NaN, or -1 for a resource,
            leaves a choice to the scenario. If it has a `reset()`, that begins each replication or drop.
        gains: What it needs, and pays for: "none", "cues", or "all" for `from_links` too.
        fading: False for mean gains.
    """

    def __init__(self, function: Callable[[Cell], Mapping[str, Any] | None], gains: str = "cues", fading: bool = True) -> None:
        if not callable(function):
            raise TypeError(f"An EnbPolicy is a function from a Cell to a dict, not {function!r}.")
        if gains not in GAINS:
            raise BadInputError(f"gains: give one of {', '.join(map(repr, GAINS))}, not {gains!r}.")
        if not isinstance(fading, bool | np.bool_):
            raise BadInputError(f"fading: give True or False, not {fading!r}.")
        self.function, self.gains, self.fading = function, gains, bool(fading)

    def __call__(self, cell: Cell) -> Mapping[str, Any]:
        decision = self.function(cell)
        return {} if decision is None else decision

    def reset(self) -> None:
        getattr(self.function, "reset", lambda: None)()


AnyPolicy = PolicyFunction | EnbPolicy


def as_policy(policy: AnyPolicy) -> Policy | EnbPolicy:
    return policy if isinstance(policy, EnbPolicy) else Policy(policy)


def named_policies(policies: Mapping[str, AnyPolicy]) -> dict[str, Policy | EnbPolicy]:
    if not policies:
        raise BadInputError("policy: give at least one.")
    for name in policies:
        if not isinstance(name, str) or not re.fullmatch(r"\w[\w .+-]*", name) or name.endswith(" "):
            raise BadInputError(f"policy: a name has letters, digits, spaces and any of _.+-, which {name!r} does not keep to.")
    return {name: as_policy(function) for name, function in policies.items()}


class PolicyServer:
    """Answers what the engine asks of some policies during a command. Its other end is PolicyPipe.cs."""

    def __init__(self, policies: Mapping[str, Policy | EnbPolicy]) -> None:
        self._policies = dict(policies)

    def request(self) -> list[dict[str, Any]]:
        return [{"name": name, "title": _title(policy.function)} | _needs(policy) for name, policy in self._policies.items()]

    def __call__(self, kind: int, body: bytearray) -> bytes:
        if kind == Frame.BEGIN:
            about = json.loads(body)
            self._policy = self._policies[about["name"]]
            if isinstance(self._policy, Policy):
                options, self._columns = Options.of(self._policy.options), len(about["features"])
                self._actions = Actions(about | {"rows": 1}, options.power_levels, options.choose_resource)
            return b""
        if isinstance(self._policy, EnbPolicy):
            return _decide(self._policy, body)
        values = np.frombuffer(body, np.float32)
        is_first, observation = values[0], values[1:].reshape(-1, self._columns)
        if is_first:
            self._policy.reset()
        return self._actions.encode(self._policy(observation), (len(observation), *self._actions.shape[1:]))


def _decide(policy: EnbPolicy, body: bytearray) -> bytes:
    is_first, cell = read_cell(body, policy.gains)
    if is_first:
        policy.reset()
    links, cues = len(cell.id), len(cell.cue_at)
    return encode_decision(policy(cell), links, cues)


def _needs(policy: Policy | EnbPolicy) -> dict[str, Any]:
    if isinstance(policy, EnbPolicy):
        return {"needs": {"gains": policy.gains, "fading": policy.fading}}
    return {"options": Options.of(policy.options).request()}


def _title(function: object) -> str:
    return f"the Python policy {getattr(function, '__name__', type(function).__name__)}"
