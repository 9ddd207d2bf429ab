"""A policy beside the built-in schemes."""

import contextlib
import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from ._batch import Batch
from ._errors import BadInputError, warn
from ._progress import Progress
from ._results import estimates
from ._settings import PathLike, Settings, assignments
from ._spaces import Floats

Policy = Callable[[Floats], ArrayLike]

DELAY = "signaling.sidelink.delay_ms"
USUAL_METRICS = ("goodput_bps", "sum_rate_bps_hz", "d2d_success", "cellular_coverage", "transmit_fraction", "mean_power_mw", "links")
MOST_AT_ONCE = 64


def compare(
    policy: Policy,
    scenario: PathLike = "dense",
    settings: Settings | None = None,
    *,
    baselines: Sequence[str] | None = None,
    delays_ms: Iterable[float] | None = None,
    vary: Mapping[str, Iterable[Any]] | None = None,
    seed: int | None = None,
    replications: int | None = None,
    metrics: Sequence[str] | None = None,
    batched: bool = False,
    progress: bool | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Runs a policy and built-in schemes on the same layouts and fading, and gives the paired differences.

    The policy plays every replication once for each baseline, while the guard ring runs that baseline. Both sides of a difference
    then meet the same kind of interference from outside the cell.

    Args:
        policy: A function from one observation of d2demu/Power-v0 to one action. If it has a `reset()`, that begins each episode.
        scenario, settings: As for the environment, so there are 20 links unless the settings say otherwise.
        baselines: Values of `power.scheme`. By default the scenario's own.
        delays_ms: Values of `signaling.sidelink.delay_ms`, at each of which to compare.
        vary: Likewise for any keys.
        seed: `run.seed`. Take one that the policy was not trained on.
        replications: `run.replications`.
        metrics: The metrics to give, or "all". By default the main ones.
        batched: Whether the policy takes many observations at once, stacked on a first axis, which is faster.
        progress: Whether to show a progress bar. By default it shows in a terminal or a notebook.
        options: Those of the environment, such as `decision_ms` or `power_levels`.

    Returns:
        A row for each varied value, `scheme` and `metric`. The columns are the means of the `policy` and of the `baseline`, their
        `difference`, and its 95% interval from `low` to `high`. `attrs` has the warnings.
    """
    if not callable(policy):
        hint = " Wrap a model that was trained on LinkEnvs in d2demu.sb3.SharedPolicy." if hasattr(policy, "predict") else ""
        raise TypeError(f"A policy is a function from an observation to an action, not {policy!r}.{hint}")
    assignments(settings)
    given = {key: value for key, value in {"run.seed": seed, "run.replications": replications}.items() if value is not None}
    common = {**(settings or {}), **given}
    axes = {key: _listed(key, values) for key, values in {**({} if delays_ms is None else {DELAY: delays_ms}), **(vary or {})}.items()}
    if "power.scheme" in axes:
        raise BadInputError("vary: give the schemes as baselines.")
    if baselines is not None:
        axes["power.scheme"] = _listed("baselines", baselines)
    points = [dict(zip(axes, values, strict=True)) for values in itertools.product(*axes.values())]

    # A mistake in the last point should not wait for the work on the others.
    abouts = []
    for point in points:
        with contextlib.closing(Batch(1, scenario, common | point, **options)) as batch:
            abouts.append(batch.about)
    names = _chosen(metrics, abouts[0]["metrics"])

    tables, details = [], {}
    with Progress(progress) as bar:
        for done, (point, about) in enumerate(zip(points, abouts, strict=True)):
            count = min(about["replications"], MOST_AT_ONCE) if batched else 1
            with contextlib.closing(Batch(count, scenario, common | point, is_compared=True, **options)) as batch:
                for share in _play(policy, batch, batched):
                    bar.show("Comparing", (done + share) / len(points))
                answer = batch.compare()
            labels = {
                "delay_ms" if key == DELAY and delays_ms is not None else key: _label(point[key]) for key in point if key != "power.scheme"
            }
            tables.append(_table(answer, names, labels | {"scheme": about["scheme"]}))
            details |= {detail["text"]: detail for detail in answer["warning_details"]}

    table = pd.concat(tables)
    table.attrs.update(warnings=list(details), warning_details=list(details.values()))
    warn(details.values(), stacklevel=1)
    return table


def _play(policy: Policy, batch: Batch, batched: bool) -> Iterable[float]:
    """Plays every replication, and yields the share that is done."""
    seed, replications, steps = (batch.about[name] for name in ("seed", "replications", "steps"))
    shape = (batch.count, *batch.actions.shape) if batched else batch.actions.shape
    rounds = range(0, replications, batch.count)
    for done, first in enumerate(rounds):
        getattr(policy, "reset", lambda: None)()
        # The last round may have more environments than replications are left. The spare ones are not counted.
        state = batch.reset({index: (seed, first + index) for index in range(batch.count)})
        for step in range(steps):
            state = batch.step(policy(state.observations if batched else state.observations[0]), shape)
            if step % 100 == 0:
                yield (done + step / steps) / len(rounds)
        for index in range(min(batch.count, replications - first)):
            batch.summarise(index)


def _table(answer: dict[str, Any], names: list[str], labels: dict[str, Any]) -> pd.DataFrame:
    table = estimates(answer["difference"]).rename(columns={"mean": "difference"})
    table.insert(0, "baseline", estimates(answer["baseline"])["mean"])
    table.insert(0, "policy", estimates(answer["policy"])["mean"])
    table = table.reindex(names)
    table.index = pd.MultiIndex.from_tuples([(*labels.values(), name) for name in names], names=[*labels, "metric"])
    return table


def _chosen(metrics: Sequence[str] | None, known: list[str]) -> list[str]:
    if metrics is None or metrics == "all":
        return known if metrics else [name for name in USUAL_METRICS if name in known]
    names = _listed("metrics", metrics)
    if unknown := [name for name in names if name not in known]:
        raise BadInputError(f"metrics: this run has no {unknown[0]!r}. It has {', '.join(known)}.")
    return names


def _listed(name: str, values: Any) -> list[Any]:
    listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    if not listed:
        raise BadInputError(f"{name}: give at least one value.")
    return listed


def _label(value: Any) -> Any:
    return str(value) if isinstance(value, list | dict) else value
