"""Reads the folders that the program leaves."""

import base64
import html
import json
import os
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._program import InputError

# The program puts a ' before text that a spreadsheet would run as a formula.
GUARD = r"^'(?=[ \t\r\n]*[-=+@])"
# These hold users' names, of which 007 is not 7.
NAMES = {"node": str, "feature": str, "class": str, "value": str}


def read_summary(folder: Path) -> dict[str, Any]:
    try:
        summary: dict[str, Any] = json.loads((folder / "summary.json").read_bytes())
    except (OSError, ValueError) as error:
        fix = "carry it on with starling.resume" if (folder / "scenario.yaml").exists() else "give a run's folder"
        raise InputError(f"cannot read the summary in {folder}: {error}; {fix}") from None
    if not isinstance(summary, dict) or summary.get("format") != 1:
        raise InputError(f"the summary in {folder} is not of format 1; give a run's folder, or update starling")
    return summary


class Result:
    """A folder of results. Its tables are read when they are first used."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.summary = read_summary(folder)

    @property
    def warnings(self) -> list[str]:
        return list(self.summary["warnings"])

    def read(self, name: str) -> pd.DataFrame:
        """Any CSV file of the folder, as in read("model")."""
        path = self.folder / f"{name.removesuffix('.csv')}.csv"
        table = pd.read_csv(
            path, dtype=NAMES, float_precision="round_trip", keep_default_na=False, na_values=[""], low_memory=False
        )
        return table.replace(GUARD, "", regex=True)

    def _read_varied(self, name: str) -> pd.DataFrame:
        """A table that begins with the varied keys, which are spelt as keywords."""
        return self.read(name).rename(columns=lambda column: column.replace("-", "_"))

    def __repr__(self) -> str:
        figures = [f"{key}={self.summary[key]!r}" for key in ("status", "objective", "gap") if key in self.summary]
        return f"{type(self).__name__}({str(self.folder)!r}, {', '.join(figures)})"

    def _repr_html_(self) -> str:
        parts = [f"<p>{html.escape(line)}</p>" for line in [repr(self), *self.warnings]]
        for plot in sorted(self.folder.glob("plot-*.png")):
            image = base64.b64encode(plot.read_bytes()).decode()
            parts.append(f'<img width="480" alt="{html.escape(plot.stem)}" src="data:image/png;base64,{image}">')
        return "\n".join(parts)


class Run(Result):
    @property
    def x(self) -> npt.NDArray[np.float64]:
        """The answer, with NaN where it is unknown."""
        return np.array(self.summary["x"] or [None] * self.summary["dim"], dtype=float)

    @cached_property
    def trace(self) -> pd.DataFrame:
        """A row for each trial and sample."""
        return self.read("trace")


class Sweep(Result):
    @cached_property
    def runs(self) -> dict[int, Run]:
        """The cells that have a result, by number."""
        return {c["cell"]: Run(self.folder / c["folder"]) for c in self.summary["cells"] if c["summary"]}

    @property
    def warnings(self) -> list[str]:
        return list(dict.fromkeys(warning for run in self.runs.values() for warning in run.warnings))

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each cell and trial."""
        return self._read_varied("sweep")

    @cached_property
    def trace(self) -> pd.DataFrame:
        """The traces of all the cells, each row with its cell's varied keys."""
        varied = self.table.columns[: len(self.summary["vary"])]
        cells = self.table[[*varied, "cell"]].drop_duplicates("cell")
        if not self.runs:
            return cells
        traces = pd.concat(run.trace.assign(cell=cell) for cell, run in self.runs.items())
        return cells.merge(traces, on="cell", suffixes=("_setting", ""))


class Limits(Result):
    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each combination, with its last_good and first_bad."""
        return self._read_varied("limits")


def load(folder: str | os.PathLike[str]) -> Run | Sweep | Limits:
    """The results in a folder, whether Python or the command line left them."""
    path = Path(folder).expanduser().absolute()
    summary = read_summary(path)
    return Limits(path) if "limits" in summary else Sweep(path) if "cells" in summary else Run(path)
