"""Batched environments give what each gives alone."""

import functools
from typing import Any

import gymnasium
import numpy as np
import pytest

from d2demu import BadInputError, PowerEnv, PowerVectorEnv, ScenarioWarning
from support import TINY, play


@pytest.mark.parametrize(
    "options",
    [{"cue_penalty": 3}, {"power_levels": 5, "choose_resource": True, "reward": lambda outcome: outcome.success}],
    ids=["box", "discrete"],
)
def test_each_of_64_gives_what_it_gives_alone(options: dict[str, Any]) -> None:
    settings = TINY | {"links.count": 20, "signaling.sidelink.loss": 0.1, "mobility.model": "walk"}
    envs = gymnasium.make_vec("d2demu/Power-v0", num_envs=64, scenario="dense", settings=settings, **options)
    assert isinstance(envs, PowerVectorEnv)
    envs.action_space.seed(1)
    # Two episodes, and between them the step that resets.
    actions = [envs.action_space.sample() for _ in range(41)]
    first, _ = envs.reset(seed=100)
    steps = [envs.step(action) for action in actions]
    envs.close()
    assert not steps[20][1].any() and not steps[20][3].any()
    assert len({*steps[19][4]["digest"], *steps[40][4]["digest"]}) == 128

    with PowerEnv("dense", settings, **options) as env:
        for index in range(64):
            for seed, start, begin in ((100 + index, first, 0), (None, steps[20][0], 21)):
                np.testing.assert_array_equal(env.reset(seed=seed)[0], start[index])
                for action, (observations, rewards, _, are_over, infos) in list(zip(actions, steps, strict=True))[begin : begin + 20]:
                    observation, reward, _, is_over, info = env.step(action[index])
                    assert (observation == observations[index]).all() and (reward, is_over) == (rewards[index], are_over[index])
                    assert (info["link_rewards"] == infos["link_rewards"][index]).all()
                assert info["digest"] == infos["digest"][index]
                assert info["metrics"]["d2d_success"] == infos["metrics"]["d2d_success"][index]


def test_a_mask_resets_some_and_leaves_the_others() -> None:
    envs = PowerVectorEnv(2, "dense", TINY)
    envs.reset(seed=[7, 3])
    for _ in range(5):
        envs.step(np.ones((2, 5)))
    envs.reset(seed=[None, 4], options={"reset_mask": np.array([False, True])})
    with pytest.raises(ValueError, match=r"nan at \[1, 0\]"):
        envs.step([[1] * 5, [np.nan] * 5])
    infos = [envs.step(np.ones((2, 5)))[4] for _ in range(20)]
    envs.close()

    with PowerEnv("dense", TINY) as env:
        assert infos[14]["digest"].tolist() == [play(env, seed=7)[-1][4]["digest"], None]
        assert infos[19]["digest"].tolist() == [None, play(env, seed=4)[-1][4]["digest"]]


def test_unseeded_workers_differ_unless_a_seed_is_named() -> None:
    def firsts(settings: dict[str, Any]) -> Any:
        envs = gymnasium.make_vec("d2demu/Power-v0", 2, vectorization_mode="sync", scenario="dense", settings=settings)
        observations, seeds = envs.reset()[0], envs.np_random_seed
        envs.close()
        return observations, seeds

    (one, other), seeds = firsts(TINY)
    assert (one != other).any()
    with PowerEnv("dense", TINY) as env:
        np.testing.assert_array_equal(env.reset(seed=seeds[1])[0], other)
        np.testing.assert_array_equal(firsts(TINY | {"run.seed": 1})[0], [env.reset(seed=1)[0]] * 2)


def test_max_episode_steps_truncates_as_gymnasiums_own_limit_does() -> None:
    played = []
    for mode in ("vector_entry_point", "sync"):
        envs = gymnasium.make_vec("d2demu/Power-v0", 2, vectorization_mode=mode, settings=TINY, max_episode_steps=3)
        envs.reset(seed=5)
        played.append([envs.step(np.ones((2, 5)))[:4] for _ in range(9)])
        envs.close()
    np.testing.assert_equal(*played)
    assert [step[3][0] for step in played[0]] == [False, False, True, False] * 2 + [False]


@pytest.mark.parametrize("make", [PowerEnv, PowerVectorEnv, functools.partial(gymnasium.make, "d2demu/Power-v0")])
def test_an_unknown_option_is_named(make: Any) -> None:
    with pytest.raises(BadInputError, match="decison_ms: there is no such option. Did you mean decision_ms?"):
        make(decison_ms=5)


def test_numpy_to_torch_passes_the_digest_on() -> None:
    torch, _ = pytest.importorskip("torch"), pytest.importorskip("array_api_compat")
    settings = TINY | {"run.duration_ms": 1}
    with PowerEnv("dense", settings) as env:
        digest = play(env)[-1][4]["digest"]
        single = gymnasium.wrappers.NumpyToTorch(env)
        single.reset(seed=1)
        info = single.step(torch.ones(5))[4]
    assert info["digest"] == digest and torch.is_tensor(info["link_rewards"])
    envs = gymnasium.wrappers.vector.NumpyToTorch(PowerVectorEnv(2, "dense", settings))
    envs.reset(seed=1)
    assert envs.step(torch.ones(2, 5))[4]["digest"][0] == digest
    envs.close()


def test_episodes_give_each_kind_of_warning_once() -> None:
    traffic = {"packets.traffic": "periodic", "packets.size_bytes": 3000, "packets.period_ms": 10, "packets.deadline_ms": 10}
    with pytest.warns(ScenarioWarning) as caught:
        envs = PowerVectorEnv(8, "dense", TINY | traffic | {"run.duration_ms": 100}, decision_ms=100)
        envs.reset(seed=1)
        envs.step(np.ones((8, 5)))
    envs.close()
    assert sum("half sent" in str(warning.message) for warning in caught) == 1
