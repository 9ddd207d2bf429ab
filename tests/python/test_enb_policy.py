"""A function at the eNB."""

import runpy
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import d2demu
from d2demu import Cell, EnbPolicy
from support import ROOT, TINY, all_ones

pytestmark = pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
SMALL = {"run.duration_ms": 60, "run.warmup_ms": 20, "run.replications": 2, "run.drops": 20, "links.count": 5, "cell.cues": 4}
DECIDE = runpy.run_path(str(ROOT / "examples/controller/matching.py"))["decide"]


def matching(cell: Any) -> Any:
    """The example controller, given the arrays as its JSON has them."""
    shared = ("max_power_mw", "noise_mw", "enb_noise_mw", "target_sinr", "cue_target_sinr", "headroom")
    own = ("gain", "to_enb", "from_cues", "in_cell", "cellular")
    links = [{name: getattr(cell, name)[link].tolist() for name in own} for link in range(len(cell.id))]
    cues = [{"gain": float(gain), "max_power_mw": float(most)} for gain, most in zip(cell.cue_gain, cell.cue_max_power_mw, strict=True)]
    answer = DECIDE({name: getattr(cell, name) for name in shared} | {"tti": 0, "links": links, "cues": cues})
    return {name: answer[name] for name in ("resources", "powers_mw", "cue_powers_mw")}


@pytest.mark.parametrize("command", [d2demu.run, d2demu.drops])
def test_matching_as_a_policy_is_matching(command: Any) -> None:
    settings = SMALL | {"channel.fading_per_resource": True, "signaling.uplink.loss": 0.1}
    own, built_in = command("late-matching", settings, policy=EnbPolicy(matching)), command("late-matching", settings)
    pd.testing.assert_frame_equal(own.metrics, built_in.metrics)
    assert own.digest == built_in.digest and own.metrics["mean"]["sum_rate_bps_hz"] > 0


def test_a_sweep_takes_both_kinds_of_policy() -> None:
    vary = {"power.scheme": ["matching", "mine", "max-power", "loud"], "signaling.uplink.delay_ms": [0, 8]}
    table = d2demu.sweep("late-matching", SMALL, vary=vary, policy={"loud": all_ones, "mine": EnbPolicy(matching)})
    figures = table[["sum_rate_bps_hz", "cellular_coverage", "control_bits_per_s"]]
    pd.testing.assert_frame_equal(figures.loc["mine"], figures.loc["matching"])
    pd.testing.assert_frame_equal(figures.loc["loud"], figures.loc["max-power"])


def test_its_signaling_is_the_same_against_every_baseline() -> None:
    given: dict[str, Any] = {"baselines": ["sddpc", "matching", "wmmse"], "metrics": ["control_bits_per_s", "sum_rate_bps_hz"]}
    with pytest.warns(d2demu.ScenarioWarning, match="under sddpc reports go by the sidelink"):
        table = d2demu.compare(EnbPolicy(matching), "late-matching", SMALL, vary={"signaling.uplink.delay_ms": [0, 8]}, **given)
    assert (table["policy"].unstack("scheme").nunique(axis=1) == 1).all()
    assert (table["difference"].xs("matching", level="scheme") == 0).all()
    assert (table["difference"].xs("sddpc", level="scheme") != 0).all()


def test_gains_are_as_old_as_the_uplink_is_slow_and_a_trace_replays(tmp_path: Path) -> None:
    cells: list[Cell] = []
    results = d2demu.run("late-matching", SMALL, policy=EnbPolicy(cells.append, gains="all"), trace=tmp_path / "t.sqlite")
    last = cells[-1]
    assert (last.replication, last.time_ms, last.age_ms.tolist(), last.id.tolist()) == (1, 59, [9] * 5, [0, 1, 2, 3, 4])
    assert last.from_links is not None and ((last.from_links[:, 0] == 0) == np.eye(5)).all()
    assert d2demu.replay(tmp_path / "t.sqlite", verify=True).digest == results.digest


def test_nulls_leave_the_choice_to_the_scenario_and_each_drop_resets() -> None:
    class Idle:
        resets = 0

        def reset(self) -> None:
            self.resets += 1

        def __call__(self, cell: Cell) -> Any:
            assert cell.gain is None and cell.from_links is None
            return {"resources": np.full(len(cell.id), -1), "powers_mw": np.nan, "cellular": [None] * len(cell.id)}

    settings = {"run.drops": 20, "power.scheme": "sddpc"}
    assert d2demu.drops("dense", settings, policy=EnbPolicy(idle := Idle(), gains="none")).digest == d2demu.drops("dense", settings).digest
    assert idle.resets == 20


@pytest.mark.parametrize(
    ("answer", "error", "message"),
    [
        ({"power_mw": 1}, ValueError, "not with 'power_mw'"),
        (np.ones(5), TypeError, "returns a dict"),
        ({"cue_powers_mw": [1]}, ValueError, r"each CUE, so its shape is \(2,\)"),
        ({"resources": 0.5}, ValueError, "whole numbers"),
        ({"resources": 2}, d2demu.EngineError, "are 0 to 1"),
        ({"powers_mw": -1}, d2demu.EngineError, "finite and at least 0"),
    ],
)
def test_a_wrong_answer_is_named(answer: Any, error: type[Exception], message: str) -> None:
    with pytest.raises(error, match=message):
        d2demu.compare(EnbPolicy(lambda _: answer), "dense", TINY)
