"""A function as the algorithm of run, drops and sweep."""

import math
import traceback
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import d2demu
from d2demu import Policy, PowerEnv
from support import SHORT, TINY, all_ones, play

TWO = TINY | {"run.replications": 2}
pytestmark = pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")


def silence(observation: Any) -> Any:
    return -all_ones(observation)


@pytest.mark.parametrize("changes", [{}, {"packets.traffic": "poisson", "signaling.sidelink.loss": 0.2, "cell.cues": 3}], ids=str)
def test_a_run_shows_a_policy_what_the_environment_does(changes: dict[str, Any]) -> None:
    def policy(observation: Any) -> Any:
        seen.append(observation.copy())
        return np.sin(observation.sum(axis=-1, keepdims=True) * [3, 7])

    seen: list[Any] = []
    settings = SHORT | changes | {"cell.guard_m": 0}
    options = {"decision_ms": 3, "choose_resource": True, "sensing": bool(changes), "neighbours": len(changes)}
    results = d2demu.run("dense", settings, policy=Policy(policy, **options))
    with PowerEnv("dense", settings, **options) as env:
        assert play(env, policy)[-1][4]["digest"] == results.digest
    np.testing.assert_array_equal(seen[:100], seen[100:])


@pytest.mark.parametrize("command", [d2demu.run, d2demu.drops])
def test_dppc_as_a_policy_is_dppc_with_the_scenarios_own_links(command: Any) -> None:
    def dppc(observation: Any) -> Any:
        known = {name: 10 ** (value / 10) for name, value in env.decode(observation).items()}
        crowding = math.pi * known["density_db"] * np.sqrt(known["target_db"]) * 50**2 / (4 / math.pi)
        least_gain = np.log(np.maximum(1, crowding)) * 3 / 50**4
        return env.action_for(np.where(known["gain_db"] >= least_gain, 0.1 * 1.5 * (known["distance_db"] / 50) ** 4, 0))

    settings = {"run.duration_ms": 300, "run.warmup_ms": 100, "run.replications": 2, "run.drops": 50, "power.target_db": 25}
    with PowerEnv("dense", {"links.min_power_mw": 1e-12}) as env:
        results = command("dense", settings | {"links.min_power_mw": 1e-12}, policy=dppc)
    expected = command("dense", settings).metrics["mean"]
    assert expected["transmit_fraction"] < 0.99 and results.summary["controller"] == "the Python policy dppc"
    assert results.metrics["mean"].to_dict() == pytest.approx(expected.to_dict(), rel=1e-3, nan_ok=True)


def test_links_that_come_and_go_are_all_the_policys() -> None:
    settings = SHORT | {"mobility.model": "walk", "mobility.speed_mps": 300, "mobility.step_ms": 10, "power.scheme": "max-power"}
    assert d2demu.run("dense", settings, policy=all_ones).digest == d2demu.run("dense", settings).digest


def test_a_trace_of_a_policy_replays_without_it(tmp_path: Path) -> None:
    results = d2demu.run("dense", TWO, policy=Policy(lambda seen: np.arange(len(seen)) % 3, power_levels=3), trace=tmp_path / "t.sqlite")
    assert d2demu.replay(tmp_path / "t.sqlite", verify=True).digest == results.digest


@pytest.mark.parametrize("drops", [False, True])
def test_named_policies_are_schemes_of_a_sweep(drops: bool) -> None:
    policies = {"loud one": all_ones, "quiet": Policy(lambda seen: np.zeros(len(seen), int), power_levels=2)}
    vary = {"power.scheme": ["max-power", "loud one", "quiet"], "cell.cues": [1, 2]}
    table = d2demu.sweep("dense", TWO | {"run.drops": 20}, vary=vary, policy=policies, drops=drops)["sum_rate_bps_hz"]
    pd.testing.assert_series_equal(table["loud one"], table["max-power"])
    assert (table["max-power"] > 0).all() and (table["quiet"] == 0).all()


def test_a_sweep_never_takes_a_policys_stored_work_for_anothers(tmp_path: Path) -> None:
    given: dict[str, Any] = {"vary": {"power.scheme": ["dppc", "policy"]}, "out": tmp_path}
    rates = [d2demu.sweep("dense", TWO, policy=policy, **given)["sum_rate_bps_hz"]["policy"] for policy in (all_ones, silence)]
    assert rates[0] > 0 and rates[1] == 0


def test_a_policy_is_reset_for_each_replication_and_may_have_fixed_rows() -> None:
    class Counter:
        def __init__(self) -> None:
            self.shapes: list[list[Any]] = []

        def reset(self) -> None:
            self.shapes.append([])

        def __call__(self, observation: Any) -> Any:
            self.shapes[-1].append(len(observation))
            return all_ones(observation)

    d2demu.run("dense", TWO, policy=Policy(counter := Counter(), decision_ms=5, rows=40), threads=2)
    assert counter.shapes == [[40] * 4] * 2
    with pytest.raises(d2demu.EngineError, match="Raise rows"):
        d2demu.run("dense", TWO, policy=Policy(all_ones, rows=2))


@pytest.mark.parametrize("command", [d2demu.run, d2demu.drops, lambda *a, **k: d2demu.sweep(*a, vary={"run.seed": [1, 2]}, **k)])
def test_an_exception_keeps_its_own_traceback(command: Any) -> None:
    def faulty(_: Any) -> Any:
        raise EOFError("mine")

    with pytest.raises(EOFError, match="mine") as raised:
        command("dense", TWO, policy=faulty)
    assert traceback.extract_tb(raised.tb)[-1].name == "faulty"


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"policy": Policy(all_ones, decision_ms=0.3)}, "whole number of TTIs"),
        ({"policy": {"dppc": all_ones}}, "Choose another name"),
        ({"policy": all_ones, "options": ["--controller=true"]}, "either this or a policy"),
        ({"policy": all_ones, "vary": {"power.scheme": ["dppc"]}}, 'Add the value "policy"'),
    ],
)
def test_a_mistake_is_refused_before_anything_is_written(wrong: dict[str, Any], message: str, tmp_path: Path) -> None:
    with pytest.raises(d2demu.BadInputError, match=message):
        d2demu.sweep("dense", TWO, **{"vary": {"run.seed": [1, 2]}, "out": tmp_path / "out"} | wrong)
    assert not (tmp_path / "out").exists()
