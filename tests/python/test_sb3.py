"""Stable-Baselines3's checker, and one policy for all links."""

import runpy
from pathlib import Path
from typing import Any

import gymnasium
import numpy as np
import pytest

import d2demu
from support import ROOT, TINY

pytest.importorskip("stable_baselines3")

from stable_baselines3 import PPO  # noqa: E402
from stable_baselines3.common.env_checker import check_env  # noqa: E402
from stable_baselines3.common.vec_env import VecNormalize  # noqa: E402

from d2demu.sb3 import LinkEnvs, SharedPolicy  # noqa: E402

KINDS: list[dict[str, Any]] = [{}, {"power_levels": 4}, {"choose_resource": True}, {"power_levels": 4, "choose_resource": True}]


# Its advice for observations that are neither a vector nor an image. Its own policies flatten them.
@pytest.mark.filterwarnings("ignore:Your observation .*has an unconventional shape")
@pytest.mark.parametrize("options", KINDS, ids=str)
def test_its_checker_passes(options: dict[str, Any]) -> None:
    with gymnasium.make("d2demu/Power-v0", scenario="dense", settings=TINY, **options) as env:
        check_env(env)


def test_each_link_is_an_environment_with_its_row_and_its_share() -> None:
    links, networks = LinkEnvs("dense", TINY, networks=2, cooperation=0.25), d2demu.PowerVectorEnv(2, "dense", TINY)
    links.seed(4)
    np.testing.assert_array_equal(links.reset(), networks.reset(seed=4)[0].reshape(10, -1))
    for actions in np.random.default_rng(1).uniform(-1, 1, (20, 10, 1)):
        rows, rewards, are_over, infos = links.step(actions)
        observations, totals, _, _, info = networks.step(actions.reshape(2, 5))
        np.testing.assert_allclose(rewards, 0.75 * info["link_rewards"].ravel() + 0.25 * totals.repeat(5) / 5, rtol=1e-5)
    assert are_over.all()
    np.testing.assert_array_equal([each["terminal_observation"] for each in infos], observations.reshape(10, -1))
    np.testing.assert_array_equal(rows, networks.reset()[0].reshape(10, -1))
    links.close()
    networks.close()


@pytest.mark.parametrize("options", KINDS, ids=str)
def test_a_shared_policy_serves_any_number_of_links(options: dict[str, Any]) -> None:
    links = LinkEnvs("dense", TINY, networks=2, **options)
    model = PPO("MlpPolicy", links, n_steps=25, batch_size=250, n_epochs=1, seed=1).learn(250)
    links.close()
    table = d2demu.compare(SharedPolicy(model), "dense", TINY | {"links.count": 8}, replications=2, batched=True, **options)
    assert table.notna().all(axis=None)


def test_a_shared_policy_sees_what_its_model_saw_under_vec_normalize(tmp_path: Path) -> None:
    links = VecNormalize(LinkEnvs("dense", TINY, networks=2))
    model = PPO("MlpPolicy", links, n_steps=25, batch_size=250, n_epochs=1, seed=1).learn(250)
    links.training = False
    expected = model.predict(links.reset(), deterministic=True)[0].ravel()
    raw = links.get_original_obs()
    links.close()
    model.save(tmp_path / "model.zip")
    links.save(tmp_path / "scales.pkl")
    loaded = PPO.load(tmp_path / "model.zip")
    for policy in (SharedPolicy(model), SharedPolicy(loaded, normalize=tmp_path / "scales.pkl")):
        np.testing.assert_array_equal(policy(raw), expected)
    assert (SharedPolicy(loaded, normalize=False)(raw) != expected).all()
    with pytest.raises(ValueError, match="trained under VecNormalize"):
        SharedPolicy(loaded)


@pytest.mark.parametrize(("trained", "used"), [(1, 0), (0, 1), (1, 3), (0, 2)])
def test_a_model_of_another_kind_of_action_is_refused(trained: int, used: int) -> None:
    links = LinkEnvs("dense", TINY, networks=1, **KINDS[trained])
    policy = SharedPolicy(PPO("MlpPolicy", links))
    links.close()
    with pytest.raises(ValueError, match="with which it was trained"):
        d2demu.compare(policy, "dense", TINY, **KINDS[used])
    with pytest.raises(ValueError, match="with which it was trained"):
        d2demu.run("dense", TINY, policy=d2demu.Policy(policy, **KINDS[used]))


def test_indices_pick_links() -> None:
    links = LinkEnvs("dense", TINY, networks=2)
    links.reset()
    links.set_attr("episode_steps", 7, indices=[3])
    assert links.get_attr("episode_steps", [2, 3]) == [20, 7]
    np.testing.assert_array_equal(links.env_method("state", indices=[7, 0]), links.networks.state()[::-1])
    with pytest.raises(ValueError, match="together"):
        links.env_method("reset", indices=0)
    links.close()


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
@pytest.mark.parametrize(("name", "scenario", "key"), [("freeway_agents", "freeway", "SETTINGS"), ("learn_wmmse", "dense", "TIMED")])
def test_an_example_trains_a_policy_that_runs(name: str, scenario: str, key: str) -> None:
    example = runpy.run_path(str(ROOT / f"examples/learning/{name}.py"))
    results = d2demu.run(scenario, example[key] | {"run.replications": 1}, policy=example["train"](1, 30))
    assert results.metrics["mean"]["sum_rate_bps_hz"] > 0
