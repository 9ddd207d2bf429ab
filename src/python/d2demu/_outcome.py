"""What a reward function is given."""

from dataclasses import dataclass, field

import numpy as np

from ._spaces import Floats


def _empty() -> Floats:
    return np.zeros(0, np.float32)


@dataclass(frozen=True)
class Outcome:
    """What truly happened in one step. Each array has a number for every row: its mean over the step's TTIs, silent ones included."""

    rate_bps_hz: Floats
    """log2(1 + SINR)."""
    success: Floats
    """The share of the TTIs in which the link was covered."""
    transmit_fraction: Floats
    power_mw: Floats
    goodput_bps: Floats
    """Zero in a scenario without packets."""
    cue_outages: Floats
    """The link's share of the CUEs below their target. The sum is their number."""
    delivered_packets: Floats = field(default_factory=_empty)
    """A count for the whole step, and no mean. `full-buffer` has no packets."""
    lost_packets: Floats = field(default_factory=_empty)
    """Likewise, for any cause."""
    queued_bits: Floats = field(default_factory=_empty)
    """What waits to be put into a block after the step's last TTI."""
    gain: Floats | None = None
    """With `outcome_gains=True`, the linear gains by [receiver, transmitter]: the rows first, and then each CUE with its eNB."""
    cue_rate_bps_hz: Floats = field(default_factory=_empty)
    """A number for each CUE, by cell and then by resource. It is zero in a TTI in which the CUE has no turn."""
    cue_goodput_bps: Floats = field(default_factory=_empty)
    """Likewise. Zero in a scenario without packets."""
