"""An observation holds what messages have told the transmitter, and never the truth."""

import math
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray

import d2demu
from d2demu import BadInputError, PowerEnv
from support import TINY, all_ones, play

LONE = """
run.duration_ms = 150
signaling = { start = "warm", distance = "exact", report_period_ms = 1 }
[[cue]]
at = [-300, 0]
[[link]]
name = "lone"
tx = [100, 0]
rx = [110, 0]
"""
MOVED_AT = 100
RECEIVER_MOVES = f'[[event]]\nat_ms = {MOVED_AT}\nmove = {{ device = "lone.rx", to = [120, 0] }}\n'
CUE_MOVES = f'[[event]]\nat_ms = {MOVED_AT}\nmove = {{ device = "cue0", to = [110, 30] }}\n'


SURVEY: dict[str, Any] = {"sensing": True, "neighbours": 2}
# The first link shares resource 0 with a CUE and with the third link. The second link has resource 1.
CROWD = (
    LONE
    + """
[[cue]]
at = [0, 300]
[[link]]
name = "second"
tx = [110, 50]
rx = [110, 60]
[[link]]
name = "third"
tx = [110, -20]
rx = [110, -30]
"""
)


def episode(folder: Path, text: str, settings: dict[str, Any]) -> tuple[dict[str, NDArray[np.float64]], NDArray[np.float64]]:
    """Each column and the reward by TTI. The observation of a TTI is the one from which its power is picked."""
    (folder / "lone.toml").write_text(text)
    with PowerEnv(folder / "lone.toml", settings) as env:
        first, _ = env.reset(seed=1)
        steps = play(env)
        return env.decode([first[0], *(step[0][0] for step in steps)]), np.array([step[1] for step in steps])


def first_difference(one: dict[str, NDArray[np.float64]], other: dict[str, NDArray[np.float64]]) -> int | None:
    differs = (~np.isclose(one[name], other[name], rtol=0, atol=0, equal_nan=True) for name in one)
    return min((int(tti) for column in differs for tti in np.flatnonzero(column)), default=None)


@pytest.mark.parametrize("change", [RECEIVER_MOVES, CUE_MOVES], ids=["own gain", "interference"])
@pytest.mark.parametrize("delay_ms", [0, 4, 20])
def test_a_change_in_the_channel_shows_only_when_its_report_has_arrived(tmp_path: Path, change: str, delay_ms: int) -> None:
    settings = {"signaling.sidelink.delay_ms": delay_ms}
    (seen, rewards), (changed, changed_rewards) = episode(tmp_path, LONE, settings), episode(tmp_path, LONE + change, settings)
    assert np.flatnonzero(rewards != changed_rewards)[0] == MOVED_AT
    assert first_difference(seen, changed) == MOVED_AT + 1 + delay_ms


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
def test_a_change_never_shows_if_its_reports_are_lost(tmp_path: Path) -> None:
    deaf = LONE + '[[event]]\nat_ms = 50\nset = { "signaling.sidelink.loss" = 1 }\n'
    (seen, rewards), (changed, changed_rewards) = episode(tmp_path, deaf, {}), episode(tmp_path, deaf + RECEIVER_MOVES, {})
    assert (rewards != changed_rewards)[MOVED_AT:].all()
    assert first_difference(seen, changed) is None
    assert seen["report_age_db"][140] == pytest.approx(10 * math.log10(1 + 140 - 49), abs=1e-3)


def surveys(folder: Path, text: str, settings: dict[str, Any]) -> dict[str, NDArray[np.float64]]:
    """The first link's columns of a survey, from TTI 1."""
    (folder / "crowd.toml").write_text(text)
    with PowerEnv(folder / "crowd.toml", settings, choose_resource=True, **SURVEY) as env:
        known = env.decode([step[0][0] for step in play(env, lambda _: env.action_for([0.1] * 3, [0, 1, 0]))])
        return {name: known[name] for name in env.features[env.features.index("has_survey") + 1 :]}


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
@pytest.mark.parametrize(("delay_ms", "is_lost"), [(0, False), (20, False), (4, True)])
def test_each_column_of_a_survey_changes_only_when_its_report_has_arrived(tmp_path: Path, delay_ms: int, is_lost: bool) -> None:
    settings = {"signaling.sidelink.delay_ms": delay_ms, "channel.fading_per_resource": True}
    text = CROWD + ('[[event]]\nat_ms = 50\nset = { "signaling.sidelink.loss" = 1 }\n' if is_lost else "")
    seen, changed = surveys(tmp_path, text, settings), surveys(tmp_path, text + RECEIVER_MOVES, settings)
    firsts = [first_difference({name: seen[name]}, changed) for name in seen]
    assert firsts == [None if is_lost else MOVED_AT + delay_ms] * 6
    assert all(np.isnan(column[:delay_ms]).all() and np.isfinite(column[delay_ms:]).all() for column in seen.values())


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
@pytest.mark.parametrize("mode", ["protocol", "ideal"])
def test_a_survey_holds_the_budget_of_every_resource(tmp_path: Path, mode: str) -> None:
    seen = surveys(tmp_path, CROWD, {"channel.fading": "none", "channel.noise_dbm": -80, "signaling.mode": mode})
    third, cue, other_cue = 0.1 / 20**4, 100 / 410**4, 100 / math.hypot(110, 300) ** 4
    expected_mw = [third + cue + 1e-8, 0.1 / 50**4 + other_cue + 1e-8, 1e-4, 1e-4, third, cue]
    assert [column[50] for column in seen.values()] == pytest.approx(10 * np.log10(expected_mw), abs=1e-3)


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
def test_a_survey_costs_its_policy_alone_eight_bits_a_value(tmp_path: Path) -> None:
    policies = {"plain": all_ones, "surveying": d2demu.Policy(all_ones, **SURVEY)}
    settings = TINY | {"run.duration_ms": 100, "run.warmup_ms": 50}
    table = d2demu.compare(policies, "dense", settings, metrics=["control_bits_per_s"])
    # Five links report 200 times a second, with two values for each of two resources, and two neighbours.
    assert table["policy"].diff().iloc[1] == pytest.approx(5 * 200 * 8 * 6) and table["baseline"].nunique() == 1
    results = d2demu.run("dense", settings, policy=policies["surveying"], trace=tmp_path / "t.sqlite")
    assert d2demu.replay(tmp_path / "t.sqlite", verify=True).metrics.equals(results.metrics)
    assert d2demu.run("dense", settings, policy=policies["surveying"], options=["--no-fast-path"]).metrics.equals(results.metrics)
    swept = d2demu.sweep("dense", settings, vary={}, policy=policies)["control_bits_per_s"]
    assert swept["surveying"] == results.metrics["mean"]["control_bits_per_s"] == swept["plain"] + 48_000


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
def test_in_a_drop_a_survey_is_of_the_round_before() -> None:
    seen: list[Any] = []
    policy = d2demu.Policy(lambda rows: seen.append(rows.copy()) or all_ones(rows), **SURVEY)
    d2demu.drops("dense", {"run.drops": 1}, policy=policy)
    with PowerEnv("dense", **SURVEY) as env:
        first, last = env.decode(seen[0]), env.decode(seen[-1])
    assert (first["neighbour_1_dbm"] == -235).all() and (last["neighbour_1_dbm"] > -150).all()
    on_own = np.where(last["resource_index"] == 0, last["interference_0_dbm"], last["interference_1_dbm"])
    np.testing.assert_allclose(on_own, last["interference_dbm"], atol=1e-3)


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
@pytest.mark.parametrize("changes", [{}, {"links.mode_selection": "loss", "links.max_range_m": 400}], ids=str)
def test_the_cues_rates_and_the_total_rate_add_up_to_their_metrics(changes: dict[str, Any]) -> None:
    outcomes: list[d2demu.Outcome] = []
    settings = TINY | changes | {"run.duration_ms": 100, "packets.traffic": "full-buffer"}
    with PowerEnv("dense", settings, reward="total_rate", decision_ms=5) as env:
        steps = play(env)
    with PowerEnv("dense", settings, reward=lambda outcome: outcomes.append(outcome) or 0, decision_ms=5) as env:
        play(env)
    metrics = steps[-1][4]["metrics"]
    assert (metrics.get("relayed_rate_bps_hz", 0) > 0) == bool(changes) and metrics["cellular_goodput_bps"] > 0
    assert np.mean([step[4]["link_rewards"].sum() for step in steps]) == pytest.approx(metrics["total_rate_bps_hz"], rel=1e-5)
    assert np.mean([each.cue_rate_bps_hz.sum() for each in outcomes]) == pytest.approx(metrics["cellular_rate_bps_hz"], rel=1e-5)
    assert np.mean([each.cue_goodput_bps.sum() for each in outcomes]) == pytest.approx(metrics["cellular_goodput_bps"], rel=1e-5)


def test_the_columns_hold_the_links_budget(tmp_path: Path) -> None:
    seen, _ = episode(tmp_path, LONE, {"channel.fading": "none", "channel.noise_dbm": -math.inf, "power.target_db": 3})
    interference_dbm = 20 - 40 * math.log10(410)
    expected = {"gain_db": -40, "distance_db": 10, "power_dbm": -10, "enb_distance_db": 20, "target_db": 3, "minimum_gain_db": -70}
    expected_more = {"interference_dbm": interference_dbm, "sinr_db": -50 - interference_dbm, "report_age_db": 10 * math.log10(6)}
    for name, value in (expected | expected_more).items():
        assert seen[name][50] == pytest.approx(value, abs=1e-3), name


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
def test_a_link_that_has_heard_nothing_shows_zeros() -> None:
    with PowerEnv("dense", {"run.duration_ms": 500}) as env:
        assert not env.reset(seed=1)[0].any()
        last = play(env)[-1][0]
    sending = last[env.decode(last)["established"] == 1]
    assert len(sending) > 10 and np.abs(sending).max() < 2


def test_what_a_link_lacks_decodes_to_nan() -> None:
    with PowerEnv("dense", {"signaling.start": "warm"}) as env:
        env.reset(seed=1)
        known = env.decode(env.step([-1.0, 1.0] * 10)[0])
    assert np.isnan(known["power_dbm"][::2]).all()
    assert known["power_dbm"][1::2] == pytest.approx(-10, abs=1e-3)


def test_the_queue_shows_and_answers_come_a_delay_late(tmp_path: Path) -> None:
    # A block at MCS 1 holds 121 bits, so each packet of 320 takes three TTIs.
    traffic = {"packets.traffic": "periodic", "packets.mcs": 1, "links.bandwidth_hz": 1e6}
    seen, _ = episode(tmp_path, LONE, traffic | {"channel.fading": "none", "signaling.sidelink.delay_ms": 4})
    first = np.flatnonzero(seen["has_block"])[0]
    assert 10 ** (seen["queued_bits_db"][first : first + 4] / 10) - 1 == pytest.approx([320, 199, 78, 0], abs=1e-2)
    assert (np.flatnonzero(seen["has_answer"])[:4] - first).tolist() == [5, 6, 7, 25]
    assert not seen["nack_share"][seen["has_answer"] > 0].any()


@pytest.mark.parametrize("traffic", ["full-buffer", "poisson"])
def test_the_goodput_reward_adds_up_to_the_metric(traffic: str) -> None:
    settings = TINY | {"run.duration_ms": 200, "packets.traffic": traffic}
    with PowerEnv("dense", settings, reward="goodput", decision_ms=5) as env:
        steps = play(env)
    assert 1e6 * np.mean([step[1] for step in steps]) == pytest.approx(steps[-1][4]["metrics"]["goodput_bps"], rel=1e-5)
    assert steps[-1][4]["metrics"]["goodput_bps"] > 0
    with pytest.raises(BadInputError, match="no goodput without packets"):
        PowerEnv("dense", TINY, reward="goodput")
