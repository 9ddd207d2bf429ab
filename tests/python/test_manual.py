import re
from pathlib import Path

import pytest

import d2demu

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_of_a_page_runs_and_warns_of_nothing(page: str, capsys: pytest.CaptureFixture[str]) -> None:
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.DOTALL | re.MULTILINE)
    exec("\n".join(blocks), {})
    assert "goodput_bps" in capsys.readouterr().out


def test_the_manual_names_every_column_of_an_observation() -> None:
    env = d2demu.PowerEnv("dense", {"packets.traffic": "full-buffer"}, sensing=True, neighbours=1)
    env.close()
    section = (ROOT / "docs/python.md").read_text("utf-8").partition("### Observations")[2].partition("###")[0]
    rows = [line.split("|")[1:3] for line in section.splitlines() if line.startswith("| `")]
    assert sorted(re.findall(r"`(\w+)`", str(rows))) == sorted({re.sub(r"_\d+_", "_N_", name) for name in env.features})
