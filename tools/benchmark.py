#!/usr/bin/env python3
"""Measures d2demu as a whole process. The contenders take turns for several rounds. A figure is their median.

speed:    TTIs per second beside the SimPy and NumPy baseline, on one thread and on two.
settings: the processor time of a TTI under each of the settings that people use, over that of clarke.toml.
channels: the processor time of a TTI with full control channels, over that of the same run without a limit.
matching: freeway drops under both matchings beside NumPy and SciPy, on one thread. Run it with a Python that has both.
startup:  the time of commands that do next to nothing, in the Release build and in the installed tool.
releases: the speed benchmarks, the start-up and the ranking of baselines.md, over those of earlier releases, with AVX-512 and without.
city:     time and memory at about 11,000 and 107,000 moving links, and what a second thread gives one replication.
python:   steps of the Gymnasium environment beside the baseline's TTIs. Run it with a Python that has Gymnasium and pandas.
learning: snapshots beside the drops alone, and the calls of an EnbPolicy that does nothing. It needs the same Python.
accuracy: what summing far transmitters by area does to coverage, at 2,000 links.
all:      speed, settings, channels, city and startup.
Set DOTNET_EnableAVX512=0 to measure any part without AVX-512.
"""

import argparse
import json
import os
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from statistics import mean, median
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BENCH = ROOT / "tools" / "bench"
CLI = ROOT / "src" / "D2DEmu.Cli"
BENCH_REPLICATIONS = 32

RELEASES = {"1.0.0": "1a4d83d", "1.1.0": "5768ce1"}
SCHEMES_OF_1_1 = "dppc,edppc,sddpc,on-off,max-power,open-loop,centralized,wmmse,fplinq,flashlinq,itlinq,tpc"

# Changes to clarke.toml, each with the most that it should multiply the cost of a TTI by.
SETTINGS = {
    "channel.path_loss_exponent=3.76": 1.3,
    "channel.shadowing_db=8": 1.6,
    "channel.doppler_hz=auto": 3,
    "channel.doppler_hz=auto mobility.speed_mps=15": 3,
    "channel.doppler_hz=200": 4,
    "power.update=delay-compensated": 1.3,
    "power.update=predictive": 2.2,
    "signaling.sidelink.jitter_ms=3 signaling.sidelink.loss=0.1": 1.6,
    "power.scheme=centralized": 20,
    "channel.d2d.model=3gpp-d2d channel.enb.model=3gpp-uma": 2.2,
    "signaling.sidelink.medium=pool": 1.3,
    "packets.traffic=full-buffer": 2.2,
    "links.mode_selection=cellular": 1.5,
}


@dataclass(frozen=True)
class Outcome:
    seconds: float
    processor_seconds: float
    megabytes: float
    output: str

    @property
    def summary(self) -> Any:
        return json.loads(self.output)

    def mean(self, metric: str) -> float:
        return float(self.summary["metrics"][metric]["mean"])


def measure(command: list[str]) -> Outcome:
    with tempfile.TemporaryFile("w+") as output:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=output).pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            sys.exit(f"{shlex.join(command)} failed.")
        output.seek(0)
        megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
        return Outcome(seconds, usage.ru_utime + usage.ru_stime, megabytes, output.read())


@dataclass(frozen=True)
class Bench:
    tool: list[str]
    rounds: int
    quick: bool
    only: str

    def run(self, scenario: Path, *settings: str, threads: int = 1, options: tuple[str, ...] = ()) -> Outcome:
        with tempfile.TemporaryDirectory() as folder:
            sets = [word for setting in settings for word in ("--set", setting)]
            output = ["--out", folder, "--json", "--quiet"]
            return measure([*self.tool, "run", str(scenario), *sets, "--threads", str(threads), *output, *options])

    def timed(self, scenario: Path, ttis: int, *settings: str, threads: int = 1) -> Callable[[], Outcome]:
        return lambda: self.run(scenario, *settings, f"run.duration_ms={ttis}", threads=threads, options=("--no-report",))

    def in_turn(self, *contenders: Callable[[], Outcome]) -> list[list[Outcome]]:
        return [list(outcomes) for outcomes in zip(*[[contender() for contender in contenders] for _ in range(self.rounds)], strict=True)]


def seconds_of(outcomes: list[Outcome]) -> float:
    return median(outcome.seconds for outcome in outcomes)


def further_seconds(short: list[Outcome], long: list[Outcome]) -> float:
    """The processor time that the longer run adds. Start-up, compilation and setting up the network cancel."""
    return median(outcome.processor_seconds for outcome in long) - median(outcome.processor_seconds for outcome in short)


def verdict(is_met: bool) -> str:
    return "" if is_met else "  missed"


def side_by_side(contender: Callable[[], Outcome]) -> Outcome:
    """The slower of two at once."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: contender(), range(2)), key=lambda outcome: outcome.seconds)


def speed(bench: Bench) -> None:
    interpreter, ttis = find_python(), 5000 if bench.quick else 20_000
    duration = f"run.duration_ms={ttis}"
    print(f"{'':7}{'':18}{'TTIs/s':>10}{'pairs/TTI':>11}{'coverage':>10}{'MB':>6}{'ratio':>7}")
    for kind in ("iid", "clarke"):
        run = partial(bench.run, BENCH / f"{kind}.toml", duration)
        baseline, one, two, both = bench.in_turn(
            partial(measure, [interpreter, str(BENCH / "numpy_simpy.py"), kind, str(ttis // 20), str(BENCH_REPLICATIONS)]),
            run,
            partial(run, threads=2),
            partial(side_by_side, run),
        )

        # The baseline times itself, so its start-up is not held against it.
        told = [{name: float(value) for name, value in (word.split("=") for word in outcome.output.split())} for outcome in baseline]
        slow = median(figures["ttis_per_s"] for figures in told)
        print(
            f"{kind:7}{'SimPy and NumPy':18}{slow:10,.0f}{told[0]['pairs_per_tti']:11,.0f}{told[0]['d2d_coverage']:10.3f}"
            f"{baseline[0].megabytes:6.0f}{1:7.1f}"
        )
        for name, outcomes in (("one thread", one), ("two threads", two)):
            rate, first = ttis * BENCH_REPLICATIONS / seconds_of(outcomes), outcomes[0]
            print(
                f"{'':7}{name:18}{rate:10,.0f}{first.summary['pairs_per_tti']:11,.0f}{first.mean('d2d_coverage'):10.3f}"
                f"{max(outcome.megabytes for outcome in outcomes):6.0f}{rate / slow:7.1f}"
            )
        print(
            f"{'':7}Two threads give {seconds_of(one) / seconds_of(two):.2f} times one. "
            f"Two processes, which share nothing but the machine, give {2 * seconds_of(one) / seconds_of(both):.2f}."
        )


def settings(bench: Bench) -> None:
    replications, first_ttis = 8, 500

    def further_us(words: str) -> float:
        # A dear setting gets fewer TTIs, so that every row takes about as long.
        more = int((15_000 if bench.quick else 40_000) / SETTINGS.get(words, 1))
        short, long = (
            bench.timed(BENCH / "clarke.toml", ttis, f"run.replications={replications}", *words.split())().processor_seconds
            for ttis in (first_ttis, first_ttis + more)
        )
        return 1e6 * (long - short) / (more * replications)

    # The machine's speed drifts, so each setting is held against the plain scenario just before it and just after.
    plain = [further_us("")]
    ratios: dict[str, list[float]] = {words: [] for words in SETTINGS if bench.only in words}
    for _ in range(bench.rounds):
        for words, taken in ratios.items():
            changed = further_us(words)
            plain.append(further_us(""))
            taken.append(changed / mean(plain[-2:]))

    width = max(len(words) for words in SETTINGS) + 2
    print(f"A TTI of clarke.toml takes {median(plain):.1f} us.\n{'':{width}}{'ratio':>6}{'least':>8}{'most':>8}{'at most':>9}")
    for words, taken in ratios.items():
        ratio, limit = median(taken), SETTINGS[words]
        print(f"{words:{width}}{ratio:6.2f}{min(taken):8.2f}{max(taken):8.2f}{limit:9g}{verdict(ratio <= limit)}")


def channels(bench: Bench) -> None:
    def further(words: str, ttis: int) -> Callable[[], float]:
        short, long = (bench.timed(BENCH / "clarke.toml", 500 + more, "run.replications=4", *words.split()) for more in (0, ttis))
        return lambda: long().processor_seconds - short().processor_seconds

    print(f"{'':24}{'uplink bit/s':>12}{'ratio':>7}{'least':>7}{'most':>7}{'at most':>9}")
    for scheme, rate, ttis in (("sddpc", 10_000, 80_000), ("flashlinq", 100_000, 10_000), ("flashlinq", 10_000_000, 10_000)):
        words, more = f"power.scheme={scheme}", ttis // (2 if bench.quick else 1)
        limits = f"signaling.uplink.rate_bps={rate} signaling.downlink.rate_bps={rate // 10}"
        free, full = further(words, more), further(f"{words} {limits}", more)
        ratios = [full() / free() for _ in range(bench.rounds)]
        print(f"{words:26}{rate:10}{median(ratios):7.2f}{min(ratios):7.2f}{max(ratios):7.2f}{1.5:9}{verdict(median(ratios) <= 1.5)}")


def matching(bench: Bench) -> None:
    first, more = 10_000, 20_000 if bench.quick else 100_000

    def drops(scheme: str, count: int) -> Outcome:
        with tempfile.TemporaryDirectory() as folder:
            sets = ["--set", f"power.scheme={scheme}", "--set", f"run.drops={count}", "--threads", "1"]
            return measure([*bench.tool, "drops", str(ROOT / "scenarios" / "freeway.toml"), *sets, "--out", folder, "--json", "--quiet"])

    print(f"{'':40}{'us/drop':>8}{'coverage':>10}{'sum rate':>10}{'ratio':>7}")
    for scheme in ("matching", "reliable-matching"):
        baselines = [partial(measure, [sys.executable, str(BENCH / "numpy_matching.py"), scheme, "4000", batch]) for batch in ("1", "100")]
        single, batched, short, long = bench.in_turn(*baselines, partial(drops, scheme, first), partial(drops, scheme, first + more))
        ours = 1e6 * further_seconds(short, long) / more
        print(f"{scheme:18}{'D2DEmu':22}{ours:8.0f}{long[0].mean('cellular_coverage'):10.3f}{long[0].mean('sum_rate_bps_hz'):10.1f}")
        for name, outcomes in (("NumPy, drop by drop", single), ("NumPy, 100 at once", batched)):
            told = [{key: float(value) for key, value in (word.split("=") for word in outcome.output.split())} for outcome in outcomes]
            theirs = median(figures["us_per_drop"] for figures in told)
            print(f"{'':18}{name:22}{theirs:8.0f}{told[0]['cellular_coverage']:10.3f}{told[0]['sum_rate']:10.1f}{theirs / ours:7.1f}")


def with_package(bench: Bench, script: str) -> list[str]:
    """The command that runs a script with this checkout's package, and the tool as its engine."""
    os.environ.update(PYTHONPATH=str(ROOT / "src" / "python"), D2DEMU_ENGINE=bench.tool[-1].removesuffix(".dll"))
    return [sys.executable, str(BENCH / script)]


def learning(bench: Bench) -> None:
    def told(*cases: tuple[str, int]) -> list[float]:
        commands = [[*with_package(bench, "python_calls.py"), kind, str(number)] for kind, number in cases]
        return [median(float(each.output) for each in outcomes) for outcomes in bench.in_turn(*(partial(measure, c) for c in commands))]

    print(f"{'10,000 drops of 20 links':28}{'drops':>8}{'snapshots':>11}{'ratio':>7}{'at most':>9}")
    for guard_m in (0, 250):
        alone, kept = told(("drops", guard_m), ("snapshots", guard_m))
        print(f"{f'cell.guard_m = {guard_m}':28}{alone:7.2f}s{kept:10.2f}s{kept / alone:7.2f}{2:9}{verdict(kept <= 2 * alone)}")
    print(f"{'An idle EnbPolicy':28}{'us/call':>8}{'at most':>9}")
    count = 10_000 if bench.quick else 40_000
    for gains, us in zip(("cues", "all"), told(("cues", count), ("all", count)), strict=True):
        print(f"{f'gains = {gains}':28}{us:8.0f}{100:9}{verdict(us <= 100)}")


def python(bench: Bench) -> None:
    steps = 20_000 if bench.quick else 100_000
    stepper = with_package(bench, "gym_steps.py")
    baseline, single, batched = bench.in_turn(
        partial(measure, [find_python(), str(BENCH / "numpy_simpy.py"), "iid", "1000", str(BENCH_REPLICATIONS)]),
        partial(measure, [*stepper, "1", str(steps)]),
        partial(measure, [*stepper, "64", str(steps // 10)]),
    )
    slow = median(float(outcome.output.rpartition("=")[2]) for outcome in baseline)
    print(f"{'':18}{'TTIs/s':>10}{'ratio':>7}{'at least':>10}\n{'SimPy and NumPy':18}{slow:10,.0f}")
    for name, outcomes, least in (("one environment", single, 1.5), ("64 batched", batched, 6)):
        rate = median(float(outcome.output) for outcome in outcomes)
        print(f"{name:18}{rate:10,.0f}{rate / slow:7.2f}{least:10g}{verdict(rate >= least * slow)}")


def startup(bench: Bench) -> None:
    short = (ROOT / "scenarios" / "dense.toml", "run.duration_ms=10", "run.warmup_ms=0", "run.replications=1")
    commands: dict[str, Callable[[Bench], Outcome]] = {
        "--version": lambda each: measure([*each.tool, "--version"]),
        "a run of 10 TTIs, --no-report": lambda each: each.run(*short, options=("--no-report",)),
        "a run of 10 TTIs": lambda each: each.run(*short),
    }
    with tempfile.TemporaryDirectory() as folder:
        built = replace(bench, rounds=3 * bench.rounds)
        installed = replace(built, tool=install(Path(folder)))
        print(f"{'seconds':32}{'built':>7}{'installed':>11}{'ratio':>7}")
        for name, command in commands.items():
            first, second = map(seconds_of, built.in_turn(partial(command, built), partial(command, installed)))
            print(f"{name:32}{first:7.2f}{second:11.2f}{second / first:7.2f}")


def releases(bench: Bench) -> None:
    def one_thread(kind: str) -> Callable[[Bench], Outcome]:
        return lambda each: each.run(BENCH / f"{kind}.toml", f"run.duration_ms={5000 if bench.quick else 20_000}")

    def short_run(each: Bench) -> Outcome:
        return each.run(ROOT / "scenarios" / "dense.toml", "run.duration_ms=10", "run.warmup_ms=0", "run.replications=1")

    def ranking(each: Bench) -> Outcome:
        changes = [f"run.replications={10 if bench.quick else 30}", "power.update=delay-compensated", "signaling.report_period_ms=5"]
        varied = ["--vary", "signaling.mode=ideal,protocol", "--vary", f"power.scheme={SCHEMES_OF_1_1}", "--rank"]
        with tempfile.TemporaryDirectory() as folder:
            words = [*(word for change in changes for word in ("--set", change)), *varied, "--out", folder, "--quiet"]
            return measure([*each.tool, "sweep", str(ROOT / "scenarios" / "goodput-delay.toml"), *words])

    with tempfile.TemporaryDirectory() as folder:
        first, second = (replace(bench, tool=build_release(commit, Path(folder))) for commit in RELEASES.values())
        installed = replace(bench, tool=install(Path(folder)), rounds=5 * bench.rounds)
        rows = (
            ("iid.toml, over 1.0.0", one_thread("iid"), bench, first, 1.0),
            ("clarke.toml, over 1.0.0", one_thread("clarke"), bench, first, 1.0),
            ("10 TTIs installed, over 1.0.0", short_run, installed, first, 1.0),
            ("the ranking, over 1.1.0", ranking, bench, second, 0.5),
        )
        print(f"{'':32}{'as it is':>10}{'without AVX-512':>17}{'at most':>9}")
        for name, command, new, old, limit in rows:
            ratios = []
            for wide in ("1", "0"):
                os.environ["DOTNET_EnableAVX512"] = wide  # noqa: SIM112 (.NET spells it so)
                ours, theirs = new.in_turn(partial(command, new), partial(command, old))
                ratios.append(median(now.seconds / then.seconds for now, then in zip(ours, theirs, strict=True)))
            print(f"{name:32}{ratios[0]:10.2f}{ratios[1]:17.2f}{limit:9g}{verdict(max(ratios) <= limit)}", flush=True)
        del os.environ["DOTNET_EnableAVX512"]  # noqa: SIM112 (.NET spells it so)


def city(bench: Bench) -> None:
    # Links walk far enough for a new plan of the far paths about every 700 TTIs, so the further TTIs are a multiple of that.
    first_ttis, more = 20, 700 if bench.quick else 1400
    small, large = (f"cell.sites={sites}" for sites in (331, 3367))
    cases = ((small, 4 * more, 1), (large, more, 1), (large, more, 2))
    outcomes = bench.in_turn(
        *[
            bench.timed(BENCH / "city.toml", first_ttis + extra, size, threads=threads)
            for size, ttis, threads in cases
            for extra in (0, ttis)
        ]
    )
    shorts, longs = outcomes[::2], outcomes[1::2]
    rows = [
        (
            long[0].mean("links"),
            long[0].summary["pairs_per_tti"],
            seconds_of(short),
            1000 * further_seconds(short, long) / ttis,
            max(outcome.megabytes for outcome in long),
        )
        for (_, ttis, _), short, long in zip(cases[:2], shorts[:2], longs[:2], strict=True)
    ]
    print(f"{'':6}{'links':>9}{'paths/TTI':>12}{f's for {first_ttis} TTIs':>17}{'ms per further TTI':>20}{'MB':>7}")
    for links, paths, seconds, further_ms, megabytes in rows:
        print(f"{'':6}{links:9,.0f}{paths:12,.0f}{seconds:17.2f}{further_ms:20.3f}{megabytes:7.0f}")
    print(
        "ratio "
        + "".join(f"{more / less:{width}.1f}" for less, more, width in zip(*rows, (9, 12, 17, 20, 7), strict=True))
        + f"   at most 12 per further TTI{verdict(rows[1][3] <= 12 * rows[0][3])}"
    )

    if longs[1][0].summary["digest"] != longs[2][0].summary["digest"]:
        sys.exit("One thread and two gave different digests.")
    whole = seconds_of(longs[1]) / seconds_of(longs[2])
    further = (seconds_of(longs[1]) - seconds_of(shorts[1])) / (seconds_of(longs[2]) - seconds_of(shorts[2]))
    print(
        f"Two threads give one replication of the large city {further:.2f} times the speed of one in each further TTI, "
        f"and {whole:.2f} times over the whole run, with the same digest. At least 1.5{verdict(further >= 1.5)}"
    )


def accuracy(bench: Bench) -> None:
    metrics = ("cellular_coverage", "d2d_coverage", "d2d_success")
    cases = (
        "power.scheme=dppc",
        "power.scheme=edppc",
        "power.scheme=sddpc",
        "channel.shadowing_db=8",
        "channel.path_loss_exponent=3",
        "mobility.speed_mps=15",
        "channel.d2d.model=log-distance channel.enb.model=log-distance",
        "channel.d2d.model=3gpp-d2d channel.enb.model=3gpp-uma",
        "channel.d2d.model=3gpp-v2v-urban channel.enb.model=3gpp-umi",
        "channel.d2d.model=3gpp-v2v-highway channel.enb.model=3gpp-uma",
    )
    print(f"{'approximate less exact':62}" + "".join(f"{metric:>19}" for metric in metrics))
    for case in cases:
        exact, summed = (
            bench.run(
                BENCH / "city.toml",
                *case.split(),
                "run.duration_ms=500",
                "run.replications=2",
                f"channel.interference={mode}",
                threads=2,
                options=("--no-report",),
            )
            for mode in ("exact", "approximate")
        )
        print(f"{case:62}" + "".join(f"{summed.mean(metric) - exact.mean(metric):+19.4f}" for metric in metrics))


def dotnet(*words: str | Path) -> None:
    subprocess.run(["dotnet", *map(str, words), "--verbosity", "quiet"], check=True, stdout=sys.stderr)


def build() -> list[str]:
    dotnet("build", CLI, "-c", "Release")
    return ["dotnet", str(CLI / "bin" / "Release" / "net10.0" / "d2demu.dll")]


def build_release(commit: str, folder: Path) -> list[str]:
    source = folder / commit
    source.mkdir()
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True).stdout
    subprocess.run(["tar", "x", "-C", str(source)], input=archive, check=True)
    dotnet("build", source / "src" / CLI.name, "-c", "Release", "-p:RunAnalyzers=false")
    return ["dotnet", str(source / "src" / CLI.name / "bin" / "Release" / "net10.0" / "d2demu.dll")]


def install(folder: Path) -> list[str]:
    """As docs/install.md says, but into a folder."""
    dotnet("pack", CLI, "--output", folder / "artifacts")
    dotnet("tool", "install", "--tool-path", folder / "tool", "--source", folder / "artifacts", "--prerelease", "d2demu")
    # Packing leaves portable files in the Release build's folder, in place of the precompiled ones.
    build()
    return [str(folder / "tool" / "d2demu")]


def find_python() -> str:
    for path in (sys.executable, "/usr/bin/python3"):
        if os.path.exists(path) and subprocess.run([path, "-c", "import numpy, simpy"], capture_output=True).returncode == 0:
            return path
    sys.exit("The baseline needs NumPy and SimPy. On Debian: apt-get install python3-numpy python3-simpy3")


def main() -> None:
    parts = {part.__name__: part for part in (speed, settings, channels, matching, python, learning, startup, releases, city, accuracy)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", nargs="?", choices=[*parts, "all"], default="speed")
    parser.add_argument("--rounds", type=int, choices=range(1, 100), metavar="N", help="default: 3, or 1 with --quick")
    parser.add_argument("--quick", action="store_true", help="shorter runs, which give rougher figures")
    parser.add_argument("--only", metavar="WORD", default="", help="of the settings, only those with this word")
    parser.add_argument("--tool", help="the command to measure; by default a Release build of this checkout")
    options = parser.parse_args()
    if not any(options.only in words for words in SETTINGS):
        parser.error(f"no setting has the word {options.only}")
    rounds = options.rounds or (1 if options.quick else 3)
    bench = Bench(shlex.split(options.tool) if options.tool else build(), rounds, options.quick, options.only)
    for part in (speed, settings, channels, city, startup) if options.part == "all" else (parts[options.part],):
        part(bench)
        print(flush=True)


if __name__ == "__main__":
    main()
