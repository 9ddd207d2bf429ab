"""The engine inside the wheel: where it runs, and whose code it carries."""

import importlib.metadata
import json
import os
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import pytest

import d2demu
from support import DENSE, ROOT, summary_of

ENGINE = Path(d2demu.__file__).parent / "engine"
BRIEF = ["--set=run.duration_ms=500", "--set=run.replications=2", "--json", "--no-report"]

OldTool = Callable[..., subprocess.CompletedProcess[str]]

pytestmark = pytest.mark.skipif(not ENGINE.is_dir(), reason="Needs the installed wheel.")


@pytest.fixture
def on_old_linux(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> OldTool:
    """Runs the engine on glibc 2.28, with no library of this system, and with or without SQLite 3.26."""
    if "D2DEMU_OLD_LINUX" not in os.environ:
        pytest.skip("Needs the older libraries that .ci/python installs.")
    prefix, engine = Path(os.environ["D2DEMU_OLD_LINUX"]), tmp_path / "engine"
    glibc = prefix / "x86_64-conda-linux-gnu/sysroot/lib64"
    monkeypatch.chdir(tmp_path)

    # .NET looks for its files beside the running program, which here is the loader.
    shutil.copytree(ENGINE, engine)
    loader = shutil.copy(glibc / "ld-linux-x86-64.so.2", engine)
    for folder, names in {"cpp": ["libstdc++.so.6", "libgcc_s.so.1"], "sqlite": ["libsqlite3.so.0"]}.items():
        (tmp_path / folder).mkdir()
        for name in names:
            shutil.copy(prefix / "lib" / name, tmp_path / folder)

    def start(*words: str | Path, has_sqlite: bool = True) -> subprocess.CompletedProcess[str]:
        folders = [glibc, tmp_path / "cpp", *[tmp_path / "sqlite"] * has_sqlite]
        command = [loader, "--inhibit-cache", "--library-path", ":".join(map(str, folders)), engine / "d2demu", *words]
        return subprocess.run(command, capture_output=True, text=True)

    return start


def test_traces_work_on_an_old_linux_with_its_own_sqlite(on_old_linux: OldTool) -> None:
    recorded = on_old_linux("run", DENSE, *BRIEF, "--trace=old.sqlite")
    assert recorded.returncode == 0, recorded.stderr
    # The header names the SQLite that last wrote the file.
    assert int.from_bytes(Path("old.sqlite").read_bytes()[96:100], "big") == 3_026_000
    assert summary_of("replay", "old.sqlite", "--verify")["verified"]

    assert summary_of("run", DENSE, *BRIEF[:2], "--trace=new.sqlite")["digest"] == json.loads(recorded.stdout)["digest"]
    first_format = ROOT / "tests/D2DEmu.Tests/Studies/Traces/format-1.sqlite"
    for words in (["replay", "new.sqlite", "--verify"], ["export", "new.sqlite", "--table=messages"], ["check", first_format]):
        read = on_old_linux(*words)
        assert read.returncode == 0, read.stderr


def test_an_old_linux_without_sqlite_is_told_what_is_missing(on_old_linux: OldTool) -> None:
    assert on_old_linux("run", DENSE, *BRIEF, has_sqlite=False).returncode == 0
    refused = on_old_linux("run", DENSE, *BRIEF, "--trace=t.sqlite", has_sqlite=False)
    assert refused.returncode == 1
    assert "install libsqlite3.so.0" in refused.stderr and "internal error" not in refused.stderr
    assert not list(Path().glob("*t.sqlite*"))


def test_the_wheel_has_a_notice_for_every_package_and_for_the_runtime() -> None:
    notices = (ENGINE / "licenses/THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    libraries = json.loads((ENGINE / "d2demu.deps.json").read_bytes())["libraries"]
    packages = [name.split("/")[0] for name, library in libraries.items() if library["type"] == "package"]
    assert packages and [name for name in packages if name not in notices.splitlines()] == []
    assert ".NET Foundation" in (ENGINE / "licenses/dotnet-runtime/LICENSE.TXT").read_text(encoding="utf-8")
    assert "License notice for" in (ENGINE / "licenses/dotnet-runtime/THIRD-PARTY-NOTICES.TXT").read_text(encoding="utf-8")
    assert importlib.metadata.distribution("d2demu").read_text("licenses/THIRD-PARTY-NOTICES.txt") == notices
