"""The child process: it ends with its Python, and its death is an exception."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import psutil
import pytest
from gymnasium.error import ResetNeeded

import d2demu
from d2demu import PowerEnv
from d2demu._engine import engine_path
from support import DENSE, TINY, play

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Needs POSIX signals.")

ENDLESS = "{'run.duration_ms': 10**8, 'run.window_ms': 10**6}"
WORK = {
    "idle": "env = d2demu.PowerEnv(); env.reset(); print(flush=True); time.sleep(600)",
    "step": f"env = d2demu.PowerEnv('dense', {ENDLESS}, decision_ms=10**8); env.reset(); print(flush=True); env.step([1] * 20)",
    "run": f"print(flush=True); d2demu.run('dense', {ENDLESS})",
}


def engines(parent: int | None = None) -> list[psutil.Process]:
    return [child for child in psutil.Process(parent).children() if is_alive(child) and child.cmdline()[-1:] == ["engine"]]


def is_alive(process: psutil.Process) -> bool:
    try:
        return bool(process.status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False


def wait_until(holds: Callable[[], object]) -> None:
    give_up = time.monotonic() + 120
    while not holds():
        assert time.monotonic() < give_up
        time.sleep(0.02)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL], ids=["Ctrl-C", "killed"])
@pytest.mark.parametrize("work", WORK)
def test_no_engine_outlives_its_python(work: str, ending: signal.Signals, tmp_path: Path) -> None:
    # A job in the background inherits an ignored SIGINT.
    script = f"import d2demu, signal, time; signal.signal(signal.SIGINT, signal.default_int_handler); {WORK[work]}"
    surroundings = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=surroundings) as python:
        assert python.stdout and python.stdout.readline()
        wait_until(lambda: engines(python.pid))
        (engine,) = engines(python.pid)
        try:
            busy_s = engine.cpu_times().user + (0 if work == "idle" else 0.5)
            wait_until(lambda: engine.cpu_times().user >= busy_s)
            python.send_signal(ending)
            said = python.communicate()[1]
            wait_until(lambda: not is_alive(engine))
        finally:
            python.kill()
            if is_alive(engine):
                engine.kill()
    assert (b"KeyboardInterrupt" in said) == (ending == signal.SIGINT)
    assert list(tmp_path.glob("d2demu-*")) == []


def test_a_busy_engine_ends_with_its_python_even_if_its_writes_still_succeed() -> None:
    # As on Windows. Here another process holds the pipe open.
    script = f"""import d2demu, subprocess
env = d2demu.PowerEnv('dense', {ENDLESS}, decision_ms=10**8)
env.reset()
print(subprocess.Popen(['/bin/sleep', '600'], stdin=env._batch._engine._answers).pid, flush=True)
env.step([1] * 20)"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as python:
        assert python.stdout
        holder = psutil.Process(int(python.stdout.readline()))
        (engine,) = engines(python.pid)
        try:
            busy_s = engine.cpu_times().user + 0.5
            wait_until(lambda: engine.cpu_times().user >= busy_s)
            python.kill()
            python.wait()
            wait_until(lambda: not is_alive(engine))
        finally:
            for process in filter(is_alive, (holder, engine)):
                process.kill()


def test_the_command_lets_the_engine_save_after_ctrl_c_where_it_cannot_exec(tmp_path: Path) -> None:
    script = "import sys, d2demu.__main__ as m; sys.platform = 'win32'; sys.exit(m.main())"
    words = ["run", DENSE, "--set=run.duration_ms=100000000", "--set=run.window_ms=1000000", f"--out={tmp_path}"]
    command, surroundings = [sys.executable, "-c", script, *words], os.environ | {"D2DEMU_ENGINE": str(engine_path())}
    with subprocess.Popen(command, stderr=subprocess.PIPE, env=surroundings, start_new_session=True) as python:
        try:
            wait_until(lambda: any(child.cpu_times().user > 3 for child in psutil.Process(python.pid).children()))
        finally:
            os.killpg(python.pid, signal.SIGINT)
        assert b"KeyboardInterrupt" not in python.communicate()[1]
    assert (tmp_path / "summary.json").exists()


def test_an_unfinished_sweep_says_whether_its_work_is_kept(tmp_path: Path) -> None:
    failing: dict[str, Any] = {"vary": {"run.seed": [1, 2]}, "options": ["--controller=exit 3"]}
    with pytest.raises(d2demu.EngineError, match="Nothing is kept. With out=") as raised:
        d2demu.sweep("dense", TINY, **failing)
    assert "Finished work is stored" not in str(raised.value)
    with pytest.raises(d2demu.EngineError, match="Finished work is stored"):
        d2demu.sweep("dense", TINY, out=tmp_path, **failing)


def test_no_engine_outlives_an_exception_or_a_forgotten_environment() -> None:
    before = set(engines())
    with pytest.raises(ZeroDivisionError):
        d2demu.compare(lambda _: 1 / 0, "dense", TINY)
    with pytest.raises(d2demu.BadInputError):
        PowerEnv("dense", {"links.count": -1})
    env = PowerEnv("dense", TINY)
    assert len(set(engines()) - before) == 1
    del env
    gc.collect()
    assert set(engines()) <= before


def test_a_dead_engine_raises_and_a_reset_starts_another() -> None:
    before = set(engines())
    with PowerEnv("dense", TINY) as env:
        digest = play(env)[-1][4]["digest"]
        env.reset()
        (engine,) = set(engines()) - before
        engine.kill()
        with pytest.raises(d2demu.EngineError, match="killed by signal 9"):
            env.step(np.ones(5))
        with pytest.raises(ResetNeeded):
            env.step(np.ones(5))
        assert play(env)[-1][4]["digest"] == digest


def test_a_missing_engine_says_what_to_do(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setenv("D2DEMU_ENGINE", str(tmp_path / "none"))
    with pytest.raises(d2demu.EngineError, match="set D2DEMU_ENGINE"):
        d2demu.run("dense")


def test_a_pickled_environment_gets_an_engine_of_its_own() -> None:
    with PowerEnv("dense", TINY) as env, pickle.loads(pickle.dumps(env)) as copy:
        assert play(copy)[-1][4]["digest"] == play(env)[-1][4]["digest"]
