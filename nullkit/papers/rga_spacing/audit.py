"""The paper's numbers, each against what comes back."""

import numpy as np

from nullkit._checks import Floats
from nullkit.array import LinearArray
from nullkit.claims import Claim, Estimate, Printed, carried, judge, judge_limit_search, shortfall
from nullkit.metrics import measure
from nullkit.optimizers import Search
from nullkit.papers._common import rerun
from nullkit.papers._table import Table
from nullkit.papers.rga_spacing.method import Problem
from nullkit.sampled import find_lobes, power_db

STEP_DEG = 0.18
"""1,001 samples over 180°: not stated, but it accounts for the paper's "initial null depths"."""
TABLE = Table("rga_spacing", grid_deg=STEP_DEG)
SIZES = (12, 16, 20)
ROWS = [(table, size) for table in (2, 3, 4, 5) for size in SIZES]
ON_GRID = "Read from 1,001 samples, 0.18° apart, instead of from the continuous pattern."


def problem(table: int, size: int) -> Problem:
    """One row of Tables 2-5, with its figure's angles turned from the axis to broadside."""
    (cell,) = TABLE.row(f"Fig. {3 + ROWS.index((table, size))}")
    return Problem(size, tuple((90 - cell.values).round(6).tolist()))


def _inputs(table: int, size: int) -> list[Printed]:
    return TABLE.row(f"Table {table}", f"{size} elements")[:2]


def _array(size: int, x: Floats) -> LinearArray:
    """From the printed weights and d, which is in half wavelengths."""
    return Problem(size, ()).array(np.r_[x[:-1], x[-1] / 2])


def published_design(table: int, size: int) -> LinearArray:
    """The array that one row prints."""
    return _array(size, np.concatenate([cell.values for cell in _inputs(table, size)]))


def grid_angles_deg(table: int, size: int) -> Floats:
    """The samples nearest to the uniform array's nulls or peaks that a row aims at."""
    turning = LinearArray.uniform(size)._lobes.angles_deg
    aims = np.array(problem(table, size).nulls_deg)
    exact = turning[np.abs(turning[:, None] - aims).argmin(axis=0)]
    return STEP_DEG * np.round(exact / STEP_DEG)


def _depths(table: int, size: int, which: str) -> list[Printed]:
    cells = TABLE.row(f"Table {table}", f"{size} elements")
    return [cell for cell in cells if cell.quantity.startswith(which)]


def _figures(array: LinearArray, depths: list[Printed], angles: Floats) -> dict[str, float]:
    m, levels = measure(array), array.level_db(angles).tolist()
    found = dict(zip((cell.quantity for cell in depths), levels, strict=True))
    return found | {"SLL (dB)": m.psll_db, "FNBW (deg)": m.fnbw_deg}


def _sampled_figures(array: LinearArray) -> dict[str, float]:
    """SLL and FNBW as they look on the paper's grid."""
    grid = np.arange(-500, 501) * STEP_DEG
    lobes = find_lobes(np.abs(array.factor(grid[None])) ** 2)
    return {
        "SLL (dB)": float(power_db(lobes.sidelobe_power, lobes.peak_power)[0]),
        "FNBW (deg)": float((lobes.right - lobes.left)[0] * STEP_DEG),
    }


def _context(table: int, size: int) -> str:
    """What is visibly wrong with a row's printed design, if anything."""
    weights, d = _inputs(table, size)
    if d.value > 2:
        m = measure(_array(size, np.r_[weights.values, d.value / 3]))
        return (
            f"d = {d.text} is outside the paper's own range. A third of it would give an SLL of "
            f"{m.psll_db:.2f} dB, but that is a conjecture."
        )
    twins = [t for t in (2, 3, 4, 5) if t != table and _inputs(t, size)[0].text == weights.text]
    return f"The row prints the same weights as Table {twins[0]}." if twins else ""


def _row_claims(table: int, size: int) -> list[Claim]:
    case, uniform = f"{size} elements", LinearArray.uniform(size)
    aims, samples = np.array(problem(table, size).nulls_deg), grid_angles_deg(table, size)
    claims = []
    for cell, aim, sample in zip(_depths(table, size, "initial"), aims, samples, strict=True):
        stated, read = uniform.level_db([aim, sample]).tolist()
        context = f"The nearest of 1,001 samples gives {read:.2f} dB."
        claims.append(judge(cell, stated, readings={ON_GRID: read}, context=context))

    finals, inputs = _depths(table, size, "final"), _inputs(table, size)
    at_aims = carried(lambda x: _figures(_array(size, x), finals, aims), inputs)
    on_grid = carried(lambda x: _figures(_array(size, x), finals, samples), inputs)
    for name, value in _sampled_figures(published_design(table, size)).items():
        on_grid[name] = Estimate(value, at_aims[name].spread)
    cells = (
        finals + TABLE.row(f"Table {table}A", case) + TABLE.row(f"Sec. 4 on Table {table}", case)
    )
    for cell in cells:
        reading = on_grid[cell.quantity]
        context = _context(table, size)
        if "depth" in cell.quantity:
            context = (
                f"The nearest of 1,001 samples gives {reading.value:.1f} dB. {context}".strip()
            )
        claims.append(
            judge(cell, at_aims[cell.quantity], readings={ON_GRID: reading}, context=context)
        )
    return claims


def printed_claims() -> list[Claim]:
    """Table 1, the twelve printed designs, and the figures that only the text gives."""
    uniform = {size: _figures(LinearArray.uniform(size), [], np.empty(0)) for size in SIZES}
    claims = [
        judge(cell, uniform[size][cell.quantity])
        for size in SIZES
        for cell in TABLE.row("Table 1", f"{size} elements")
    ]
    (fall,) = TABLE.row("Sec. 5")
    found = carried(
        lambda x: {"fall": uniform[16]["SLL (dB)"] - measure(_array(16, x)).psll_db}, _inputs(4, 16)
    )
    return [*claims, *(c for row in ROWS for c in _row_claims(*row)), judge(fall, found["fall"])]


def _rerun_claims(table: int, size: int, runs: list[Search]) -> list[Claim]:
    """Each depth and SLL must come from a run that also matches the rest of its row."""
    goal, finals = problem(table, size), _depths(table, size, "final")
    level, width = TABLE.row(f"Table {table}A", f"{size} elements")
    found = [_figures(goal.array(run.x), finals, np.array(goal.nulls_deg)) for run in runs]
    misses = {
        cell: [shortfall(cell, Estimate(run[cell.quantity]), limit=True) for run in found]
        for cell in [*finals, level, width]
    }
    return [
        judge_limit_search(
            cell.rerun(),
            [run[cell.quantity] for run in found],
            np.max([miss for other, miss in misses.items() if other != cell], axis=0),
            "the rest of the row (eq. 2 repaired)",
        )
        for cell in [*finals, level]
    ]


def search_claims(seed: int = 0) -> list[Claim]:
    """Whether the GA, run afresh, does as well as each row."""
    studies = rerun([problem(*row) for row in ROWS], seed=seed)
    return [c for row, runs in zip(ROWS, studies, strict=True) for c in _rerun_claims(*row, runs)]
