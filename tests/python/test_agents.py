"""An agent for each link, the truth for a critic, and what a reward function is given."""

import math
from typing import Any

import numpy as np
import pytest
from gymnasium.error import ResetNeeded

import d2demu
from d2demu import Outcome, PowerEnv
from support import TINY, all_ones, play

KINDS: list[dict[str, Any]] = [{}, {"power_levels": 4}, {"choose_resource": True}, {"power_levels": [-10, -20], "choose_resource": True}]


@pytest.mark.parametrize("options", KINDS, ids=str)
def test_agents_get_the_rows_and_shares_of_the_environment(options: dict[str, Any]) -> None:
    agents = d2demu.parallel_env("dense", TINY, **options)
    with PowerEnv("dense", TINY, **options) as env:
        rows, infos = agents.reset(seed=3, options={"any": 1})
        np.testing.assert_array_equal(list(rows.values()), env.reset(seed=3)[0])
        names = [f"link_{row}" for row in range(5)]
        assert agents.agents == agents.possible_agents == list(infos) == names
        for row, name in enumerate(names):
            assert agents.action_space(name) is agents.action_space(name)
            agents.action_space(name).seed(row)
        while agents.agents:
            actions = {name: agents.action_space(name).sample() for name in reversed(names)}
            rows, rewards, ended, cut, infos = agents.step(actions)
            observation, _, _, is_over, info = env.step(np.reshape([actions[name] for name in names], env.action_space.shape))
            np.testing.assert_array_equal([rows[name] for name in names], observation)
            assert all(rows[name] in agents.observation_space(name) for name in names) and agents.state() in agents.state_space
            assert rewards == dict(zip(names, info["link_rewards"], strict=True))
            assert (ended, cut) == (dict.fromkeys(names, False), dict.fromkeys(names, is_over))
    assert infos["link_4"]["digest"] == info["digest"]
    with pytest.raises(ResetNeeded):
        agents.step({})
    agents.reset()
    with pytest.raises(ValueError, match="link_0"):
        agents.step({name: actions[name] for name in names[1:]})
    agents.close()


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("options", KINDS[::3], ids=str)
def test_pettingzoos_own_tests_pass(options: dict[str, Any]) -> None:
    theirs = pytest.importorskip("pettingzoo.test")
    env = d2demu.parallel_env("dense", TINY, **options)
    assert isinstance(env, pytest.importorskip("pettingzoo").ParallelEnv)
    theirs.parallel_api_test(env)
    env.close()
    theirs.parallel_seed_test(lambda: d2demu.parallel_env("dense", TINY, **options))


@pytest.mark.parametrize(
    "changes", [{}, {"channel.fading": "iid", "channel.estimation_error": 0.3}, {"channel.fading_per_resource": True}], ids=str
)
def test_the_true_gains_and_powers_give_the_true_sinrs(changes: dict[str, Any]) -> None:
    outcomes: list[Outcome] = []
    settings = TINY | changes | {"cell.guard_m": 0, "cell.cues": 2, "channel.noise_dbm": -math.inf, "links.count": 6}
    with PowerEnv("dense", settings, outcome_gains=True, reward=lambda outcome: outcomes.append(outcome) or 0) as env:
        observation, _ = env.reset(seed=2)
        for _ in range(5):
            observation = env.step(np.linspace(-0.5, 1, 6))[0]
        before = env.decode_state(env.state())
        env.step(np.linspace(-1, 1, 6))
        after = env.decode_state(env.state())
        resources = np.append(env.decode(observation)["resource_index"], [0, 1])
    assert set(resources[:6]) == {0, 1}
    np.testing.assert_allclose(10 * np.log10(outcomes[-1].gain), before["gain_db"], atol=0.02)
    heard = outcomes[-1].gain * 10 ** (after["power_dbm"] / 10) * (resources[:, None] == resources)
    sinrs = heard.diagonal() / (heard.sum(axis=1) - heard.diagonal())
    # Under iid the SINR kernel takes an interferer's fading to within 1e-4, which shows in a deep fade.
    np.testing.assert_allclose(10 ** (after["sinr_db"] / 10), sinrs, rtol=1e-2 if "iid" in changes.values() else 2e-3)
    assert sinrs[0] == 0 and sinrs[1:].all()


def test_asking_for_the_truth_changes_nothing() -> None:
    with PowerEnv("dense", TINY) as env:
        asking = play(env, lambda observation: (env.state(), all_ones(observation))[1])
        assert asking[-1][4]["digest"] == play(env)[-1][4]["digest"]


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
def test_packets_that_come_together_are_queued_lost_and_delivered() -> None:
    outcomes: list[Outcome] = []
    packets = {"traffic": "periodic", "phase": "together", "period_ms": 4, "size_bytes": 10, "queue": 2}
    settings = TINY | {f"packets.{key}": value for key, value in packets.items()} | {"run.duration_ms": 60}
    with PowerEnv("dense", settings, reward=lambda outcome: outcomes.append(outcome) or 0) as env:
        env.reset(seed=1)
        for step in range(60):
            env.step([-1 if step < 16 else 1] * 5)
    # While the links are silent, packets of 80 bits come at 0, 4, 8 and 12 ms, and the last two find the queue full.
    assert [outcome.queued_bits.tolist() for outcome in outcomes[:16]] == [[80] * 5] * 4 + [[160] * 5] * 12
    assert [outcome.lost_packets.tolist() for outcome in outcomes[:16]] == [[step in (8, 12)] * 5 for step in range(16)]
    assert sum(outcome.delivered_packets.sum() for outcome in outcomes) > 20
    for outcome in outcomes:
        np.testing.assert_array_equal(outcome.delivered_packets * 80 * 1000, outcome.goodput_bps)


def test_levels_may_be_listed_in_dbm() -> None:
    with PowerEnv("dense", TINY, power_levels=[-10, -math.inf, -30], reward=lambda outcome: outcome.power_mw) as env:
        env.reset(seed=1)
        np.testing.assert_allclose(env.step([0, 1, 2, 2, 0])[4]["link_rewards"], [0.1, 0, 1e-3, 1e-3, 0.1], rtol=1e-5)
        assert env.action_for([0.05, 0, 1e-9, 2e-3, 7]).tolist() == [0, 1, 2, 2, 0]
    with pytest.raises(d2demu.BadInputError, match="23 dBm is not from links.min_power_dbm"):
        PowerEnv("dense", TINY, power_levels=[23, -20])
