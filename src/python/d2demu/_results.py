"""Reads an output folder into pandas."""

import html
import struct
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd

from ._errors import printable

HEADLINE = ["cellular_coverage", "d2d_coverage", "d2d_success", "transmit_fraction", "sum_rate_bps_hz", "mean_power_mw", "links"]


@dataclass(frozen=True, repr=False, eq=False)
class Results:
    """What a run, a set of drops or a replay measured. An undefined figure is NaN, and a table that does not apply is empty."""

    title: str
    metrics: pd.DataFrame
    """A row for each metric, with `mean` and the 95% interval from `low` to `high`."""
    timeseries: pd.DataFrame
    """A row for each window, indexed by `time_ms`, and a column for each metric."""
    links: pd.DataFrame
    """A row for each link and replication."""
    coverage: pd.DataFrame
    """The SINR distribution, indexed by `threshold_db`."""
    cells: pd.DataFrame
    """With several cells, a row for each `site`."""
    digest: str
    warnings: list[str]
    scenario: str
    """The scenario as TOML, with every default and setting filled in."""
    summary: dict[str, Any]
    """All of summary.json."""
    cues: pd.DataFrame = field(default_factory=pd.DataFrame)
    """A row for each CUE and replication."""
    sinr: pd.DataFrame = field(default_factory=pd.DataFrame)
    """The histogram of the SINRs."""
    latency: pd.DataFrame = field(default_factory=pd.DataFrame)
    """With queued packets, the distribution of their latency, indexed by `latency_ms`."""

    @property
    def warning_details(self) -> list[dict[str, Any]]:
        """The `code`, `keys` and `text` of each warning."""
        return list(self.summary["warning_details"])

    def __repr__(self) -> str:
        return "\n".join([self.title, self._headline().to_string(float_format=_figure), *self._notes()])

    def _repr_html_(self) -> str:
        notes = "".join(f"<p>{html.escape(note)}</p>" for note in self._notes())
        return f"<div><p><b>{html.escape(self.title)}</b></p>{self._headline().to_html(float_format=_figure)}{notes}</div>"

    def _headline(self) -> pd.DataFrame:
        shown = self.metrics.index.isin(HEADLINE) | self.metrics.index.str.contains("goodput")
        return self.metrics[shown].rename_axis(None)

    def _notes(self) -> list[str]:
        caveat = (self.summary["intervals"] or {}).get("note", "low and high bound the 95% interval.")
        return [
            f"{caveat} .metrics has all {len(self.metrics)} metrics. Digest {self.digest}.",
            *([] if self.cells.empty else ["Goodputs and rates are per cell. Links, counts and signaling load are for all cells."]),
            *(f"Warning: {printable(warning)}" for warning in self.warnings),
        ]


def read_results(folder: Path, summary: dict[str, Any], name: str) -> Results:
    counts = [f"{count} {unit}" for unit, count in (summary["intervals"] or {}).items() if unit in ("replications", "drops")]
    return Results(
        title=", ".join([printable(name), *counts]).replace(", 1 replications", ", 1 replication"),
        metrics=estimates(summary["metrics"]),
        timeseries=_table(folder / "timeseries.csv", "time_ms"),
        links=read_links(folder / "links.csv"),
        coverage=_table(folder / "coverage.csv", "threshold_db"),
        cells=_table(folder / "cells.csv", "site"),
        digest=summary["digest"],
        warnings=summary["warnings"],
        scenario=(folder / "scenario.toml").read_text("utf-8"),
        summary=summary,
        cues=_table(folder / "cues.csv"),
        sinr=_table(folder / "sinr.csv"),
        latency=_table(folder / "latency.csv", "latency_ms"),
    )


def estimates(metrics: Mapping[str, Any]) -> pd.DataFrame:
    """Metrics as summary.json writes them."""
    rows = [[metric["mean"], *(metric["ci95"] or [None, None])] for metric in metrics.values()]
    return pd.DataFrame(rows, index=pd.Index(list(metrics), name="metric"), columns=["mean", "low", "high"], dtype=float)


def read_sweep(summary: dict[str, Any]) -> pd.DataFrame:
    """The columns of sweep.csv, at the full precision of summary.json."""
    rows = []
    for point in summary["points"]:
        row = dict(point["values"])
        for part, suffix in (("metrics", ""), ("differences", "_diff")):
            for name, figures in zip(point[part], estimates(point[part]).to_numpy(), strict=True):
                row.update(zip((name + suffix + end for end in ("", "_low", "_high")), figures, strict=True))
        rows.append(row | {key: point[key] for key in ("replications", "drops", "paired") if key in point})
    table = pd.DataFrame(rows).set_index(list(summary["points"][0]["values"]))
    table.attrs.update(digest=summary["digest"], warnings=summary["warnings"], warning_details=summary["warning_details"])
    return table


def read_snapshots(path: Path) -> dict[str, Any]:
    """As np.load would, but straight from the file, which the engine has just written without compression."""
    arrays = {}
    with open(path, "rb") as file, zipfile.ZipFile(file) as archive:
        for entry in archive.infolist():
            # An entry's header ends with the lengths of its name and of its extras, which follow it.
            file.seek(entry.header_offset)
            file.seek(sum(struct.unpack("<26xHH", file.read(30))), 1)
            array = np.lib.format.read_array(file)
            arrays[entry.filename.removesuffix(".npy")] = array if array.ndim else float(array)
    return arrays


def _table(file: Path, index: str | None = None) -> pd.DataFrame:
    return pd.read_csv(file, index_col=index) if file.exists() else pd.DataFrame()


def read_links(file: Path | IO[str]) -> pd.DataFrame:
    # A link may be called 007 or NA. The file shields a name such as =x from spreadsheets with an apostrophe.
    links = pd.read_csv(file, dtype={"link": str}, keep_default_na=False, na_values=[""])
    links["link"] = links["link"].str.replace(r"^'(?= *[=+\-@\t\n])", "", regex=True)
    return links


def _figure(value: float) -> str:
    return f"{value:.4g}"
