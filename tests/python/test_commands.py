"""run, drops, sweep and replay give what the tool gives."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import d2demu
from support import DENSE, ROOT, SHORT, summary_of, tool

THREE = SHORT | {"run.replications": 3}


@pytest.fixture(autouse=True)
def in_scratch(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", ["run", "drops"])
def test_a_shipped_scenario_has_its_pinned_digest(command: str) -> None:
    pinned = re.search(rf"^{command} dense (\w+)", (ROOT / "tests/D2DEmu.Tests/Project/digests.txt").read_text(), re.MULTILINE)
    assert pinned and getattr(d2demu, command)("dense").digest == pinned[1]


def test_a_run_has_the_tools_figures_and_leaves_no_file(tmp_path: Path) -> None:
    settings = THREE | {"power.scheme": "edppc"}
    results = d2demu.run("dense", settings)
    assert list(tmp_path.iterdir()) == []

    expected = summary_of("run", DENSE, "--out", "out", settings=settings)
    assert results.digest == expected["digest"]
    assert list(results.metrics.index) == list(expected["metrics"])
    coverage = expected["metrics"]["d2d_coverage"]
    assert results.metrics.loc["d2d_coverage"].to_dict() == dict(
        zip(["mean", "low", "high"], [coverage["mean"], *coverage["ci95"]], strict=True)
    )
    assert len(results.timeseries) == 3
    assert results.links.groupby("replication")["in_cell_fraction"].sum().tolist() == [20, 20, 20]


def test_a_replay_gives_the_recorded_run() -> None:
    recorded = d2demu.run(Path(DENSE), SHORT, trace="-run.sqlite")
    replayed = d2demu.replay("-run.sqlite", verify=True)
    assert replayed.digest == recorded.digest
    pd.testing.assert_frame_equal(replayed.metrics, recorded.metrics)
    assert d2demu.replay("-run.sqlite", {"power.scheme": "edppc"}).digest == d2demu.run("dense", SHORT | {"power.scheme": "edppc"}).digest


def test_a_sweep_has_the_rows_and_columns_of_its_csv() -> None:
    vary = {"signaling.sidelink.delay_ms": np.array([0, 20]), "power.scheme": ["dppc", "sddpc"]}
    table = d2demu.sweep("dense", THREE, vary=vary, out="swept")
    written = pd.read_csv("swept/sweep.csv", index_col=list(vary))
    assert table.index.tolist() == [(0, "dppc"), (0, "sddpc"), (20, "dppc"), (20, "sddpc")]
    assert sorted(table.columns) == sorted(written.columns)
    np.testing.assert_allclose(table["d2d_coverage_diff_low"], written["d2d_coverage_diff_low"], atol=1e-5)

    alone = d2demu.run("dense", THREE | {"signaling.sidelink.delay_ms": 20, "power.scheme": "sddpc"})
    assert table["d2d_coverage"].iloc[-1] == alone.metrics.loc["d2d_coverage", "mean"]


def test_a_sweep_compares_against_the_first_value_of_a_key() -> None:
    vary = {"power.scheme": ["dppc", "edppc"], "links.max_range_m": [20, 50]}
    table = d2demu.sweep("sparse", {"run.drops": 20}, vary=vary, drops=True, against="power.scheme")
    coverage = table["d2d_coverage"].to_numpy().reshape(2, 2)
    np.testing.assert_allclose(table["d2d_coverage_diff"], (coverage - coverage[0]).ravel(), atol=1e-12)


@pytest.mark.parametrize("settings", [{"power.scheme": "dpc"}, {"links.cuont": 3}, {"signaling.sidelink.loss": 2}])
def test_a_bad_setting_raises_with_the_tools_message(settings: dict[str, object]) -> None:
    said = tool("run", DENSE, settings=settings).stderr.strip()
    assert next(iter(settings)) in said
    for start in (d2demu.run, d2demu.PowerEnv):
        with pytest.raises(d2demu.BadInputError) as raised:
            start("dense", settings)
        assert str(raised.value) and said.endswith(str(raised.value))


def test_nested_settings_are_told_their_spelling() -> None:
    with pytest.raises(d2demu.BadInputError, match="'power.scheme'"):
        d2demu.run("dense", {"power": {"scheme": "edppc"}})


def test_a_constant_has_a_mean_and_no_interval() -> None:
    overhead = d2demu.run("dense", {"run.duration_ms": 500}).metrics.loc["pool_overhead"]
    assert (overhead.iloc[0], overhead.isna().tolist()) == (0, [False, True, True])


def test_an_unknown_scenario_lists_the_shipped_ones() -> None:
    with pytest.raises(d2demu.BadInputError, match="dens: .* dense, "):
        d2demu.run("dens")


def test_earlier_results_are_replaced_only_by_force() -> None:
    first = d2demu.run("dense", SHORT, out="kept")
    with pytest.raises(d2demu.BadInputError, match="kept"):
        d2demu.run("dense", SHORT | {"run.seed": 2}, out="kept")
    assert first.digest in Path("kept/summary.json").read_text()
    assert d2demu.run("dense", SHORT | {"run.seed": 2}, out="kept", force=True).digest in Path("kept/summary.json").read_text()
    assert Path("kept/report.html").exists()


def test_the_tools_warnings_are_raised_and_kept() -> None:
    settings = SHORT | {"power.scheme": "sddpc", "channel.carrier_ghz": 28}
    with pytest.warns(d2demu.ScenarioWarning) as caught:
        results = d2demu.run("dense", settings)
    assert results.warnings == [str(warning.message) for warning in caught] == summary_of("run", DENSE, settings=settings)["warnings"]
    assert caught[0].filename == __file__
    raised = [warning.message for warning in caught if isinstance(warning.message, d2demu.ScenarioWarning)]
    assert [{"code": warning.code, "keys": warning.keys, "text": str(warning)} for warning in raised] == results.warning_details
    assert ("idle-key", ["channel.carrier_ghz"]) in [(warning.code, warning.keys) for warning in raised]


def test_names_stay_text_in_frames_and_in_a_notebook() -> None:
    names = ["007", "NA", "=1+1"]
    links = "".join(f'[[link]]\nname = "{name}"\ntx = [{100 * i}, 50]\nrx = [{100 * i}, 60]\n' for i, name in enumerate(names))
    Path("<i>é.toml").write_text(f"[run]\nduration_ms = 1000\nwarmup_ms = 400\n{links}", "utf-8")
    results = d2demu.run("<i>é.toml")
    assert results.links["link"].tolist() == names
    assert "&lt;i&gt;é.toml" in results._repr_html_() and "<table" in results._repr_html_()
    assert "d2d_coverage" in repr(results) and results.digest in repr(results)


def test_the_progress_bar_shows_when_asked_for(capsys: pytest.CaptureFixture[str]) -> None:
    d2demu.run("dense", SHORT)
    assert capsys.readouterr() == ("", "")
    d2demu.run("dense", {"run.replications": 200}, progress=True)
    assert re.search(r"\r.*█.*\d+%", capsys.readouterr().err)


def test_a_direction_override_in_a_name_is_shown_as_an_escape_everywhere(tmp_path: Path) -> None:
    scenario = tmp_path / "names.toml"
    scenario.write_text('[[link]]\nname = "a\\u202eb"\ntx = [600, 0]\nrx = [610, 0]\n')
    with pytest.warns(d2demu.ScenarioWarning) as warned:
        results = d2demu.run(scenario, {"run.duration_ms": 20, "run.warmup_ms": 0, "run.replications": 1}, out=tmp_path / "out")
    page = (tmp_path / "out/report.html").read_text("utf-8")
    for shown in (page, repr(results), results._repr_html_(), " ".join(str(each.message) for each in warned)):
        assert "\u202e" not in shown and r"a\u202eb" in shown
    assert r'"names":["a\\u202eb"]' in page


@pytest.mark.filterwarnings("ignore::d2demu.ScenarioWarning")
def test_results_have_a_frame_for_each_table(tmp_path: Path) -> None:
    results = d2demu.run("dense", SHORT | {"packets.traffic": "poisson", "cell.sites": 7, "links.count": 3}, out=tmp_path / "all")
    files = list((tmp_path / "all").glob("*.csv"))
    assert len(files) >= 7
    for file in files:
        assert len(getattr(results, file.stem)) == len(pd.read_csv(file)) > 0, file.name
