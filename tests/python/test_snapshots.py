"""Data sets of drops."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest

import d2demu
from support import DENSE, tool

pytestmark = pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
FEW = {"run.drops": 40, "links.count": 12, "cell.cues": 3}


def models(d2d: str, enb: str) -> dict[str, Any]:
    return {"channel.d2d.model": d2d, "channel.enb.model": enb}


def sinrs_from_gains(data: dict[str, Any]) -> tuple[Any, Any]:
    """The links' and the CUEs', by the model's formulas."""
    power, resource, cue_power = data["power_mw"].astype(float), data["resource"], data["cue_power_mw"].astype(float)
    drop, link = np.indices(resource.shape)
    band = resource.clip(0, data["gain"].shape[-1] - 1)
    heard = (data["from_links"][drop, link, band] * (resource[:, :, None] == resource[:, None, :]) * power[:, None, :]).sum(-1)
    heard += data["from_cues"][drop, link, resource] * cue_power[drop, resource]
    sharing = resource[:, :, None] == np.arange(cue_power.shape[1])
    at_enb = ((power * data["to_enb"][drop, link, band])[:, :, None] * sharing).sum(1)
    return power * data["gain"][drop, link, band] / (heard + data["noise_mw"]), cue_power * data["cue_gain"] / (
        at_enb + data["enb_noise_mw"]
    )


@pytest.mark.parametrize(
    ("scenario", "changes"),
    [
        ("dense", {"power.scheme": "wmmse", "channel.fading": "iid"}),
        ("dense", {"power.scheme": "sddpc", "channel.shadowing_db": 8, "channel.path_loss_exponent": 3.5, "channel.estimation_error": 0.2}),
        ("dense", {"cell.allocation": "sensing", "channel.fading_per_resource": True, "channel.enb_noise_figure_db": 3}),
        ("dense", models("3gpp-d2d", "3gpp-uma") | {"cell.cue_control": "fractional", "links.mode_selection": "loss", "cell.relay": False}),
        ("dense", models("3gpp-v2v-urban", "3gpp-umi") | {"channel.fading": "none"}),
        ("dense", models("3gpp-v2v-highway", "log-distance")),
        ("freeway", {"power.scheme": "matching", "channel.fading_per_resource": True}),
    ],
    ids=str,
)
def test_the_sinrs_are_those_of_the_gains_and_the_means_those_of_drops(scenario: str, changes: dict[str, Any]) -> None:
    data, metrics = d2demu.snapshots(scenario, FEW | changes), d2demu.drops(scenario, FEW | changes).metrics["mean"]
    for found, name in zip(sinrs_from_gains(data), ("sinr", "cue_sinr"), strict=True):
        np.testing.assert_allclose(found, data[name], rtol=1e-4)
    assert data["sinr"].any() and (data["in_cell"].sum(1) == 12).all()
    assert (np.log2(1 + data["sinr"]) * data["in_cell"]).sum(1).mean() == pytest.approx(metrics["sum_rate_bps_hz"], rel=1e-4)
    assert np.log2(1 + data["cue_sinr"]).sum(1).mean() == pytest.approx(metrics["cellular_rate_bps_hz"], rel=1e-4)


def test_means_follow_the_positions_and_absent_links_are_empty() -> None:
    data = d2demu.snapshots("dense", FEW | {"channel.fading_per_resource": True})
    present = data["present"]
    links = present.shape[1]
    assert data["from_links"].shape == (40, links, 3, links) and data["mean_from_links"].shape == (40, links, 1, links)
    assert present.all(1).any() and not present.all() and (data["resource"][~present] == -1).all()

    def gain(way: Any) -> Any:
        return np.linalg.norm(way.astype(float), axis=-1).clip(1e-9) ** -4

    others = present[:, :, None] & present[:, None, :] & ~np.eye(links, dtype=bool)
    expected = {
        "gain": (gain(data["rx"] - data["tx"]) * present)[..., None],
        "to_enb": (gain(data["tx"]) * present)[..., None],
        "from_links": (gain(data["rx"][:, :, None] - data["tx"][:, None]) * others)[:, :, None],
        "from_cues": gain(data["rx"][:, :, None] - data["cue_at"][:, None]) * present[..., None],
        "cue_gain": gain(data["cue_at"]),
    }
    for name, means in expected.items():
        np.testing.assert_allclose(data[f"mean_{name}"], means, rtol=1e-3, err_msg=name)
    fading = data["from_links"].transpose(0, 1, 3, 2)[others] / data["mean_from_links"][:, :, 0][others][:, None]
    np.testing.assert_allclose(np.cov(fading.T), np.eye(3), atol=0.08)


def test_a_policy_at_the_enb_sees_a_drops_snapshot() -> None:
    cells: list[d2demu.Cell] = []
    settings = FEW | {"channel.fading_per_resource": True, "power.scheme": "max-power"}
    data = d2demu.snapshots("dense", settings, policy=d2demu.EnbPolicy(cells.append, gains="all"))
    assert [cell.replication for cell in cells] == list(range(40))
    for name in ("gain", "to_enb", "from_cues", "from_links", "cue_gain", "cue_max_power_mw", "tx", "rx", "cue_at", "in_cell", "resource"):
        seen = getattr(cells[7], name)
        assert seen.dtype == data[name].dtype
        np.testing.assert_allclose(seen, data[name][7][tuple(map(slice, seen.shape))], rtol=1e-5, err_msg=name)


def test_layouts_of_different_sizes_are_padded(tmp_path: Path) -> None:
    rows = ["layout,tx_x_m,tx_y_m,rx_x_m,rx_y_m", "a,100,0,110,0", "a,0,90,,", "b,50,0,70,0", "b,0,50,0,60", "b,0,-90,,", "b,-80,0,,"]
    (tmp_path / "two.csv").write_text("\n".join(rows))
    data = d2demu.snapshots("sparse", {"links.layouts": tmp_path / "two.csv", "run.drops": 2, "channel.fading_per_resource": True})
    assert data["from_links"].shape == (2, 2, 2, 2) and data["present"].tolist() == [[True, False], [True, True]]
    np.testing.assert_allclose(data["mean_cue_gain"], [[90**-4, 0], [90**-4, 80**-4]], rtol=1e-5)
    np.testing.assert_allclose(sinrs_from_gains(data)[0], data["sinr"], rtol=1e-4)


def test_the_tool_writes_the_same_on_any_threads_and_spares_a_file(tmp_path: Path) -> None:
    words = ["drops", DENSE, "--snapshots", str(tmp_path / "new/set.npz"), "--no-report", "--threads=1"]
    assert tool(*words, "--out", tmp_path / "one", settings=FEW).returncode == 0
    with np.load(tmp_path / "new/set.npz") as written:
        np.testing.assert_equal(dict(written), d2demu.snapshots("dense", FEW, threads=3))
    again = tool(*words, "--out", tmp_path / "two", settings=FEW)
    assert again.returncode == 2 and "exists" in again.stderr and not (tmp_path / "two").exists()


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cell.relay": True}, "cell.relay = false"),
        ({"cell.sites": 7}, "of one cell"),
        ({"run.drops": 10_000_000}, "limit is 2 GB"),
        ({"channel.interference": "approximate"}, "summed by area"),
    ],
)
def test_a_set_that_cannot_be_made_is_refused(changes: dict[str, Any], message: str) -> None:
    with pytest.raises(d2demu.BadInputError, match=message):
        d2demu.snapshots("dense", FEW | changes)
