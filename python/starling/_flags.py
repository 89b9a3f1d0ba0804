"""Turns keywords into flags, and arrays, frames and graphs into files."""

import functools
import itertools
import numbers
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._program import InputError, find

LONGEST_ARGUMENT = 128 * 1024  # Linux's limit


class Form(NamedTuple):
    """What a flag takes."""

    separator: str
    # What stands before a file's path, as in samples:FILE. It is None if the flag takes no file.
    before_file: str | None


@functools.cache
def forms(program: str) -> dict[str, Form]:
    """Asks the program, so that a new flag needs no change here."""
    text = subprocess.run([program, "sweep", "-help"], capture_output=True, encoding="utf-8", check=True).stdout
    found = {}
    for entry in re.split(r"^  -", text, flags=re.MULTILINE)[1:]:
        name, argument, *words = entry.split()
        file = re.search(r"(\w+:)?FILE", argument)
        found[name] = Form("," if "may be repeated" in " ".join(words) else ":", (file[1] or "") if file else None)
    return found


def make_folder(stem: Path) -> Path:
    """A new folder, with a number after its name if that is taken."""
    folder, attempts = stem, itertools.count(2)
    stem.parent.mkdir(parents=True, exist_ok=True)
    while True:
        try:
            folder.mkdir()
            return folder
        except FileExistsError:
            folder = Path(f"{stem}-{next(attempts)}")


class Flags:
    """Writes the arguments of one command. The files that they name are kept in the run's folder."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.inputs: Path | None = None

    def arguments(self, keywords: Mapping[str, object]) -> list[str]:
        arguments = []
        for keyword, value in keywords.items():
            name = keyword.replace("_", "-")
            if isinstance(value, Mapping) and name in ("vary", "over"):
                write = self.axis if name == "vary" else span
                arguments += [f"-{name}={write(key.replace('_', '-'), each)}" for key, each in value.items()]
            elif name == "vary" and is_list(value):
                arguments += [f"-vary={axis}" for axis in items(value)]
            elif value is not None:
                arguments.append(f"-{name}={self.text(name, value, name)}")
        for argument in arguments:
            if len(os.fsencode(argument)) >= LONGEST_ARGUMENT:
                raise InputError(f"{argument.partition('=')[0]} is too long for a flag; put it in a scenario file")
        return arguments

    def axis(self, name: str, values: object) -> str:
        listed = items(values) if is_list(values) and not is_graph(values) else [values]
        texts = ["none" if each is None else self.text(name, each, f"{name}-{n}") for n, each in enumerate(listed)]
        for value, text in zip(listed, texts, strict=True):
            if "," in text and not isinstance(value, str):
                raise InputError(f"-vary: the commas in {text} would make several values of {name}; run it apart")
        return f"{name}={','.join(texts)}"

    def text(self, name: str, value: Any, stem: str) -> str:
        if not is_list(value):
            return scalar(name, value)
        # Of a flag that it does not know, the program will name the one that was meant.
        form = forms(find()).get(name, Form(":", ""))
        whole = is_graph(value) or isinstance(value, pd.DataFrame)
        parts = [] if whole else items(value)
        if form.before_file is not None and not (parts and isinstance(parts[0], str)):
            return form.before_file + str(self.keep(name, value if whole else parts, stem))
        if whole:
            raise InputError(f"-{name} reads no file, so it cannot take a {type(value).__name__}")
        if form.separator == "," and not any(isinstance(part, str) or is_list(part) for part in parts):
            raise InputError(f"-{name} may be repeated; give a list of texts or tuples, such as ['2', '3'] or [(2, 3)]")
        groups = [items(part) if is_list(part) else [part] for part in parts]
        return form.separator.join(":".join(scalar(name, each) for each in group) for group in groups)

    def keep(self, name: str, value: Any, stem: str) -> Path:
        self.inputs = self.inputs or make_folder(self.folder / "inputs")
        path = self.inputs / f"{stem}.{'graphml' if is_graph(value) else 'csv'}"
        try:
            (write_graph if is_graph(value) else write_table)(value, path)
        except ValueError as error:
            raise InputError(f"-{name}: {error}") from error
        return path


def span(name: str, ends: object) -> str:
    if not is_list(ends):
        return f"{name}={scalar(name, ends)}"
    listed = items(ends)
    if isinstance(ends, range) and ends.step == 1:
        listed = listed[:1] + listed[-1:]
    if len(listed) != 2:
        raise InputError(f"-over: give the two ends of {name}, such as (0, 64)")
    return f"{name}={scalar(name, listed[0])}..{scalar(name, listed[1])}"


def is_graph(value: object) -> bool:
    networkx = sys.modules.get("networkx")  # whoever has a graph has imported it
    return networkx is not None and isinstance(value, networkx.Graph)


def is_list(value: object) -> bool:
    return (
        isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) and getattr(value, "ndim", 1) > 0
    )


def items(value: Any) -> list[Any]:
    if hasattr(value, "toarray"):  # one of SciPy's sparse matrices
        value = value.toarray()
    return list(np.asarray(value) if isinstance(value, np.matrix) else value)


def scalar(name: str, value: object) -> str:
    if isinstance(value, np.generic | np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str | numbers.Integral):
        return str(value)
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, os.PathLike):
        return os.path.expanduser(os.fsdecode(value))
    raise InputError(f"-{name} cannot take a {type(value).__name__}; give a number, a text, a path or a list of them")


def write_table(table: Any, path: Path) -> None:
    if not isinstance(table, pd.DataFrame):
        pd.DataFrame(np.array(table, dtype=float)).to_csv(path, header=False, index=False, na_rep="NaN")
        return
    if table.columns.nlevels > 1:
        raise ValueError("the frame's columns have several levels; give each column one name")
    # The shortest digits of a float32 are those of another float64.
    table = table.astype({name: float for name, kind in table.dtypes.items() if kind.kind == "f"})
    is_matrix = len(table) == len(table.columns) and set(table.index) == set(table.columns)
    is_unnamed = list(table.columns) == list(range(len(table.columns)))
    if is_matrix:
        # The program matches names to nodes, but takes numbers as they come.
        numbered = all(re.fullmatch(r"[-+]?\d+", str(name)) for name in table.columns)
        order = sorted(table.columns, key=int) if numbered else list(table.columns)
        table = table.loc[order, order].rename_axis(index=None)
    elif is_unnamed:
        table = table.reset_index(drop=True)
    elif pd.to_numeric(table.columns.astype(str), errors="coerce").notna().all():
        raise ValueError("the columns' names are numbers, and would pass for a row; rename them, as by add_prefix('x')")
    # The index's empty corner is what marks a row of numbers as a header.
    table.to_csv(path, index=is_matrix or is_unnamed, na_rep="NaN")


def write_graph(graph: Any, path: Path) -> None:
    import networkx

    def plain(attributes: Mapping[object, object]) -> dict[str, float | str]:
        """GraphML has no place for lists and objects."""
        simple = {str(key): value for key, value in attributes.items() if isinstance(value, str | numbers.Real)}
        return {key: str(value) if isinstance(value, str) else float(value) for key, value in simple.items()}

    copy = networkx.MultiDiGraph() if graph.is_directed() else networkx.MultiGraph()
    copy.add_nodes_from((str(node), plain(attributes)) for node, attributes in graph.nodes(data=True))
    if len(copy) < len(graph):
        raise ValueError("two nodes have the same name as text, such as 1 and '1'; rename one")
    copy.add_edges_from((str(a), str(b), n, plain(more)) for n, (a, b, more) in enumerate(graph.edges(data=True)))
    networkx.write_graphml(copy, path)
