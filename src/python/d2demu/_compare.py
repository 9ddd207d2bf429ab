"""Policies beside the built-in schemes."""

import contextlib
import io
import itertools
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from ._batch import Batch
from ._errors import BadInputError, warn
from ._options import Options
from ._policy import AnyPolicy, EnbPolicy, Policy, as_policy, named_policies
from ._progress import Progress
from ._results import estimates, read_links
from ._settings import PathLike, Settings, assignments

DELAY = "signaling.sidelink.delay_ms"
SCHEME = "power.scheme"
USUAL_METRICS = ("goodput_bps", "sum_rate_bps_hz", "d2d_success", "cellular_coverage", "transmit_fraction", "mean_power_mw", "links")
SIDES = ("policy", "baseline")
MOST_AT_ONCE = 64

Keys = str | tuple[str, ...]


class Comparison(pd.DataFrame):
    """The table of `compare`, with what lies behind it. Each of these frames is indexed as the table is, and by `side`."""

    _metadata = ["means", "replications", "links"]

    means: pd.DataFrame
    """Each `mean` of the policy and of the baseline, with its own 95% interval from `low` to `high`."""
    replications: pd.DataFrame
    """A row for each replication, and a column for each metric."""
    links: pd.DataFrame
    """A row for each link and replication, with the columns of links.csv."""


def compare(
    policy: AnyPolicy | Mapping[str, AnyPolicy],
    scenario: PathLike = "dense",
    settings: Settings | None = None,
    *,
    baselines: Sequence[str] | None = None,
    delays_ms: Iterable[float] | None = None,
    vary: Mapping[Any, Iterable[Any]] | None = None,
    seed: int | None = None,
    replications: int | None = None,
    metrics: Sequence[str] | None = None,
    batched: bool = False,
    progress: bool | None = None,
    **options: Any,
) -> Comparison:
    """Runs a policy and built-in schemes on the same layouts and fading, and gives the paired differences.

    The policy plays every replication once for each baseline, while the guard ring runs that baseline. Both sides of a difference
    then meet the same kind of interference from outside the cell. The policy's own signaling does not depend on the baseline.
    An `EnbPolicy` has the guard ring too, and what it leaves open goes to the scenario's own scheme. So it plays only once.

    Args:
        policy: A function from one observation of d2demu/Power-v0 to one action, a `Policy`, an `EnbPolicy`, or a dict of several by
            their names. If it has a `reset()`, that begins each episode.
        scenario, settings: As for the environment, so there are 20 links unless the settings say otherwise.
        baselines: Values of `power.scheme`, or "all". By default the scenario's own.
        delays_ms: Values of `signaling.sidelink.delay_ms`, at each of which to compare.
        vary: Likewise for any keys. The keys of a tuple take each value together.
        seed: `run.seed`. Take one that the policy was not trained on.
        replications: `run.replications`.
        metrics: The metrics to give, or "all". By default the main ones.
        batched: Whether the policy takes many observations at once, stacked on a first axis, which is faster.
        progress: Whether to show a progress bar. By default it shows in a terminal or a notebook.
        options: Those of the environment, such as `decision_ms` or `power_levels`. A `Policy`'s own come first.

    Returns:
        A row for each `name` in a dict of policies, varied value, `scheme` and `metric`. The columns are the means of the `policy` and
        of the `baseline`, their `difference`, and its 95% interval from `low` to `high`. `attrs` has the warnings.
    """
    policies = named_policies(policy) if isinstance(policy, Mapping) else {"": as_policy(policy)}
    threads = options.pop("threads", None)
    assignments(settings)
    given = {key: value for key, value in {"run.seed": seed, "run.replications": replications}.items() if value is not None}
    common = {**(settings or {}), **given}
    varied: dict[Keys, Any] = {**({} if delays_ms is None else {DELAY: delays_ms}), **(vary or {})}
    axes = {keys: _listed(_title(keys), values) for keys, values in varied.items()}
    keys = [key for each in axes for key in _each(each)]
    if SCHEME in keys:
        raise BadInputError("vary: give the schemes as baselines.")
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise BadInputError(f"vary: {twice[0]} is varied twice.")

    def opened(name: str, point: Mapping[Keys, Any], count: int = 1) -> contextlib.closing[Batch]:
        changes = {key: value for each, value in point.items() for key in _each(each)}
        own = Options.of(options | getattr(policies[name], "options", {}))
        return contextlib.closing(Batch(count, scenario, common | changes, own, threads=threads, is_compared=True))

    if baselines is not None:
        axes[SCHEME] = _listed("baselines", baselines)
        if "all" in axes[SCHEME]:
            with opened(next(iter(policies)), {each: axes[each][0] for each in varied}) as batch:
                axes[SCHEME] = batch.about["schemes"]
    cases = [(name, dict(zip(axes, values, strict=True))) for name in policies for values in itertools.product(*axes.values())]

    # A mistake in the last point should not wait for the work on the others.
    abouts = []
    for name, point in cases:
        with opened(name, point) as batch:
            abouts.append(batch.about)
    names = _chosen(metrics, abouts[0]["metrics"])

    answers = []
    at_enb: dict[str, Any] = {}
    schemes = [about["scheme"] for about in abouts[: len(axes.get(SCHEME, [None]))]]
    with Progress(progress) as bar:
        for done, ((name, point), about) in enumerate(zip(cases, abouts, strict=True)):
            bar.show("Comparing", done / len(cases))
            if isinstance(own := policies[name], Policy):
                with opened(name, point, min(about["replications"], MOST_AT_ONCE) if batched else 1) as batch:
                    for share in _play(own, batch, batched):
                        bar.show("Comparing", (done + share) / len(cases))
                    answer = batch.compare()
            else:
                # The baselines change fastest, and one run of the policy serves them all.
                if done % len(schemes) == 0:
                    with opened(name, {each: point[each] for each in varied}) as batch:
                        at_enb = batch.compare_at_enb(own, schemes)
                answer = at_enb[about["scheme"]]
            labels = {"delay_ms" if each == DELAY and delays_ms is not None else _title(each): _label(point[each]) for each in varied}
            answers.append((({"name": name} if name else {}) | labels | {"scheme": about["scheme"]}, answer))

    found = [detail for _, answer in answers for detail in answer["warning_details"]]
    details = {detail["text"]: detail for detail in [*found, *_unused_channels(keys, abouts, policies)]}
    table = _comparison(answers, names)
    table.attrs.update(warnings=list(details), warning_details=list(details.values()))
    warn(details.values(), stacklevel=1)
    return table


def _play(policy: Policy, batch: Batch, batched: bool) -> Iterable[float]:
    """Plays every replication, and yields the share that is done."""
    seed, replications, steps = (batch.about[name] for name in ("seed", "replications", "steps"))
    shape = (batch.count, *batch.actions.shape) if batched else batch.actions.shape
    rounds = range(0, replications, batch.count)
    for done, first in enumerate(rounds):
        policy.reset()
        # The last round may have more environments than replications are left. The spare ones are not counted.
        state = batch.reset({index: (seed, first + index) for index in range(batch.count)})
        for step in range(steps):
            state = batch.step(policy(state.observations if batched else state.observations[0]), shape)
            if step % 100 == 0:
                yield (done + step / steps) / len(rounds)
        for index in range(min(batch.count, replications - first)):
            batch.summarise(index)


def _unused_channels(varied: list[str], abouts: list[dict[str, Any]], policies: Mapping[str, Policy | EnbPolicy]) -> list[dict[str, Any]]:
    """A warning if a control channel is varied for some of those who are compared, and not for the others."""
    sidelink = [key for key in varied if key.startswith("signaling.sidelink.")]
    cellular = [key for key in varied if key.startswith(("signaling.uplink.", "signaling.downlink."))]
    sides = {about["scheme"]: about["is_central"] for about in abouts}
    sides |= {f"the policy {name}".strip(): isinstance(policy, EnbPolicy) for name, policy in policies.items()}
    central, local = (", ".join(name for name in sides if sides[name] == is_central) for is_central in (True, False))
    if sidelink and not cellular and central:
        cause = f"{sidelink[0]} is varied, but under {central} gains and powers go by the uplink and the downlink, which stay as they are."
    elif cellular and not sidelink and local:
        cause = f"{cellular[0]} is varied, but under {local} reports go by the sidelink, which stays as it is."
    else:
        return []
    together = (DELAY, "signaling.uplink.delay_ms", "signaling.downlink.delay_ms")
    text = f"{cause} To delay every channel alike, give vary={{{together}: [0, 20]}}."
    return [{"code": "channel-not-varied", "keys": sidelink or cellular, "text": text}]


def _comparison(answers: list[tuple[dict[str, Any], Any]], names: list[str]) -> Comparison:
    levels = list(answers[0][0])

    def of_sides(read: Callable[[Any], pd.DataFrame]) -> pd.DataFrame:
        keys = [(*labels.values(), side) for labels, _ in answers for side in SIDES]
        return pd.concat([read(answer[side]) for _, answer in answers for side in SIDES], keys=keys, names=[*levels, "side"])

    table = Comparison(pd.concat([_table(answer, names, labels) for labels, answer in answers]))
    table.means = of_sides(lambda side: estimates(side["metrics"]).reindex(names))
    table.replications = of_sides(lambda side: pd.DataFrame(side["replications"], dtype=float).reindex(columns=names))
    table.replications.index.set_names("replication", level=-1, inplace=True)
    table.links = of_sides(lambda side: read_links(io.StringIO(side["links"])).set_index(["replication", "link"]))
    return table


def _table(answer: dict[str, Any], names: list[str], labels: dict[str, Any]) -> pd.DataFrame:
    table = estimates(answer["difference"]).rename(columns={"mean": "difference"})
    for place, side in enumerate(SIDES):
        table.insert(place, side, estimates(answer[side]["metrics"])["mean"])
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


def _each(keys: Keys) -> tuple[str, ...]:
    return keys if isinstance(keys, tuple) else (keys,)


def _title(keys: Keys) -> str:
    """Keys that vary together are shown under what they end in, if that is the same."""
    ends = {key.rpartition(".")[2] for key in _each(keys)}
    return ends.pop() if len(_each(keys)) > 1 and len(ends) == 1 else ", ".join(_each(keys))


def _label(value: Any) -> Any:
    return str(value) if isinstance(value, list | dict) else value
