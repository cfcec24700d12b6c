"""The paper's numbers, each against what comes back."""

from typing import Any

import numpy as np

from nullkit._checks import Floats
from nullkit.array import LinearArray
from nullkit.claims import Claim, carried, judge, judge_search
from nullkit.papers._common import rerun
from nullkit.papers._table import Table, figures, nearest_null_deg
from nullkit.papers.phase_only_edge.method import (
    Problem,
    conventional_phase,
    symmetric_phase,
    with_phase,
)

TABLE = Table("phase_only_edge")
CASES = {"DE, one null": 1, "DE, two nulls": 2}
CONTEXT = {
    "conventional method": "Eq. 2.15 gives the same phase as eq. 2.24, and the null lands on target.",
    "closed form": "Computed with the phase that eq. 2.24 gives; the printed phase places no null.",
}


def problem(nulls: int = 1) -> Problem:
    """The paper's array, with its first null or with both."""
    elements, beam, directions = TABLE.row("Text")
    return Problem(tuple(directions.values[:nulls].tolist()), int(elements.value), beam.value)


def published_design(case: str) -> LinearArray:
    """The array with the phase that a row of Table 2.1 prints."""
    return with_phase(problem().start, TABLE["Table 2.1", case, "P (rad)"].value)


def _figures(phase: Floats) -> dict[str, float]:
    array = problem().array(phase)
    first, second = (nearest_null_deg(array, null) for null in problem(2).nulls_deg)
    return figures(array) | {
        "P (rad)": phase[0],
        "null direction (deg)": first,
        "first null direction (deg)": first,
        "second null direction (deg)": second,
    }


def printed_claims() -> list[Claim]:
    """The claims that need no search. The closed form's row is held against eq. 2.24."""
    start, null = problem().start, problem().nulls_deg[0]
    exact = {
        "before": 0.0,
        "closed form": symmetric_phase(start, null),
        "conventional method": conventional_phase(start, null),
    }
    rows: dict[str, dict[str, Any]] = {
        case: _figures(np.array([phase])) for case, phase in exact.items()
    }
    rows |= {case: carried(_figures, [TABLE["Table 2.1", case, "P (rad)"]]) for case in CASES}
    claims = []
    for cell in TABLE:
        if cell.source == "Text" or (cell.case in CASES and cell.quantity == "P (rad)"):
            continue
        claims.append(
            judge(cell, rows[cell.case][cell.quantity], context=CONTEXT.get(cell.case, ""))
        )
    return claims


def search_claims(seed: int = 0) -> list[Claim]:
    """The two phases that DE is said to find."""
    studies = rerun([problem(nulls) for nulls in CASES.values()], seed=seed)
    return [
        judge_search(
            TABLE["Table 2.1", case, "P (rad)"].rerun(),
            [run.x[0] for run in runs],
            [run.cost for run in runs],
        )
        for case, runs in zip(CASES, studies, strict=True)
    ]
