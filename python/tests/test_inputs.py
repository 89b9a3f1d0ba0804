import shutil

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import starling
from starling._flags import Flags


def test_values_become_flags(tmp_path):
    keywords = {
        "robust": np.True_,
        "dp_noise": np.float32(0.1),
        "seed": np.uint64(2**64 - 1),
        "loss": None,
        "start": np.array([-1, 1 / 3]),
        "collude": range(3),
        "delay": ("uniform", 0, 5),
        "ignore": ["id", "day"],
        "crash": [(0, 10, 20), "1:5"],
        "vary": {"split": [None, (1, 9)], "rounds": "1..4"},
        "over": {"heal": range(1, 65)},
    }
    assert Flags(tmp_path).arguments(keywords) == [
        "-robust=true",
        "-dp-noise=0.10000000149011612",
        "-seed=18446744073709551615",
        "-start=-1:0.3333333333333333",
        "-collude=0:1:2",
        "-delay=uniform:0:5",
        "-ignore=id,day",
        "-crash=0:10:20,1:5",
        "-vary=split=none,1:9",
        "-vary=rounds=1..4",
        "-over=heal=1..64",
    ]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"step": object()}, "-step cannot take"),
        ({"start": pd.DataFrame([[1]])}, "-start reads no file"),
        ({"data": pd.DataFrame([[1, 2]], columns=[2019, 2020])}, "pass for a row"),
        ({"crash": [0, 10]}, "may be repeated"),
        ({"weights": [[1, 0], [1]]}, "-weights"),
        ({"graph": nx.Graph([(1, "1")])}, "same name"),
        ({"graph": nx.union(nx.path_graph(3), nx.empty_graph([7]))}, "-largest-component"),
        ({"start": np.random.default_rng(1).normal(size=20_000)}, "scenario file"),
    ],
)
def test_what_cannot_be_passed_is_refused(flags, message):
    with pytest.raises(starling.InputError, match=message):
        starling.run(scenario="delay", **flags)


ROWS = np.random.default_rng(1).normal(size=(40, 3)).astype(np.float32)


@pytest.mark.parametrize(
    "table",
    [
        ROWS,
        pd.DataFrame(ROWS),
        pd.DataFrame(ROWS, columns=["=a", "b; c", "y"], index=np.arange(40) / 7),
    ],
)
def test_tables_arrive_whole_and_exact(table):
    run = starling.run(data=table, test=table, rounds=1)
    exact = ROWS.astype(float)
    squares = np.linalg.lstsq(exact[:, :2], exact[:, 2], rcond=None)[1][0]
    assert run.summary["optimum"] == pytest.approx(4 * squares / 2 / 40, rel=1e-13)
    assert run.summary["test_rmse"] == pytest.approx(run.summary["rmse"], rel=1e-13)


def test_names_come_back_as_they_went_in_and_a_moved_run_repeats():
    names = ["=sum", "007", "a <b>", "NA", "é,x"]
    graph = nx.cycle_graph(names, create_using=nx.DiGraph)
    nx.set_node_attributes(graph, {name: np.zeros(2) for name in names}, "pos")
    nx.set_edge_attributes(graph, np.float64(1 / 3), "ms")
    run = starling.run(problem="synthetic", graph=graph, delay=np.array([0, 1, 3]), rounds=20, export=True)
    assert list(run.read("nodes").node) == names
    assert nx.read_graphml(run.folder / "inputs/graph.graphml").edges["=sum", "007"]["ms"] == 1 / 3
    hears = np.loadtxt(run.folder / "export-weights.csv", delimiter=",")
    np.testing.assert_array_equal(hears, (np.eye(5) + nx.to_numpy_array(graph).T) / 2)
    shutil.move(run.folder, "moved")
    assert starling.run(scenario="moved").trace.equals(starling.load("moved").trace)


@pytest.mark.parametrize("names", [[10, 2, 1], ["c", "a", "b"]])
def test_a_frame_of_weights_is_matched_by_name(names):
    weights = pd.DataFrame([[0.7, 0.1, 0.2], [0.1, 0.6, 0.3], [0.2, 0.3, 0.5]], index=names, columns=names)
    graph = nx.complete_graph(sorted(names))
    run = starling.run(problem="synthetic", graph=graph, weights=weights.iloc[::-1], rounds=1, export=True)
    used = np.loadtxt(run.folder / "export-weights.csv", delimiter=",")
    np.testing.assert_allclose(used, weights.loc[sorted(names), sorted(names)], rtol=1e-15)


def test_a_sweep_takes_graphs():
    study = starling.sweep(problem="synthetic", rounds=5, vary={"graph": [nx.path_graph(4), nx.complete_graph(4)]})
    assert [run.summary["links"] for run in study.runs.values()] == [3, 6]


@pytest.mark.parametrize("graph", ["star", nx.DiGraph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)])])
def test_an_exported_problem_can_be_rebuilt(graph):
    method = {"model": "least-squares", "l2": 0.1, "oracle": "gradient", "step": 0.05, "rounds": 30, "graph": graph}
    method["algorithm"] = "dgd" if graph == "star" else "tracking"
    run = starling.run(problem="synthetic", dim=3, agents=4, export=True, **method)
    data, weights = run.folder / "export-data.csv", run.folder / "export-weights.csv"
    again = starling.run(data=data, partition="column:agent", weights=weights, **method)
    assert again.summary["optimum"] == pytest.approx(run.summary["optimum"], rel=1e-13)
    np.testing.assert_allclose(again.x, run.x, rtol=1e-13)

    rows = np.loadtxt(data, delimiter=",", skiprows=1)
    a, y = rows[:, 1:-1], rows[:, -1]
    x = np.linalg.solve(a.T @ a / 20 + 0.4 * np.eye(3), a.T @ y / 20)
    assert run.summary["optimum"] == pytest.approx(np.sum((a @ x - y) ** 2) / 40 + 0.2 * x @ x, rel=1e-12)
    if graph != "star":
        sends = np.eye(4) + nx.to_numpy_array(graph).T
        np.testing.assert_allclose(np.loadtxt(run.folder / "export-shares.csv", delimiter=","), sends / sends.sum(0))


def test_export_says_what_it_leaves_out():
    run = starling.run(problem="nesterov", switching="halves", rounds=2, export=True)
    assert sum("-export writes no" in warning for warning in run.warnings) == 2
    assert not list(run.folder.glob("export-*"))
