"""What a policy at the eNB is shown, and what it answers. The other end is CellPolicy.cs."""

import struct
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._spaces import Floats

HEAD = struct.Struct("<15d")
LENGTH = struct.Struct("<d")
LISTS = ("resources", "powers_mw", "cue_powers_mw", "cellular")
# The numbers that the engine sends of each link and of each CUE, apart from the links' gains.
LINK_WIDTH, CUE_WIDTH = 9, 4


@dataclass(eq=False, slots=True)
class Cell:
    """What the eNB has heard of K links and M CUEs. Gains are plain ratios on each of B bands, and None if they were not asked for.

    K changes as links come and go, and may be 0. What is not yet known is NaN. Arrays of real numbers are float32, as in `snapshots`.
    """

    gain: Floats | None
    """(K, B): each link's own."""
    to_enb: Floats | None
    """(K, B): from each link's transmitter."""
    from_cues: Floats | None
    """(K, M): to each link's receiver, from each CUE on that CUE's resource."""
    from_links: Floats | None
    """(K, B, K), with the receiver first: 0 from the link itself, and from one that it has not yet measured."""
    cue_gain: Floats | None
    """(M): to the eNB."""
    cue_max_power_mw: Floats
    """(M): each CUE's usual power, which is also its most. It is 0 while the CUE is absent."""
    tx: Floats
    """(K, 2): reported positions in metres."""
    rx: Floats
    cue_at: Floats
    in_cell: NDArray[np.bool_]
    """(K): False in the guard ring, and before the first position."""
    cellular: NDArray[np.bool_]
    resource: NDArray[np.int32]
    """(K): that on which the link measured."""
    age_ms: Floats
    """(K): of the link's gains."""
    id: NDArray[np.int32]
    """(K): the links of a replication, counted in the order in which they formed."""
    site: int
    replication: int
    time_ms: float
    noise_mw: float
    enb_noise_mw: float
    max_power_mw: float
    target_sinr: float
    cue_target_sinr: float
    headroom: float
    """`power.tolerance_db` as a ratio: how far above a target the built-in schemes aim."""
    enb_at: tuple[float, float]


def read_cell(body: bytearray, gains: str) -> tuple[bool, Cell]:
    """Also gives whether the cell is the first of its replication or drop."""
    is_first, *head, x, y = HEAD.unpack_from(body)
    links, cues, bands, site, replication = map(int, head[:5])
    values = np.frombuffer(body, np.float32, offset=HEAD.size)
    cues_start = links * LINK_WIDTH
    gains_start = cues_start + cues * CUE_WIDTH
    of_links, of_cues = values[:cues_start].reshape(links, LINK_WIDTH), values[cues_start:gains_start].reshape(cues, CUE_WIDTH)
    whole = of_links.view(np.int32)
    gain = to_enb = from_cues = from_links = cue_gain = None
    if gains != "none":
        end = gains_start + links * (2 * bands + cues)
        heard = values[gains_start:end].reshape(links, 2 * bands + cues)
        gain, to_enb, from_cues, cue_gain = heard[:, :bands], heard[:, bands : 2 * bands], heard[:, 2 * bands :], of_cues[:, 3]
        from_links = values[end:].reshape(links, bands, links) if gains == "all" else None
    time_ms, noise_mw, enb_noise_mw, max_power_mw, target_sinr, cue_target_sinr, headroom = head[5:]
    return bool(is_first), Cell(
        gain=gain,
        to_enb=to_enb,
        from_cues=from_cues,
        from_links=from_links,
        cue_gain=cue_gain,
        cue_max_power_mw=of_cues[:, 2],
        tx=of_links[:, 4:6],
        rx=of_links[:, 6:8],
        cue_at=of_cues[:, :2],
        in_cell=whole[:, 2].astype(bool),
        cellular=whole[:, 3].astype(bool),
        resource=whole[:, 1],
        age_ms=of_links[:, 8],
        id=whole[:, 0],
        site=site,
        replication=replication,
        time_ms=time_ms,
        noise_mw=noise_mw,
        enb_noise_mw=enb_noise_mw,
        max_power_mw=max_power_mw,
        target_sinr=target_sinr,
        cue_target_sinr=cue_target_sinr,
        headroom=headroom,
        enb_at=(x, y),
    )


def encode_decision(decision: Any, links: int, cues: int) -> bytes:
    """The engine checks the powers, and whether the resources exist."""
    if not isinstance(decision, Mapping):
        raise TypeError(f"An EnbPolicy returns a dict with any of {', '.join(LISTS)}, not {decision!r}.")
    for name in decision:
        if name not in LISTS:
            raise ValueError(f"An EnbPolicy returns a dict with any of {', '.join(LISTS)}, not with {name!r}.")
    return b"".join([_encode_list(name, decision.get(name), cues if name == "cue_powers_mw" else links) for name in LISTS])


def _encode_list(name: str, given: Any, length: int) -> bytes:
    if given is None:
        return LENGTH.pack(-1)
    values = np.asarray(given, float)
    if values.shape not in ((), (length,)):
        owner = "CUE" if name == "cue_powers_mw" else "link"
        raise ValueError(f"{name} has a number for each {owner}, so its shape is {(length,)}, not {values.shape}.")
    if name == "resources":
        if (np.abs(values - values.round()) > 0).any():
            raise ValueError(f"resources holds whole numbers, and -1 or NaN for no choice, not {values}.")
        values = np.where(values == -1, np.nan, values)
    elif name == "cellular" and not (np.isin(values, (0, 1)) | np.isnan(values)).all():
        raise ValueError(f"cellular holds True or False, and NaN for no choice, not {values}.")
    return LENGTH.pack(length) + (values if values.ndim else np.full(length, values)).tobytes()
