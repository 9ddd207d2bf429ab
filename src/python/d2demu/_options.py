"""The options that environments and policies share, checked."""

import difflib
import math
import numbers
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from numpy.typing import ArrayLike

from ._errors import BadInputError
from ._outcome import Outcome

REWARDS = ("sum_rate", "total_rate", "success", "goodput", "efficiency")
MOST = 2**31 - 1
MOST_NEIGHBOURS = 1000

RewardFunction = Callable[[Outcome], ArrayLike]


class UnknownOptionError(BadInputError, TypeError):
    """Also a TypeError, as any unknown keyword is in Python."""


@dataclass
class Options:
    """`PowerEnv` describes each."""

    decision_ms: float | None = None
    power_levels: int | tuple[float, ...] | None = None
    choose_resource: bool = False
    reward: str | RewardFunction = "sum_rate"
    cue_penalty: float = 0.0
    rows: int | None = None
    outcome_gains: bool = False
    sensing: bool = False
    neighbours: int = 0

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "Options":
        known = [field.name for field in fields(cls)]
        for name in given.keys() - known:
            hint = "".join(f" Did you mean {near}?" for near in difflib.get_close_matches(name, known, 1))
            raise UnknownOptionError(
                f"{name}: there is no such option.{hint} The options are {', '.join(known)}. A scenario's keys go into settings."
            )
        return cls(**given)

    def __post_init__(self) -> None:
        if not callable(self.reward) and self.reward not in REWARDS:
            raise BadInputError(f"reward: give {', '.join(map(repr, REWARDS))} or a function, not {self.reward!r}.")
        if self.outcome_gains and not callable(self.reward):
            raise BadInputError("outcome_gains: only a reward that is a function sees an Outcome.")
        self.decision_ms = None if self.decision_ms is None else _finite("decision_ms", self.decision_ms)
        self.power_levels = None if self.power_levels is None else _levels(self.power_levels)
        self.choose_resource = bool(self.choose_resource)
        self.cue_penalty = _finite("cue_penalty", self.cue_penalty)
        self.rows = None if self.rows is None else whole_number("rows", self.rows, 1)
        self.neighbours = whole_number("neighbours", self.neighbours, 0, MOST_NEIGHBOURS)

    def request(self) -> dict[str, Any]:
        """As the engine's TaskOptions has them."""
        return {
            "decision_ms": self.decision_ms,
            "rows": self.rows,
            "choose_resource": self.choose_resource,
            "reward": "own" if callable(self.reward) else self.reward,
            "cue_penalty": self.cue_penalty,
            "outcome_gains": bool(self.outcome_gains),
            "sensing": bool(self.sensing),
            "neighbours": self.neighbours,
        }


def whole_number(name: str, value: Any, least: int, most: int = MOST) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not least <= int(value) <= most:
        raise BadInputError(f"{name}: give a whole number from {least} to {most}, not {value!r}.")
    return int(value)


def _levels(value: Any) -> int | tuple[float, ...]:
    if not isinstance(value, Iterable) or isinstance(value, str):
        return whole_number("power_levels", value, 2)
    levels = tuple(-math.inf if level == -math.inf else _finite("power_levels", level) for level in value)
    if not levels:
        raise BadInputError("power_levels: give at least one power in dBm.")
    return levels


def _finite(name: str, value: Any) -> float:
    if not isinstance(value, numbers.Real) or not abs(float(value)) < 1e30:
        raise BadInputError(f"{name}: give a finite number, not {value!r}.")
    return float(value)
