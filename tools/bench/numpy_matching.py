"""Drops of scenarios/freeway.toml under a matching, in NumPy and SciPy: numpy_matching.py SCHEME DROPS BATCH.

All pairings of a drop are worked out at once, and so are BATCH drops. It prints its own speed, without its start-up.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment  # type: ignore[import-untyped,import-not-found,unused-ignore]
from scipy.special import exp1  # type: ignore[import-untyped,import-not-found,unused-ignore]

Array = NDArray[np.float64]
LINKS = CUES = 20
MOST_MW, NOISE_MW, TARGET, HEADROOM, OUTAGE, LEAST_RATE = 10**2.3, 10**-11.4, 10**0.5, 10**0.01, 0.001, 0.5
LANES_Y = 35 + 4 * np.arange(1, 7)
HALF_LENGTHS = np.sqrt(500**2 - LANES_Y**2)
rng = np.random.default_rng(1)


def place(drops: int) -> tuple[NDArray[np.complex128], ...]:
    """Transmitters, receivers and CUEs, as complex positions. Cars are in random order, so the first ones transmit."""
    counts = rng.poisson(2 * HALF_LENGTHS.sum() / (2.5 * 16.67), drops).clip(2 * LINKS + CUES)
    lanes = rng.choice(len(LANES_Y), (drops, counts.max()), p=HALF_LENGTHS / HALF_LENGTHS.sum())
    cars = rng.uniform(-1, 1, lanes.shape) * HALF_LENGTHS[lanes] + 1j * LANES_Y[lanes]
    tx, others, rows = cars[:, :LINKS], cars[:, LINKS:], np.arange(drops)
    blocked = np.where(np.arange(LINKS, counts.max()) < counts[:, None], 0, np.inf)
    distances, rx = np.abs(tx[:, :, None] - others[:, None, :]), np.empty_like(tx)
    for link in range(LINKS):
        nearest = (distances[:, link] + blocked).argmin(axis=1)
        rx[:, link], blocked[rows, nearest] = others[rows, nearest], np.inf
    cues = (rng.random(blocked.shape) + blocked).argpartition(CUES - 1, axis=1)[:, :CUES]
    return tx, rx, np.take_along_axis(others, cues, axis=1)


def between_cars(way: NDArray[np.complex128]) -> Array:
    squared = np.maximum(way.real**2 + way.imag**2, 1)
    return np.asarray(np.exp(np.log(10) / 10 * rng.normal(-21.79, 3, way.shape)) / squared**2)


def to_enb(at: NDArray[np.complex128]) -> Array:
    return np.asarray(10 ** (rng.normal(-122.1, 8, at.shape) / 10) * (np.hypot(np.abs(at), 23.5) / 1000) ** -3.76)


def matching(g_c: Array, g_d: Array, h_b: Array, h_c: Array) -> tuple[Array, Array, Array]:
    """Each pairing's worth, the CUE's power and the link's."""
    beta, most = TARGET * HEADROOM, np.full_like(h_c, MOST_MW)
    link_ends = beta * (NOISE_MW + MOST_MW * h_c) / g_d, np.minimum(MOST_MW, (MOST_MW * g_c / beta - NOISE_MW) / h_b)
    cue_ends = beta * (NOISE_MW + MOST_MW * h_b) / g_c, np.minimum(MOST_MW, (MOST_MW * g_d / beta - NOISE_MW) / h_c)
    cue_mw, link_mw = np.stack([most, most, *cue_ends]), np.stack([*link_ends, most, most])
    allowed = np.stack([link_ends[0] <= link_ends[1]] * 2 + [cue_ends[0] <= cue_ends[1]] * 2)
    products = allowed * (1 + cue_mw * g_c / (NOISE_MW + link_mw * h_b)) * (1 + link_mw * g_d / (NOISE_MW + cue_mw * h_c))
    best = products.argmax(axis=0)
    return np.log2(np.maximum(1, products.max(axis=0) / (1 + MOST_MW * g_c / NOISE_MW))), best.choose(cue_mw), best.choose(link_mw)


def scaled_e1(x: Array) -> Array:
    z = np.minimum(1 / x, 500)
    return np.where(z < 500, np.exp(z) * exp1(z), x * (1 - x))


def reliable_matching(g_c: Array, g_d: Array, h_b: Array, h_c: Array) -> tuple[Array, Array, Array]:
    """The same on mean gains. Two of Newton's steps find the link's power."""
    heard, goal = MOST_MW * h_c, -np.log1p(-OUTAGE)
    u = goal / (NOISE_MW + heard)
    for _ in range(2):
        u += (goal - NOISE_MW * u - np.log1p(heard * u)) / (NOISE_MW + heard / (1 + heard * u))
    link_mw = np.minimum(MOST_MW, TARGET / (u * g_d))
    cue_mw = np.minimum(MOST_MW, g_d * MOST_MW / TARGET * (np.exp(-TARGET * NOISE_MW / (MOST_MW * g_d)) / (1 - OUTAGE) - 1) / h_c)
    a, b = np.maximum(cue_mw, 1e-30) * g_c / NOISE_MW, link_mw * h_b / NOISE_MW
    rate = a * (scaled_e1(a) - scaled_e1(b)) / ((a - b) * np.log(2))
    return np.where(rate >= LEAST_RATE, 1000 + rate - scaled_e1(MOST_MW * g_c / NOISE_MW) / np.log(2), 0), cue_mw, link_mw


def take(scheme: str, drops: int) -> Array:
    """Sums over the drops: covered CUEs, covered links, and the rates of both."""
    tx, rx, cues = place(drops)
    crossing = between_cars(rx[:, :, None] - cues[:, None])
    means = to_enb(cues)[:, None, :], between_cars(tx - rx)[:, :, None], to_enb(tx)[:, :, None], crossing
    g_c, g_d, h_b, h_c = (mean * rng.exponential(size=mean.shape) for mean in means)
    worths, cue_mw, link_mw = matching(g_c, g_d, h_b, h_c) if scheme == "matching" else reliable_matching(*means)
    columns = np.array([linear_sum_assignment(worth, maximize=True)[1] for worth in worths])
    rows = np.arange(drops)[:, None]
    chosen = rows, np.arange(LINKS), columns
    cue_mw, link_mw = np.where(worths[chosen] > 0, cue_mw[chosen], MOST_MW), np.where(worths[chosen] > 0, link_mw[chosen], 0)
    cue_sinr = cue_mw * g_c[rows, 0, columns] / (NOISE_MW + link_mw * h_b[:, :, 0])
    link_sinr = link_mw * g_d[:, :, 0] / (NOISE_MW + cue_mw * h_c[chosen])
    return np.array([(cue_sinr >= TARGET).sum(), (link_sinr >= TARGET).sum(), np.log2(1 + cue_sinr).sum(), np.log2(1 + link_sinr).sum()])


def main() -> None:
    scheme, drops, batch = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
    start = time.process_time()
    means = np.sum([take(scheme, batch) for _ in range(drops // batch)], axis=0) / drops
    print(f"cellular_coverage={means[0] / CUES} d2d_success={means[1] / LINKS} sum_rate={means[3]}", end=" ")
    print(f"us_per_drop={1e6 * (time.process_time() - start) / drops}")


if __name__ == "__main__":
    main()
