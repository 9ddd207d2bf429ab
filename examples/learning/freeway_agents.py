"""Cars on a freeway learn to choose a resource and a power, for their packets' delivery and for the CUEs' rate.

Usage: python freeway_agents.py [STEPS]    It needs the package with its extra; in a clone, pip install ".[sb3]"
"""

import sys
import warnings
from typing import Any

import numpy as np
import pandas as pd
import torch
from numpy.typing import NDArray
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecNormalize

import d2demu
from d2demu.sb3 import LinkEnvs, SharedPolicy

# Eight links share the resources of four CUEs. Each has a packet every 20 ms, which is lost unless it arrives before the next.
LINKS, CUES, PERIOD_MS = 8, 4, 20
SETTINGS = {
    "links.count": LINKS,
    "cell.cues": CUES,
    "channel.fading_per_resource": True,
    "packets.traffic": "periodic",
    "packets.phase": "together",
    "packets.size_bytes": 1000,
    "packets.period_ms": PERIOD_MS,
    "packets.deadline_ms": PERIOD_MS,
    "signaling.start": "warm",
    "run.duration_ms": 160,
    "run.warmup_ms": 40,
}

# A link chooses once for each packet.
LEVELS_DBM = [-4, 5, 14, 23]
AGENT: dict[str, Any] = {"decision_ms": PERIOD_MS, "power_levels": LEVELS_DBM, "choose_resource": True, "sensing": True}

# The score is the share of the packets that are delivered, plus this for each bit/s/Hz of the mean CUE.
CUE_WORTH = 0.05

# Training takes run.seed from 1000 times its own seed, so it meets neither of these.
CHOICE, TEST = {"run.seed": 1, "run.replications": 30}, {"run.seed": 2, "run.replications": 192}

# Without these, some schemes would be needlessly weak under changing fading.
TUNED = {"power.update": "delay-compensated", "power.tolerance_db": 3}


def reward(outcome: d2demu.Outcome) -> Any:
    """A link's own part of the score, and the CUEs' rate, which all links share."""
    return outcome.delivered_packets + CUE_WORTH * outcome.cue_rate_bps_hz.mean()


def score(metrics: pd.DataFrame) -> "pd.Series[float]":
    return metrics["packet_delivery"] + CUE_WORTH * metrics["cellular_rate_bps_hz"] / CUES


def train(seed: int, steps: int) -> d2demu.Policy:
    links = LinkEnvs("freeway", SETTINGS, networks=32, reward=reward, cooperation=0.5, **AGENT)
    # A choice decides the fate of one packet, and of no later one.
    scaled = VecNormalize(links, gamma=0)
    model = PPO("MlpPolicy", scaled, gamma=0, n_steps=16, batch_size=512, n_epochs=4, learning_rate=2e-3, seed=1000 * seed)
    model.learn(steps)
    links.close()
    return d2demu.Policy(SharedPolicy(model), **AGENT)


def constant(power_dbm: float) -> d2demu.Policy:
    return d2demu.Policy(lambda rows: np.zeros(rows.shape[:-1], int), decision_ms=PERIOD_MS, power_levels=[power_dbm])


def best(schemes: Any, policies: dict[str, d2demu.Policy] | None = None) -> tuple[str, str]:
    """The best of these, with its best allocation, on layouts that the test does not use."""
    with warnings.catch_warnings():
        # Most of them do not suit this road, and say so.
        warnings.simplefilter("ignore", d2demu.ScenarioWarning)
        vary = {"power.scheme": schemes, "cell.allocation": ["balanced", "greedy"]}
        table = d2demu.sweep("freeway", SETTINGS | TUNED | CHOICE, vary=vary, policy=policies)
    name, allocation = table.index[int(score(table).argmax())]
    return name, allocation


def play(policy: d2demu.Policy, scheme: str, allocation: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A row for each layout of the test: under the policy, and under the scheme."""
    settings = SETTINGS | TUNED | TEST | {"cell.allocation": allocation}
    table = d2demu.compare(policy, "freeway", settings, baselines=[scheme], metrics="all", batched=True)
    own, theirs = (rows.reset_index(drop=True) for _, rows in table.replications.groupby("side", sort=False))
    return own, theirs


def main() -> None:
    torch.set_num_threads(1)
    # Late packets are what the score is about, and most schemes ignore TUNED.
    warnings.filterwarnings("ignore", "Packets met packets.deadline_ms|.*has no effect")
    steps = int(sys.argv[1]) if len(sys.argv) > 1 else 150_000
    dice = np.random.default_rng(1)

    def random(rows: NDArray[np.float32]) -> NDArray[np.int64]:
        return dice.integers(len(LEVELS_DBM) * CUES, size=rows.shape[:-1])

    constants = {f"constant {level} dBm": constant(level) for level in LEVELS_DBM}
    (power, power_allocation), (scheme, allocation) = best(list(constants), constants), best("all")
    rows = {f"agents {seed}": play(train(seed, steps), scheme, allocation)[0] for seed in (1, 2, 3)}
    rows["random"], built_in = play(d2demu.Policy(random, **AGENT), scheme, allocation)
    rows[f"{power}, {power_allocation}"] = play(constants[power], scheme, power_allocation)[0]
    rows[f"{scheme}, {allocation}"] = built_in

    print(f"{'':28}{'delivery':>16}{'CUE bit/s/Hz':>16}{'score':>16}{'less the scheme':>16}")
    for name, row in rows.items():
        columns = (row["packet_delivery"], row["cellular_rate_bps_hz"] / CUES, score(row), score(row).sub(score(built_in)))
        print(f"{name:28}" + "".join(map(mean_and_interval, columns)))


def mean_and_interval(values: "pd.Series[float]") -> str:
    """With Student's t for 95%, and about 200 layouts."""
    return f"{values.mean():9.3f} ±{1.97 * values.std() / len(values) ** 0.5:5.3f}"


if __name__ == "__main__":
    main()
