"""Times what Python adds to the engine's work, for 20 links.

Usage: python_calls.py drops|snapshots GUARD_M    Prints the processor seconds for 10,000, of Python and the engine.
       python_calls.py cues|all CALLS             Prints the median microseconds from one call of an idle EnbPolicy to the next.
"""

import os
import sys
import time
import warnings

import numpy as np

import d2demu


def drops(kind: str, guard_m: int) -> float:
    make = d2demu.drops if kind == "drops" else d2demu.snapshots
    start = sum(os.times()[:4])
    make("dense", {"links.count": 20, "run.drops": 10_000, "cell.guard_m": guard_m}, threads=1)
    return sum(os.times()[:4]) - start


def calls(gains: str, count: int) -> float:
    """The time between two calls also has the engine's whole TTI. The first half of the run is left to the compiler."""
    times: list[float] = []
    settings = {"links.count": 20, "cell.guard_m": 0, "signaling.report_period_ms": 1, "run.replications": 1, "run.duration_ms": 2 * count}
    d2demu.run("dense", settings, policy=d2demu.EnbPolicy(lambda _: times.append(time.perf_counter()), gains))
    return 1e6 * float(np.median(np.diff(times[-count:])))


if __name__ == "__main__":
    warnings.simplefilter("ignore", d2demu.ScenarioWarning)
    print((drops if sys.argv[1] in ("drops", "snapshots") else calls)(sys.argv[1], int(sys.argv[2])))
