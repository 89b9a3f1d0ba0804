"""Follows the program's standard error: its progress, its warnings and its last complaint."""

import html
import sys
from typing import IO, Any

PROGRESS, COMPLAINT = "progress: ", "starling: "


class Log:
    """Shows a progress bar in a notebook or a terminal, and none elsewhere."""

    def __init__(self) -> None:
        self.cell: Any = None
        self.width = 0
        self.complaint = ""
        ipython = sys.modules.get("IPython")
        if ipython and hasattr(ipython.get_ipython(), "kernel"):
            from IPython.display import display

            self.cell = display({"text/plain": ""}, raw=True, display_id=True)

    def show(self, share: float, label: str) -> None:
        text = f"{share:4.0%} |{'#' * int(30 * share):30}| {label}"
        if self.cell:
            bar = f'<progress value="{share}"></progress> {share:.0%} {html.escape(label)}'
            self.cell.update({"text/plain": text, "text/html": bar}, raw=True)
        elif sys.stderr.isatty():
            print(f"\r{text:{self.width}}", end="", file=sys.stderr, flush=True)
            self.width = len(text)

    def clear(self) -> None:
        if self.cell:
            self.cell.update({"text/plain": ""}, raw=True)
        elif self.width:
            print(f"\r{'':{self.width}}\r", end="", file=sys.stderr, flush=True)
            self.width = 0

    def follow(self, stream: IO[bytes]) -> None:
        with stream:
            for raw in stream:
                line = raw.decode(errors="replace")
                if line.startswith(PROGRESS):
                    share, _, label = line.removeprefix(PROGRESS).partition(" ")
                    self.show(float(share), label.strip())
                elif line.startswith(COMPLAINT):
                    self.complaint = (raw + stream.read()).decode(errors="replace").removeprefix(COMPLAINT).strip()
                else:
                    self.clear()
                    sys.stderr.write(line)
        self.clear()
