import os
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]


@pytest.fixture(scope="session", autouse=True)
def program(tmp_path_factory: pytest.TempPathFactory) -> str:
    """The program, built once, unless STARLING_PROGRAM names one."""
    if "STARLING_PROGRAM" not in os.environ:
        path = tmp_path_factory.mktemp("program") / "starling"
        subprocess.run(["go", "build", "-ldflags=-w", "-o", path, "."], cwd=TOP, check=True)
        os.environ["STARLING_PROGRAM"] = str(path)
    return os.environ["STARLING_PROGRAM"]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Keeps runs/ out of the repository."""
    monkeypatch.chdir(tmp_path)
