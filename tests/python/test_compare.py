"""compare, against the tool's own paired sweep."""

import ast
from typing import Any

import numpy as np
import pandas as pd
import pytest

import d2demu
from support import SHORT, TINY, all_ones

# Without a guard ring, a policy of all ones is max-power whatever the baseline.
ISOLATED = SHORT | {"cell.guard_m": 0, "run.replications": 5, "run.seed": 77}


def test_differences_and_intervals_are_those_of_a_sweep() -> None:
    table = d2demu.compare(all_ones, "dense", ISOLATED, baselines=["sddpc", "max-power"], delays_ms=[0, 20])
    assert table.index.names == ["delay_ms", "scheme", "metric"]
    for delay_ms in (0, 20):
        settings = ISOLATED | {"signaling.sidelink.delay_ms": delay_ms}
        swept = d2demu.sweep("dense", settings, vary={"power.scheme": ["sddpc", "max-power"]})
        for metric in ("sum_rate_bps_hz", "cellular_coverage"):
            expected = [swept[metric]["max-power"], swept[metric]["sddpc"]]
            expected += [swept[f"{metric}_diff{end}"]["max-power"] for end in ("", "_low", "_high")]
            assert [table[column][delay_ms, "sddpc", metric] for column in table.columns] == pytest.approx(expected, rel=1e-9)
    assert (table.xs("max-power", level="scheme")[["difference", "low", "high"]].abs() < 1e-9).all(axis=None)


def test_a_batched_policy_gets_the_same_table() -> None:
    def policy(observation: Any) -> Any:
        return np.tanh(observation.sum(axis=-1) - 7)

    one, many = (d2demu.compare(policy, "dense", TINY, replications=70, seed=3, batched=batched) for batched in (False, True))
    pd.testing.assert_frame_equal(one, many, check_exact=True)


def test_a_policy_with_a_memory_is_reset_for_each_episode() -> None:
    class Counter:
        def __init__(self) -> None:
            self.steps: list[int] = []

        def reset(self) -> None:
            self.steps.append(0)

        def __call__(self, observation: Any) -> Any:
            self.steps[-1] += 1
            return all_ones(observation)

    d2demu.compare(policy := Counter(), "dense", TINY, replications=3, decision_ms=5)
    assert policy.steps == [4, 4, 4]


@pytest.mark.parametrize("wrong", [{"baselines": ["dppc", "dpc"]}, {"delays_ms": [4, -1]}, {"metrics": ["rate"]}], ids=str)
def test_a_mistake_is_found_before_any_work(wrong: dict[str, Any]) -> None:
    with pytest.raises(d2demu.BadInputError, match="dpc|-1|rate"):
        d2demu.compare(lambda _: pytest.fail("The policy was asked."), "dense", TINY, **wrong)


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
@pytest.mark.parametrize("mode", ["protocol", "ideal"])
def test_a_policys_signaling_is_that_of_a_controller_beside_every_baseline(mode: str) -> None:
    def policy(observation: Any) -> Any:
        return np.tanh(3 * observation[..., 4] - 3 * observation[..., 7] + observation[..., 2] - 1)

    settings = ISOLATED | {"run.replications": 2, "signaling.mode": mode, "signaling.distance": "exact"}
    table = d2demu.compare(policy, "dense", settings, baselines="all", metrics="all", batched=True)["policy"].unstack()
    # A link's state still has the name that power.scheme gives it.
    states = ["target_met", "active_fraction", "gated_fraction", "maintaining_fraction"]
    expected = d2demu.run("dense", settings, policy=policy).metrics["mean"].drop(states, errors="ignore")
    assert {"sddpc", "wmmse", "flashlinq"} < set(table.index)
    for scheme, row in table.iterrows():
        assert row[expected.index].to_dict() == pytest.approx(expected.to_dict(), rel=1e-9, nan_ok=True), scheme


def test_the_guard_ring_adds_nothing_to_a_policys_signaling() -> None:
    table = d2demu.compare(all_ones, "dense", SHORT, baselines=["dppc", "sddpc", "wmmse"], replications=2, metrics=["control_bits_per_s"])
    assert table["policy"].nunique() == 1 and table["baseline"].nunique() == 3


@pytest.mark.filterwarnings("ignore::pandas.errors.PerformanceWarning")
def test_several_policies_keep_their_intervals_replications_and_links() -> None:
    settings = ISOLATED | {"signaling.distance": "exact"}
    policies = {"loud": all_ones, "quiet": d2demu.Policy(lambda seen: np.zeros(len(seen), int), power_levels=2)}
    table = d2demu.compare(policies, "dense", settings, baselines=["dppc"])
    assert table.index.names == ["name", "scheme", "metric"] and table["policy"]["quiet", "dppc", "sum_rate_bps_hz"] == 0
    for side, scheme in (("policy", "max-power"), ("baseline", "dppc")):
        expected, where = d2demu.run("dense", settings | {"power.scheme": scheme}), ("loud", "dppc", side)
        np.testing.assert_allclose(table.means.xs(where).loc["d2d_success"], expected.metrics.loc["d2d_success"])
        np.testing.assert_allclose(table.links.xs(where)["rate_bps_hz"], expected.links["rate_bps_hz"])
        rates = expected.links.groupby("replication")["rate_bps_hz"].sum()
        np.testing.assert_allclose(table.replications.xs(where)["sum_rate_bps_hz"], rates, rtol=1e-5)


def test_a_delay_that_spares_a_baseline_is_warned_of_with_advice_that_works() -> None:
    with pytest.warns(d2demu.ScenarioWarning, match="under wmmse gains and powers go by the uplink") as warned:
        d2demu.compare(all_ones, "dense", TINY, baselines=["dppc", "wmmse"], delays_ms=[4], replications=2)
    (text,) = [str(each.message) for each in warned if each.message.code == "channel-not-varied"]
    vary = ast.literal_eval(text.partition("vary=")[2].rstrip("."))
    table = d2demu.compare(all_ones, "dense", ISOLATED, baselines=["wmmse"], vary=vary)
    assert "channel-not-varied" not in str(table.attrs) and table.index.names[0] == "delay_ms"
    expected = d2demu.run("dense", ISOLATED | {"power.scheme": "wmmse"} | dict.fromkeys(*vary, 20)).metrics["mean"]
    assert table["baseline"][20, "wmmse", "sum_rate_bps_hz"] == expected["sum_rate_bps_hz"]
