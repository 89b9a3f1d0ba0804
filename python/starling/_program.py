"""Finds the program, starts it and waits for it."""

import contextvars
import importlib.metadata
import os
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

from ._progress import Log


class InputError(ValueError):
    """The program refused its input."""

    __module__ = "starling"  # as a traceback shows it


class RunError(RuntimeError):
    """A run failed. Its folder keeps what was computed."""

    __module__ = "starling"
    folder: Path | None = None


def find() -> str:
    """The program that STARLING_PROGRAM names, or else the one installed with the package, or else on the PATH."""
    if named := os.environ.get("STARLING_PROGRAM"):
        if found := shutil.which(named):
            return found
        raise FileNotFoundError(f"STARLING_PROGRAM is {named}, which is not a program; correct it or unset it")
    installed = []
    with suppress(importlib.metadata.PackageNotFoundError):
        installed = [str(f.locate()) for f in importlib.metadata.files("starling") or [] if f.stem == "starling"]
    for candidate in [*installed, "starling"]:
        if found := shutil.which(candidate):
            return found
    raise FileNotFoundError("the starling program is missing; install the package with pip, or set STARLING_PROGRAM")


def execute(arguments: Sequence[str], serve: Callable[[IO[bytes], IO[bytes]], None] | None = None) -> None:
    """Runs the program to its end, and raises what it complains of. serve gets its output and input, in a thread."""
    pipe = subprocess.PIPE if serve else subprocess.DEVNULL
    for_methods = {"STARLING_PYTHON": sys.executable, "STARLING_PACKAGE": str(Path(__file__).parents[1])}
    variables = {"STARLING_PROGRESS": "lines", "STARLING_ATTACH": "1" if serve else ""}
    # In a group of its own it gets Ctrl-C only from us. A second one would end it before its checkpoint.
    process = subprocess.Popen(
        [find(), *arguments],
        stdin=pipe,
        stdout=pipe,
        stderr=subprocess.PIPE,
        env=for_methods | os.environ | variables,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
    log = Log()
    reader = threading.Thread(target=log.follow, args=[process.stderr], daemon=True)
    try:
        reader.start()
        if serve:  # not here, where Ctrl-C would break off a cost that the checkpoint needs
            in_context = contextvars.copy_context().run
            threading.Thread(target=in_context, args=[serve, process.stdout, process.stdin], daemon=True).start()
        process.wait()
    finally:
        stop(process)
        reader.join()
    status, diverged = process.returncode, process.returncode == 1 and not log.complaint
    if status == 2 and log.complaint:
        raise InputError(log.complaint)
    if status != 0 and not diverged:
        raise RunError(log.complaint or f"the program ended suddenly, with status {status}")


def stop(process: "subprocess.Popen[bytes]") -> None:
    """Lets the program write its checkpoint, unless Ctrl-C comes again."""
    try:
        if sys.platform == "win32":
            process.send_signal(signal.CTRL_BREAK_EVENT)
        else:
            process.terminate()
        process.wait()
    finally:
        process.kill()
        process.wait()
