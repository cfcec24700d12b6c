"""Many cases by many seeds, in parallel, with finished runs kept on disk."""

import os
import sys
import uuid
import warnings
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from nullkit import _checks

Case = TypeVar("Case")
Key = tuple[int, tuple[int, ...]]  # the number of a case, and seeds that run together

SEEDS = 25
"""How many seeds stand behind every claim about a search."""


def seeds_from(seed: int, runs: int = SEEDS) -> range:
    """The seeds of `runs` runs. Different values of `seed` share none."""
    first = _checks.count("seed", seed, 0, 2**32) * _checks.MAX_RUNS
    return range(first, first + _checks.count("runs", runs, 1, _checks.MAX_RUNS))


def _cache_folder() -> Path:
    import platformdirs

    return Path(os.environ.get("NULLKIT_CACHE") or platformdirs.user_cache_dir("nullkit"))


def _someone_is_watching() -> bool:
    """True at a terminal or in a live notebook, False in a build or a papermill run."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if hasattr(shell, "kernel"):
        return bool(shell.kernel.get_parent().get("content", {}).get("allow_stdin"))  # type: ignore[union-attr]
    return sys.stderr.isatty()


def _run(function: Callable[..., Any], case: Any, key: Key, batched: bool) -> Any:
    from threadpoolctl import threadpool_limits

    with threadpool_limits(1):  # sums then round alike, however many workers there are
        return key, function(case, list(key[1])) if batched else [function(case, *key[1])]


def _store(path: Path, result: Any) -> None:
    """Write whole or not at all. A cache that cannot be written costs time, not the study."""
    import joblib

    partial = path.with_suffix(f".{uuid.uuid4().hex}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        joblib.dump(result, partial, compress=1)
        partial.replace(path)
    except OSError as error:
        warnings.warn(f"runs are not being kept: {error.strerror}", stacklevel=3)


def study(
    function: Callable[[Case, Any], Any],
    cases: Iterable[Case],
    seeds: int | Iterable[int] = SEEDS,
    *,
    workers: int = -1,
    batch: int | None = None,
    cache: bool | str | os.PathLike[str] = True,
    progress: bool | None = None,
) -> list[list[Any]]:
    """Return `function(case, seed)` for every case (outer list) and seed (inner list).

    `seeds` is a count or the seeds themselves. The runs go through joblib on `workers` processes
    (-1: every core), or on a cluster inside `joblib.parallel_config(backend="dask")`. Each finished
    run is stored under a digest of its case, its seed and the code that `function` reaches, so an
    interrupted study resumes. `cache` is a folder, False, or True for `$NULLKIT_CACHE` or else the
    user's cache folder. By default there is a progress bar when someone is there to see it.

    With `batch`, `function` takes a list of up to that many seeds and returns a list of results.
    """
    import joblib
    from tqdm import tqdm

    from nullkit._fingerprint import fingerprint

    cases = list(cases)
    chosen = seeds if isinstance(seeds, Iterable) else seeds_from(0, seeds)
    if hasattr(chosen, "__len__"):
        _checks.count("the number of seeds", len(chosen), 1, _checks.MAX_RUNS)  # type: ignore[arg-type]
    seeds = [_checks.count("seeds", seed, 0, 2**63) for seed in chosen]
    size = 1 if batch is None else _checks.count("batch", batch, 1, _checks.MAX_RUNS)
    groups = [tuple(seeds[i : i + size]) for i in range(0, len(seeds), size)]
    keys = [(index, group) for index in range(len(cases)) for group in dict.fromkeys(groups)]
    paths: dict[Key, Path] = {}
    if cache is not False:
        folder = (_cache_folder() if cache is True else Path(cache)) / fingerprint(function)
        names = [fingerprint((case, batch is None)) for case in cases]
        paths = {key: folder / f"{fingerprint((names[key[0]], key[1]))}.z" for key in keys}

    results: dict[Key, list[Any]] = {}
    for key, path in paths.items():
        with suppress(Exception):  # missing or damaged: run it again
            results[key] = joblib.load(path)
    if pending := [key for key in keys if key not in results]:
        shown = _someone_is_watching() if progress is None else progress
        pool = joblib.Parallel(workers if len(pending) > 1 else 1, return_as="generator_unordered")
        task = joblib.delayed(_run)
        total, done = (sum(len(key[1]) for key in part) for part in (keys, results))
        with tqdm(total=total, initial=done, unit="run", disable=not shown) as bar:
            for key, result in pool(
                task(function, cases[k[0]], k, batch is not None) for k in pending
            ):
                results[key] = result
                if paths:
                    _store(paths[key], result)
                bar.update(len(result))
    return [[run for group in groups for run in results[i, group]] for i in range(len(cases))]
