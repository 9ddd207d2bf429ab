"""A function in the place of the scheme, for `run`, `drops`, `sweep` and `compare`."""

import json
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._engine import Frame
from ._errors import BadInputError
from ._options import Options
from ._spaces import Actions, Floats

PolicyFunction = Callable[[Floats], ArrayLike]


class Policy:
    """A function from an observation to an action, with the options of the environment that it was made for.

    Args:
        function: If it has a `reset()`, that begins each episode, replication or drop.
        options: Those of d2demu/Power-v0, such as `decision_ms`, `power_levels` or `choose_resource`.
    """

    def __init__(self, function: PolicyFunction, **options: Any) -> None:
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


def named_policies(policies: Mapping[str, PolicyFunction]) -> dict[str, Policy]:
    if not policies:
        raise BadInputError("policy: give at least one.")
    for name in policies:
        if not isinstance(name, str) or not re.fullmatch(r"\w[\w .+-]*", name) or name.endswith(" "):
            raise BadInputError(f"policy: a name has letters, digits, spaces and any of _.+-, which {name!r} does not keep to.")
    return {name: Policy(function) for name, function in policies.items()}


class PolicyServer:
    """Answers what the engine asks of some policies during a command. Its other end is PolicyPipe.cs."""

    def __init__(self, policies: Mapping[str, Policy]) -> None:
        self._policies = dict(policies)
        self._options = {name: Options.of(policy.options) for name, policy in policies.items()}

    def request(self) -> list[dict[str, Any]]:
        return [
            {"name": name, "title": _title(policy.function), "options": self._options[name].request()}
            for name, policy in self._policies.items()
        ]

    def __call__(self, kind: int, body: bytearray) -> bytes:
        if kind == Frame.BEGIN:
            about = json.loads(body)
            options = self._options[about["name"]]
            self._policy, self._columns = self._policies[about["name"]], len(about["features"])
            self._actions = Actions(about | {"rows": 1}, options.power_levels, options.choose_resource)
            return b""
        values = np.frombuffer(body, np.float32)
        is_first, observation = values[0], values[1:].reshape(-1, self._columns)
        if is_first:
            self._policy.reset()
        return self._actions.encode(self._policy(observation), (len(observation), *self._actions.shape[1:]))


def _title(function: PolicyFunction) -> str:
    return f"the Python policy {getattr(function, '__name__', type(function).__name__)}"
