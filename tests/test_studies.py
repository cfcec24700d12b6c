import importlib
import sys

import joblib
import numpy as np
import pytest

import nullkit as nk
from nullkit.papers.iwo_penalty.method import Problem

PROBLEMS = [Problem((27,), iterations=20), Problem((-33, 40), iterations=20)]


def points(**options):
    runs = nk.study(Problem.search, PROBLEMS, 5, batch=2, cache=False, **options)
    return np.array([[run.x for run in row] for row in runs])


def test_results_do_not_depend_on_the_workers():
    assert np.array_equal(points(workers=1), points(workers=2))


def test_the_same_call_runs_on_a_dask_cluster():
    from dask.distributed import Client, LocalCluster

    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as client:
        with joblib.parallel_config(backend="dask"):
            remote = points()
        assert sum(client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 0
    assert np.array_equal(remote, points(workers=1))


def test_an_interrupted_study_resumes(tmp_path):
    log, stop, cache = str(tmp_path / "log"), tmp_path / "stop", tmp_path / "cache"

    def run(case, seed):
        if seed == 2 and stop.exists():
            raise KeyboardInterrupt
        with open(log, "a") as file:
            file.write(f"{seed}")
        return case * seed

    stop.touch()
    with pytest.raises(KeyboardInterrupt):
        nk.study(run, [10], 4, workers=1, cache=cache)
    stop.unlink()
    assert nk.study(run, [10], 4, workers=1, cache=cache) == [[0, 10, 20, 30]]
    assert (tmp_path / "log").read_text() == "0123"
    assert nk.study(run, [7], [3], workers=1, cache=cache) == [[21]]
    for path in cache.rglob("*.z"):
        path.write_bytes(b"damaged")
    assert nk.study(run, [10], 2, workers=1, cache=cache) == [[0, 10]]


def test_runs_of_other_code_are_not_reused(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "job.py").write_text("import aid\ndef run(case, seed):\n    return aid.f(case)\n")
    for factor in (2, 3):
        (tmp_path / "aid.py").write_text(f"def f(x):\n    return {factor} * x\n")
        importlib.invalidate_caches()
        for name in ("job", "aid"):
            sys.modules.pop(name, None)
        job = importlib.import_module("job")
        assert nk.study(job.run, [5], 1, cache=tmp_path / "cache") == [[5 * factor]]


def test_a_notebook_function_follows_its_globals_and_helpers(tmp_path):
    scope = {"__name__": "__main__"}
    exec("gain = 2\ndef aid(x): return gain * x\ndef run(case, seed): return aid(case)", scope)
    for change, expected in [("", 10), ("gain = 3", 15), ("def aid(x): return -x", -5)]:
        exec(change, scope)
        assert nk.study(scope["run"], [5], 1, cache=tmp_path) == [[expected]]


@pytest.mark.parametrize("shown", [True, None])
def test_progress_bar_only_when_wanted(shown, capsys):
    nk.study(pow, [2], 3, workers=1, cache=False, progress=shown)
    assert ("3/3" in capsys.readouterr().err) == bool(shown)
