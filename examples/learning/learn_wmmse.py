"""A small graph network learns WMMSE from snapshots, and then runs at the eNB under delay, beside WMMSE itself.

Usage: python learn_wmmse.py [UPDATES]    It needs the package and PyTorch.
"""

import dataclasses
import sys
import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

import d2demu

# Ten links of up to 100 m share one CUE's resource in a small cell, so that some of them had better be silent.
CELL = {"cell.radius_m": 200, "cell.guard_m": 0, "cell.cues": 1, "links.count": 10, "links.max_range_m": 100, "links.max_power_dbm": 20}
TIMED = CELL | {"signaling.start": "warm", "signaling.distance": "exact", "run.duration_ms": 160, "run.warmup_ms": 60}
CHOICE, TEST = {"run.seed": 101, "run.replications": 30}, {"run.seed": 102, "run.replications": 100}
DELAYS = ("signaling.uplink.delay_ms", "signaling.downlink.delay_ms", "signaling.sidelink.delay_ms")

# Without these, some schemes would be needlessly weak under changing fading.
TUNED = {"power.update": "delay-compensated", "power.tolerance_db": 3}

# What WMMSE maximises: the rates of the links and of the CUE.
METRIC = "total_rate_bps_hz"
WIDTH = 16


def paths(known: Mapping[str, Any]) -> Tensor:
    """What each receiver would get from each transmitter at full power, as log(1 + SNR). The CUE and the eNB come first.

    A `Cell` and a data set have the same names, so this serves both.
    """
    link_mw, cue_mw = known["max_power_mw"], known["cue_max_power_mw"][..., None]
    among = known["from_links"][..., 0, :] + known["gain"] * np.eye(known["gain"].shape[-2])
    at_enb = np.concatenate([cue_mw * known["cue_gain"][..., None], link_mw * known["to_enb"].swapaxes(-1, -2)], axis=-1)
    at_links = np.concatenate([cue_mw * known["from_cues"], link_mw * among], axis=-1)
    snr = np.concatenate([at_enb / known["enb_noise_mw"], at_links / known["noise_mw"]], axis=-2)
    return torch.tensor(np.log1p(snr), dtype=torch.float32)


class Network(nn.Module):
    """Gives each link its share of P_max, for any number of links. Each pair hears from those that it disturbs or is disturbed by."""

    def __init__(self, rounds: int = 3) -> None:
        super().__init__()
        self.start, self.end = nn.Linear(3, WIDTH), nn.Linear(WIDTH, 1)
        self.edge = nn.Sequential(nn.Linear(3, WIDTH), nn.ReLU(), nn.Linear(WIDTH, WIDTH))
        self.messages = nn.ModuleList(nn.Linear(WIDTH, WIDTH) for _ in range(rounds))
        self.updates = nn.ModuleList(nn.Sequential(nn.Linear(2 * WIDTH, WIDTH), nn.ReLU(), nn.Linear(WIDTH, WIDTH)) for _ in range(rounds))

    def forward(self, heard: Tensor) -> Tensor:
        own, others = heard.diagonal(dim1=-2, dim2=-1), 1 - torch.eye(heard.shape[-1])
        suffered, caused = heard - own[..., :, None], heard.mT - own[..., None, :]
        edges = self.edge(torch.stack([suffered, caused, own[..., :, None] - own[..., None, :]], -1) / 4)
        sinr = own - (heard * others).logsumexp(-1)
        nodes = self.start(torch.stack([own / 4 - 3, sinr / 4, (1 - others[0]).expand_as(own)], -1))
        for message, update in zip(self.messages, self.updates, strict=True):
            messages = (edges + message(nodes)[..., None, :, :]).relu() * others[..., None]
            nodes = nodes + update(torch.cat([nodes, messages.amax(-2)], -1))
        return torch.sigmoid(self.end(nodes)[..., 1:, 0])


def train(seed: int, updates: int) -> d2demu.EnbPolicy:
    data = d2demu.snapshots("dense", CELL | {"power.scheme": "wmmse", "run.drops": 20_000, "run.seed": seed})
    inputs, labels = paths(data), torch.tensor(data["power_mw"] / data["max_power_mw"]).clamp(0, 1)
    torch.manual_seed(seed)
    network = Network()
    optimiser = torch.optim.Adam(network.parameters())
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 1e-2, total_steps=updates)
    for batch in torch.randint(len(inputs), (updates, 64)):
        optimiser.zero_grad()
        torch.autograd.backward(nn.functional.binary_cross_entropy(network(inputs[batch]), labels[batch]))
        optimiser.step()
        schedule.step()

    @torch.inference_mode()
    def decide(cell: d2demu.Cell) -> dict[str, Any]:
        share = network(paths(dataclasses.asdict(cell))).numpy()
        # WMMSE mostly sends at full power or not at all, while a network that is unsure gives something in between.
        return {"powers_mw": cell.max_power_mw * (share > 0.5)}

    return d2demu.EnbPolicy(decide, gains="all")


def constant(share: float) -> d2demu.EnbPolicy:
    return d2demu.EnbPolicy(lambda cell: {"powers_mw": share * cell.max_power_mw})


def best(settings: dict[str, Any], schemes: Any, policies: dict[str, d2demu.EnbPolicy] | None = None) -> str:
    """The best of these but WMMSE, on layouts that the test does not use."""
    with warnings.catch_warnings():
        # Some of them do not suit this cell, and say so.
        warnings.simplefilter("ignore", d2demu.ScenarioWarning)
        table = d2demu.sweep("dense", settings | CHOICE, vary={"power.scheme": schemes}, policy=policies)
    return str(table[METRIC].drop("wmmse", errors="ignore").idxmax())


def main() -> None:
    torch.set_num_threads(1)
    # Most schemes ignore TUNED.
    warnings.filterwarnings("ignore", ".*has no effect")
    updates = int(sys.argv[1]) if len(sys.argv) > 1 else 1000
    networks = {f"network {seed}": train(seed, updates) for seed in (1, 2, 3)}
    dice = np.random.default_rng(1)
    random = d2demu.EnbPolicy(lambda cell: {"powers_mw": cell.max_power_mw * dice.random(len(cell.id))})
    constants = {f"constant {20 - down} dBm": constant(10 ** (-down / 10)) for down in (0, 10, 20, 30)}
    for delay_ms in (0, 20):
        settings = TIMED | TUNED | dict.fromkeys(DELAYS, delay_ms)
        power, scheme = best(settings, list(constants), constants), best(settings, "all")
        policies = networks | {"random": random, power: constants[power]}
        table = d2demu.sweep("dense", settings | TEST, vary={"power.scheme": ["wmmse", *policies, scheme]}, policy=policies)
        print(f"\n{f'{delay_ms} ms each way':20}{'bit/s/Hz':>14}{'less WMMSE':>14}")
        for name, row in table.fillna(0).iterrows():
            figures = ((row[column], (row[f"{column}_high"] - row[f"{column}_low"]) / 2) for column in (METRIC, f"{METRIC}_diff"))
            print(f"{name!s:20}" + "".join(f"{mean:9.1f} ±{half:3.1f}" for mean, half in figures))


if __name__ == "__main__":
    main()
