import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import IPython.display
import networkx
import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter

import starling


def test_run_finds_the_mean_and_loads_again():
    run = starling.run(cost="(x[0]-i)^2", dim=1, agents=5, algorithm="tracking", rounds=500, trials=2)
    np.testing.assert_allclose(run.x, [2], atol=1e-6)
    assert set(run.trace.trial) == {0, 1}
    assert run.trace.objective.iloc[-1] == run.summary["trials"][1]["objective"]
    assert starling.load(run.folder).summary == run.summary


def test_bad_input_has_the_programs_message_and_leaves_nothing():
    with pytest.raises(starling.InputError, match="-rounds"):
        starling.run(data=np.eye(3), ronuds=3)
    assert list(Path("runs").iterdir()) == []


def test_a_refusal_leaves_earlier_results_alone():
    first = starling.run(scenario="delay", weights=np.full((3, 3), 1 / 3), agents=3, rounds=5, out="kept")
    before = {path: path.read_bytes() for path in first.folder.rglob("*") if path.is_file()}
    with pytest.raises(starling.InputError, match="never overwritten"):
        starling.run(scenario="delay", weights=np.full((2, 2), 1 / 2), agents=2, out=Path("kept"))
    assert before == {path: path.read_bytes() for path in first.folder.rglob("*") if path.is_file()}
    with pytest.raises(starling.InputError, match="give a run's folder"):
        starling.load("nowhere")


def test_divergence_is_a_result_and_failure_an_error():
    run = starling.run(problem="synthetic", model="least-squares", algorithm="dgd", step=100)
    assert run.summary["status"] == "diverged" and run.warnings
    assert run.x.shape == (2,) and np.isnan(run.x).all()
    with pytest.raises(starling.RunError, match="carry on") as caught:
        starling.run(exec=f"{sys.executable} -c 'for _ in range(300): print(float(input())**2)'", dim=1, step=0.1)
    assert starling.load(caught.value.folder).summary["status"] == "failed"


def test_sweep_joins_each_cells_trace():
    vary = {"delay": range(0, 5, 4), "algorithm": ["dgd", "admm"], "compute_per": "step", "time": np.array([20.0])}
    study = starling.sweep(scenario="delay", vary=vary, trials=2)
    assert len(study.table) == 8
    assert list(study.trace.columns[:4]) == ["delay", "algorithm", "compute_per", "time_setting"]
    alone = starling.run(scenario="delay", delay=4, algorithm="admm", time=20, trials=2)
    joined = study.trace.query("delay == 4 and algorithm == 'admm'")
    assert list(joined.gap) == list(alone.trace.gap)
    assert isinstance(starling.load(study.folder), starling.Sweep)


def test_limit_brackets_the_stable_step():
    # One agent's gradient descent on x² is stable for a step below 1.
    descent = {"agents": 1, "start": 1, "algorithm": "dgd", "oracle": "coordinate", "rounds": 500}
    found = starling.limit(cost="x[0]^2", over={"step": (0.1, 3)}, **descent)
    assert 0.9 < found.table.last_good[0] < found.table.first_bad[0] < 1.1
    assert isinstance(starling.resume(found.folder), starling.Limits)


def test_a_notebook_gets_a_bar_and_plots(monkeypatch):
    shown = []
    handle = SimpleNamespace(update=lambda bundle, raw: shown.append(bundle.get("text/html", "")))
    monkeypatch.setattr(IPython, "get_ipython", lambda: SimpleNamespace(kernel=None))
    monkeypatch.setattr(IPython.display, "display", lambda *_, **__: handle)
    run = starling.run(scenario="delay", rounds=50, out="<b>")
    assert any("<progress" in each for each in shown) and shown[-1] == ""
    page = DisplayFormatter().format(run)[0]["text/html"]
    assert page.count("data:image/png;base64,iVBOR") == len(list(run.folder.glob("plot-*.png"))) > 0
    assert "<b>" not in page


def programs_in(folder: Path) -> list[str]:
    listing = subprocess.run(["ps", "-Aww", "-o", "args"], capture_output=True, text=True, check=True).stdout
    return [line for line in listing.splitlines() if f"-out={folder}" in line]


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_script_leaves_a_run_that_resumes_and_no_process(ending):
    flags = "scenario='delay', graph=networkx.path_graph(5), rounds=16000"
    script = f"import networkx, starling; starling.run({flags}, pace='30s', checkpoint='10ms', out='cut')"
    folder = Path("cut").absolute()
    with subprocess.Popen(
        [sys.executable, "-c", script],
        env=os.environ | {"PYTHONPATH": str(Path(starling.__file__).parents[1])},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a shell's background job ignores it
    ) as python:
        while python.poll() is None and not list(folder.glob("checkpoint/*.ckpt")):
            time.sleep(0.02)
        assert programs_in(folder)
        os.killpg(python.pid, ending)  # as a terminal or a notebook does
        said = python.communicate()[1]
    if ending == signal.SIGINT:
        assert f"KeyboardInterrupt: carry on with starling.resume('{folder}')" in said
        assert starling.load(folder).summary["status"] == "interrupted"
    deadline = time.monotonic() + (0 if ending == signal.SIGINT else 20)
    while programs_in(folder):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    whole = starling.run(scenario="delay", graph=networkx.path_graph(5), rounds=16000)
    assert starling.resume(folder).trace.equals(whole.trace)
