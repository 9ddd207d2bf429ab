"""D2DEmu from Python: runs and sweeps as pandas frames, and a Gymnasium environment with late and lost feedback."""

import importlib.metadata

import gymnasium

from ._cell import Cell
from ._commands import drops, replay, run, snapshots, sweep
from ._compare import Comparison, compare
from ._env import PowerEnv, PowerVectorEnv
from ._errors import BadInputError, EngineError, Error, ScenarioWarning
from ._outcome import Outcome
from ._parallel import PowerParallelEnv, parallel_env
from ._policy import EnbPolicy, Policy
from ._results import Results
from ._settings import scenarios

__all__ = [
    "BadInputError",
    "Cell",
    "Comparison",
    "EnbPolicy",
    "EngineError",
    "Error",
    "Outcome",
    "Policy",
    "PowerEnv",
    "PowerParallelEnv",
    "PowerVectorEnv",
    "Results",
    "ScenarioWarning",
    "compare",
    "drops",
    "parallel_env",
    "replay",
    "run",
    "scenarios",
    "snapshots",
    "sweep",
]

try:
    __version__ = importlib.metadata.version("d2demu")
except importlib.metadata.PackageNotFoundError:
    __version__ = "not installed"

gymnasium.register("d2demu/Power-v0", entry_point="d2demu:PowerEnv", vector_entry_point="d2demu:PowerVectorEnv")
