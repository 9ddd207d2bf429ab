#!/usr/bin/env python3
"""Measures d2demu as a whole process. Each figure is the median of several rounds, in which the contenders take turns.

speed:    TTIs per second beside the SimPy and NumPy baseline, on one thread and on two.
startup:  the time of commands that do next to nothing.
city:     time and memory at about 2,000 and 20,000 moving links.
accuracy: what summing far transmitters by area does to coverage, at 2,000 links.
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
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BENCH = ROOT / "tools" / "bench"
BENCH_TTIS = 20_000 * 32
CITY_TTIS = 1000


@dataclass(frozen=True)
class Outcome:
    seconds: float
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
        return Outcome(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024), output.read())


@dataclass(frozen=True)
class Bench:
    tool: list[str]
    python: str
    rounds: int

    def run(self, scenario: Path, *settings: str, threads: int = 1, options: tuple[str, ...] = ()) -> Outcome:
        with tempfile.TemporaryDirectory() as folder:
            sets = [word for setting in settings for word in ("--set", setting)]
            output = ["--out", folder, "--json", "--quiet"]
            return measure([*self.tool, "run", str(scenario), *sets, "--threads", str(threads), *output, *options])

    def in_turn(self, *contenders: Callable[[], Outcome]) -> list[list[Outcome]]:
        return [list(outcomes) for outcomes in zip(*[[contender() for contender in contenders] for _ in range(self.rounds)])]


def seconds_of(outcomes: list[Outcome]) -> float:
    return median(outcome.seconds for outcome in outcomes)


def side_by_side(contender: Callable[[], Outcome]) -> Outcome:
    """The slower of two at once."""
    with ThreadPoolExecutor(2) as pool:
        return max(pool.map(lambda _: contender(), range(2)), key=lambda outcome: outcome.seconds)


def speed(bench: Bench) -> None:
    print(f"{'':7}{'':18}{'TTIs/s':>10}{'pairs/TTI':>11}{'coverage':>10}{'MB':>6}{'ratio':>7}")
    for kind in ("iid", "clarke"):
        baseline, one, two, both = bench.in_turn(
            lambda: measure([bench.python, str(BENCH / "numpy_simpy.py"), kind, "1000", "32"]),
            lambda: bench.run(BENCH / f"{kind}.toml"),
            lambda: bench.run(BENCH / f"{kind}.toml", threads=2),
            lambda: side_by_side(lambda: bench.run(BENCH / f"{kind}.toml")))

        # The baseline times itself, so its start-up is not held against it.
        told = [{name: float(value) for name, value in (word.split("=") for word in outcome.output.split())} for outcome in baseline]
        slow = median(figures["ttis_per_s"] for figures in told)
        print(f"{kind:7}{'SimPy and NumPy':18}{slow:10,.0f}{told[0]['pairs_per_tti']:11,.0f}{told[0]['d2d_coverage']:10.3f}"
              f"{baseline[0].megabytes:6.0f}{1:7.1f}")
        for name, outcomes in (("one thread", one), ("two threads", two)):
            rate, first = BENCH_TTIS / seconds_of(outcomes), outcomes[0]
            print(f"{'':7}{name:18}{rate:10,.0f}{first.summary['pairs_per_tti']:11,.0f}{first.mean('d2d_coverage'):10.3f}"
                  f"{max(outcome.megabytes for outcome in outcomes):6.0f}{rate / slow:7.1f}")
        print(f"{'':7}Two threads give {seconds_of(one) / seconds_of(two):.2f} times one. "
              f"Two processes, which share nothing but the machine, give {2 * seconds_of(one) / seconds_of(both):.2f}.")


def startup(bench: Bench) -> None:
    short = (ROOT / "scenarios" / "dense.toml", "run.duration_ms=10", "run.warmup_ms=0", "run.replications=1")
    contenders: dict[str, Callable[[], Outcome]] = {
        "--version": lambda: measure([*bench.tool, "--version"]),
        "a run of 10 TTIs, --no-report": lambda: bench.run(*short, options=("--no-report",)),
        "a run of 10 TTIs": lambda: bench.run(*short),
    }
    for name, outcomes in zip(contenders, bench.in_turn(*contenders.values())):
        print(f"{name:32}{seconds_of(outcomes):6.2f} s")


def city(bench: Bench) -> None:
    def run(sites: int, ttis: int) -> Callable[[], Outcome]:
        return lambda: bench.run(BENCH / "city.toml", f"cell.sites={sites}", f"run.duration_ms={ttis}", options=("--no-report",))

    rows = []
    sizes = ((61, 20 * CITY_TTIS), (631, 2 * CITY_TTIS))
    outcomes = bench.in_turn(*[run(sites, CITY_TTIS + extra) for sites, more in sizes for extra in (0, more)])
    for (_, more), short, long in zip(sizes, outcomes[::2], outcomes[1::2]):
        rows.append((short[0].mean("links"), short[0].summary["pairs_per_tti"], seconds_of(short),
                     1000 * (seconds_of(long) - seconds_of(short)) / more, max(outcome.megabytes for outcome in short + long)))
    print(f"{'':6}{'links':>9}{'paths/TTI':>12}{f's for {CITY_TTIS} TTIs':>17}{'ms per further TTI':>20}{'MB':>7}")
    for links, paths, seconds, further_ms, megabytes in rows:
        print(f"{'':6}{links:9,.0f}{paths:12,.0f}{seconds:17.2f}{further_ms:20.3f}{megabytes:7.0f}")
    print("ratio " + "".join(f"{large / small:{width}.1f}" for small, large, width in zip(*rows, (9, 12, 17, 20, 7))))


def accuracy(bench: Bench) -> None:
    metrics = ("cellular_coverage", "d2d_coverage", "d2d_success")
    cases = ("power.scheme=dppc", "power.scheme=edppc", "power.scheme=sddpc", "channel.shadowing_db=8", "channel.path_loss_exponent=3",
             "mobility.speed_mps=15")
    print(f"{'approximate less exact':30}" + "".join(f"{metric:>19}" for metric in metrics))
    for case in cases:
        exact, summed = (bench.run(BENCH / "city.toml", case, "run.duration_ms=500", "run.replications=2", f"channel.interference={mode}",
                                   threads=2, options=("--no-report",)) for mode in ("exact", "approximate"))
        print(f"{case:30}" + "".join(f"{summed.mean(metric) - exact.mean(metric):+19.4f}" for metric in metrics))


def build() -> list[str]:
    project = ROOT / "src" / "D2DEmu.Cli"
    subprocess.run(["dotnet", "build", "-c", "Release", "-v", "quiet", str(project)], check=True, stdout=sys.stderr)
    return ["dotnet", str(project / "bin" / "Release" / "net10.0" / "d2demu.dll")]


def find_python() -> str:
    for python in (sys.executable, "/usr/bin/python3"):
        if os.path.exists(python) and subprocess.run([python, "-c", "import numpy, simpy"], capture_output=True).returncode == 0:
            return python
    sys.exit("The baseline needs NumPy and SimPy. On Debian: apt-get install python3-numpy python3-simpy3")


def main() -> None:
    parts = {part.__name__: part for part in (speed, startup, city, accuracy)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", nargs="?", choices=parts, default="speed")
    parser.add_argument("--rounds", type=int, choices=range(1, 100), metavar="N", default=3, help="default: 3")
    parser.add_argument("--tool", help="the command to measure; by default a Release build of this checkout")
    options = parser.parse_args()
    python = find_python() if options.part == "speed" else ""
    parts[options.part](Bench(shlex.split(options.tool) if options.tool else build(), python, options.rounds))


if __name__ == "__main__":
    main()
