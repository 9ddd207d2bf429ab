"""The tool's commands as functions."""

import json
import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from ._engine import Engine, Frame
from ._errors import BadInputError, EngineError, warn
from ._policy import AnyPolicy, EnbPolicy, Policy, PolicyServer, as_policy, named_policies
from ._progress import Progress
from ._results import Results, read_results, read_snapshots, read_sweep
from ._settings import PathLike, Settings, assignments, axis, path_word, scenario_path

EXIT_BAD_INPUT = 2

SCHEME = "power.scheme"
# The values of power.scheme that stand for a policy without a name. The second is the tool's own word.
NAMELESS = ("policy", "controller")

T = TypeVar("T")


def run(
    scenario: PathLike,
    settings: Settings | None = None,
    *,
    policy: AnyPolicy | None = None,
    trace: PathLike | None = None,
    out: PathLike | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: bool | None = None,
    options: Sequence[str] = (),
) -> Results:
    """Runs a scenario TTI by TTI, as `d2demu run` does.

    Args:
        scenario: The name of a shipped scenario, or a file.
        settings: Keys to override, such as {"power.scheme": "edppc"}.
        policy: A function from an observation to an action, a `Policy` or an `EnbPolicy`, in the place of the scheme. It has every
            link, the guard ring's too. Replications then run one after another.
        trace: A file in which to record the run, for `replay`.
        out: A folder in which to keep the output files and report.html. Without it nothing is kept.
        force: Whether `out` and `trace` may replace earlier results.
        threads: By default one for each core. No result depends on it.
        progress: Whether to show a progress bar. By default it shows in a terminal or a notebook.
        options: Any further words of the tool's command line.
    """
    words = ["run", scenario_path(scenario), *_options(settings, options, trace=trace, force=force, threads=threads)]
    return _call(words, out, progress, _reader(scenario, settings), _nameless(policy))


def drops(
    scenario: PathLike,
    settings: Settings | None = None,
    *,
    policy: AnyPolicy | None = None,
    out: PathLike | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: bool | None = None,
    options: Sequence[str] = (),
) -> Results:
    """Takes Monte Carlo snapshots, without time or signaling, as `d2demu drops` does. The arguments are those of `run`."""
    words = ["drops", scenario_path(scenario), *_options(settings, options, force=force, threads=threads)]
    return _call(words, out, progress, _reader(scenario, settings), _nameless(policy))


def snapshots(
    scenario: PathLike,
    settings: Settings | None = None,
    *,
    policy: AnyPolicy | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    options: Sequence[str] = (),
) -> dict[str, Any]:
    """Gives the drops of one cell as a data set, as `d2demu drops --snapshots` writes it. The arguments are those of `run`.

    Returns:
        Arrays whose first axis is the drop: a `Cell`'s gains and positions, their twins without fading such as `mean_from_links`,
        `present` and `in_cell`, and as labels `power_mw`, `resource`, `sinr`, `cue_power_mw` and `cue_sinr`. `noise_mw`, `enb_noise_mw`
        and `max_power_mw` are single numbers.
    """
    with tempfile.TemporaryDirectory(prefix="d2demu-") as folder:
        file = Path(folder, "snapshots.npz")
        words = ["drops", scenario_path(scenario), *_options(settings, options, snapshots=file, threads=threads)]
        _call(words, None, progress, lambda *_: None, _nameless(policy))
        return read_snapshots(file)


def replay(
    trace: PathLike,
    settings: Settings | None = None,
    *,
    verify: bool = False,
    from_ms: float | None = None,
    to_ms: float | None = None,
    out: PathLike | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: bool | None = None,
    options: Sequence[str] = (),
) -> Results:
    """Gives the results of a recorded run, as `d2demu replay` does. With `settings` it runs again with those changes.

    Args:
        verify: Simulates the run again, and raises an EngineError if it differs.
        from_ms, to_ms: The part of the run to measure.

    The other arguments are those of `run`.
    """
    chosen = _options(settings, options, verify=verify, from_ms=from_ms, to_ms=to_ms, force=force, threads=threads)
    return _call(["replay", path_word(trace), *chosen], out, progress, _reader(trace, settings))


def sweep(
    scenario: PathLike,
    settings: Settings | None = None,
    *,
    vary: Mapping[str, Any],
    policy: AnyPolicy | Mapping[str, AnyPolicy] | None = None,
    drops: bool = False,
    against: str | None = None,
    metric: str | None = None,
    precision: float | str | None = None,
    out: PathLike | None = None,
    force: bool = False,
    threads: int | None = None,
    progress: bool | None = None,
    options: Sequence[str] = (),
) -> pd.DataFrame:
    """Runs every combination of some values, and compares each with the first, as `d2demu sweep` does.

    Args:
        vary: Each key with its values, such as {"signaling.sidelink.delay_ms": [0, 4, 20]}.
        policy: As for `run`. Where `power.scheme` is varied, its value "policy" stands for it. The names in a dict of several are
            values of `power.scheme` too, and by default all its values.
        drops: Takes drops in place of timed runs.
        against: A varied key. Each point is then compared with that key's first value, other keys being equal.
        metric, precision: Adds replications until the metric's 95% interval is within ± this, such as 0.01 or "2%".
        out: With the same folder, an interrupted sweep resumes. A policy's points are done again, since it may have changed.

    The other arguments are those of `run`.

    Returns:
        A row for each point, indexed by the varied keys, with the columns of sweep.csv. `attrs` has the digest and the warnings.
    """
    if isinstance(policy, Mapping):
        policies, vary = named_policies(policy), vary if SCHEME in vary else {**vary, SCHEME: list(policy)}
    else:
        policies = _nameless(policy)
    axes = [f"--vary={axis(key, values)}" for key, values in vary.items()]
    chosen = _options(settings, options, drops=drops, against=against, metric=metric, precision=precision, force=force, threads=threads)
    return _call(["sweep", scenario_path(scenario), *axes, *chosen], out, progress, lambda _, summary: read_sweep(summary), policies)


def _nameless(policy: AnyPolicy | None) -> dict[str, Policy | EnbPolicy]:
    if isinstance(policy, Mapping):
        raise TypeError("Give one policy here. sweep and compare take a dict of several.")
    return {} if policy is None else dict.fromkeys(NAMELESS, as_policy(policy))


def _options(settings: Settings | None, further: Sequence[str], **named: Any) -> list[str]:
    if isinstance(further, str):
        raise TypeError(f"options is a list of words, such as {further.split()!r}.")
    words = [f"--set={assignment}" for assignment in assignments(settings)]
    for name, value in named.items():
        option = "--" + name.replace("_", "-")
        if value is True:
            words.append(option)
        elif value is not None and value is not False:
            words.append(f"{option}={path_word(value) if name == 'trace' else value}")
    return [*words, *map(str, further)]


def _reader(source: PathLike, settings: Settings | None) -> Callable[[Path, dict[str, Any]], Results]:
    name = " ".join([os.fspath(source), *assignments(settings)])
    return lambda folder, summary: read_results(folder, summary, name)


def _call(
    words: list[str],
    out: PathLike | None,
    progress: bool | None,
    read: Callable[[Path, dict[str, Any]], T],
    policies: Mapping[str, Policy | EnbPolicy] | None = None,
) -> T:
    server = PolicyServer(policies or {})
    request = {
        "arguments": [*words, "--no-report"] if out is None else words,
        "out": None if out is None else path_word(out),
        "policies": server.request(),
    }
    log: list[str] = []
    engine = Engine()
    try:
        with Progress(progress) as bar:
            answer = engine.ask(
                Frame.COMMAND, request, lambda text: bar.draw(text.strip()) if text[0] == "\r" else log.append(text), server
            )
        if answer["exit_code"] != 0:
            kind = BadInputError if answer["exit_code"] == EXIT_BAD_INPUT else EngineError
            raise kind("".join(log).rstrip("\n"))
        warn(answer["warning_details"], stacklevel=2)
        folder = Path(answer["folder"])
        return read(folder, json.loads((folder / "summary.json").read_bytes()))
    finally:
        engine.close()
