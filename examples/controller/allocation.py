"""An allocation at the eNB, to start your own from: d2demu run late-matching.toml --controller "python3 allocation.py"."""

import json
import sys
from typing import Any

Json = dict[str, Any]

FADE_MARGIN = 10


def decide(cell: Json) -> Json:
    """Each link in turn takes the free CUE that it hears least, and sends 10 dB more than it needs on average."""
    free = list(range(len(cell["cues"])))
    resources: list[int | None] = []
    powers_mw = []
    for link in cell["links"]:
        heard_mw = {cue: cell["cues"][cue]["max_power_mw"] * link["from_cues"][cue] for cue in free}
        resource = min(free, key=heard_mw.__getitem__, default=None)
        resources.append(resource)
        if resource is None:
            powers_mw.append(0)
        else:
            free.remove(resource)
            powers_mw.append(FADE_MARGIN * cell["target_sinr"] * (cell["noise_mw"] + heard_mw[resource]) / link["gain"][0])
    return {"tti": cell["tti"], "resources": resources, "powers_mw": powers_mw}


# D2DEmu greets first. The answer asks for gains without their fading, which are still right when a late command arrives.
sys.stdin.readline()
print(json.dumps({"protocol": 1, "at": "enb", "gains": "cues", "fading": False}), flush=True)
for line in sys.stdin:
    print(json.dumps(decide(json.loads(line))), flush=True)
