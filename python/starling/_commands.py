"""The program's commands, as functions."""

import os
import shutil
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from ._flags import Flags, make_folder
from ._program import InputError, RunError, execute
from ._protocol import Guest
from ._results import Limits, Run, Sweep, load


def run(**flags: object) -> Run:
    """One run, as in run(scenario="privacy", delay=4). A run that diverges is a result too."""
    return Run(begin([], flags))


def sweep(**flags: object) -> Sweep:
    """Every combination, as in sweep(scenario="delay", vary={"delay": [0, 4]})."""
    return Sweep(begin(["sweep"], flags))


def limit(**flags: object) -> Limits:
    """The last value at which a run still works, as in limit(scenario="delay", over={"delay": (0, 64)})."""
    return Limits(begin(["limit"], flags))


def resume(folder: str | os.PathLike[str], **flags: object) -> Run | Sweep | Limits:
    """Carries on an interrupted run, sweep or search. Give it any costs= and algorithm= Methods again."""
    path = Path(folder).expanduser().absolute()
    carry_out(["resume", str(path)], flags, path)
    return load(path)


def begin(command: list[str], flags: Mapping[str, object]) -> Path:
    """Chooses the folder, which the program otherwise would, since arrays and graphs must be in it first."""
    if out := flags.get("out"):
        folder = Path(str(out)).expanduser().absolute()
    else:
        folder = make_folder(Path("runs", "-".join([time.strftime("%Y%m%d-%H%M%S"), *command])).absolute())
    try:
        carry_out(command, {**flags, "out": folder}, folder)
    finally:
        if not out:
            with suppress(OSError):
                folder.rmdir()  # only if no run began there
    return folder


def carry_out(command: list[str], flags: Mapping[str, object], folder: Path) -> None:
    writer, guest = Flags(folder), Guest()
    flags = guest.take(flags)
    if command[:1] == ["resume"] and guest.laws:
        flags.pop("algorithm", None)  # the folder says which runs where
    try:
        execute(command + writer.arguments(flags), guest.server())
    except InputError:
        if writer.inputs:
            shutil.rmtree(writer.inputs)
        raise
    except RunError as error:
        error.folder = folder
        raise
    except KeyboardInterrupt:
        if not (folder / "scenario.yaml").exists():
            raise
        raise KeyboardInterrupt(f"carry on with starling.resume({str(folder)!r})") from None
