"""The scheme `matching` as a controller at the eNB: d2demu run late-matching.toml --controller "python3 matching.py"."""

import json
import math
import sys
from typing import Any

Json = dict[str, Any]


def pairing(cell: Json, link: Json, resource: int) -> tuple[float, float, float]:
    """What sharing is worth in bit/s/Hz, the CUE's power and the link's. The worth is 0 if they cannot both reach their targets."""
    cue, band = cell["cues"][resource], resource if len(link["gain"]) > 1 else 0
    g_c, g_d, h_b, h_c = cue["gain"], link["gain"][band], link["to_enb"][band], link["from_cues"][resource]
    p_c, p_max, noise, enb_noise = cue["max_power_mw"], cell["max_power_mw"], cell["noise_mw"], cell["enb_noise_mw"]
    beta_d, beta_c = cell["target_sinr"] * cell["headroom"], cell["cue_target_sinr"] * cell["headroom"]
    if not (p_c and g_c and g_d and h_b and h_c):
        return 0, 0, 0

    # One of the two sends at its most, and the other at an end of its range.
    ends = []
    least, most = beta_d * (noise + p_c * h_c) / g_d, min(p_max, (p_c * g_c / beta_c - enb_noise) / h_b)
    if least <= most:
        ends += [(p_c, least), (p_c, most)]
    least, most = beta_c * (enb_noise + p_max * h_b) / g_c, min(p_c, (p_max * g_d / beta_d - noise) / h_c)
    if least <= most:
        ends += [(least, p_max), (most, p_max)]
    if not ends:
        return 0, 0, 0

    def product(powers: tuple[float, float]) -> float:
        cue_mw, link_mw = powers
        return float((1 + cue_mw * g_c / (enb_noise + link_mw * h_b)) * (1 + link_mw * g_d / (noise + cue_mw * h_c)))

    best = max(ends, key=product)
    return max(0, math.log2(product(best)) - math.log2(1 + p_c * g_c / enb_noise)), *best


def best_matching(worths: list[list[float]], columns: int) -> dict[int, int]:
    """Each column's row, by the Hungarian method. With SciPy at hand, use its linear_sum_assignment."""
    spare = max(0, len(worths) - columns)
    worths = [row + [0] * spare for row in worths]
    prices = [0.0] * (columns + spare)
    row_of: dict[int, int] = {}
    for new_row in range(len(worths)):
        # Dijkstra's search for a free column: from a taken one, the way goes on with its row.
        costs = {column: (price - worths[new_row][column], -1) for column, price in enumerate(prices)}
        settled = {}
        while True:
            last = min(costs, key=costs.__getitem__)
            settled[last] = costs.pop(last)
            if last not in row_of:
                break
            row = worths[row_of[last]]
            so_far = settled[last][0] + row[last] - prices[last]
            for column, (cost, _) in costs.items():
                if so_far + prices[column] - row[column] < cost:
                    costs[column] = (so_far + prices[column] - row[column], last)
        for column, (cost, _) in settled.items():
            prices[column] += settled[last][0] - cost
        while last >= 0:
            before = settled[last][1]
            row_of[last], last = row_of[before] if before >= 0 else new_row, before
    return {column: row for column, row in row_of.items() if worths[row][column] > 0}


def decide(cell: Json) -> Json:
    """Links that get no resource are silent, and CUEs that get no link keep their usual power."""
    links, cues = cell["links"], len(cell["cues"])
    places = [place for place, link in enumerate(links) if link["in_cell"] and not link["cellular"]]
    pairings = [[pairing(cell, links[place], resource) for resource in range(cues)] for place in places]
    answer: Json = {"tti": cell["tti"], "resources": [None] * len(links), "powers_mw": [0] * len(links), "cue_powers_mw": [None] * cues}
    for resource, row in best_matching([[worth for worth, _, _ in row] for row in pairings], cues).items():
        answer["resources"][places[row]] = resource
        _, answer["cue_powers_mw"][resource], answer["powers_mw"][places[row]] = pairings[row][resource]
    return answer


def main() -> None:
    sys.stdin.readline()
    print(json.dumps({"protocol": 1, "at": "enb", "gains": "cues", "fading": True}), flush=True)
    for line in sys.stdin:
        print(json.dumps(decide(json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
