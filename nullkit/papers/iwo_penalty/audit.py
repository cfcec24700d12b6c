"""The paper's numbers, each against what comes back."""

from dataclasses import replace

import numpy as np

from nullkit._checks import Floats
from nullkit.array import LinearArray
from nullkit.claims import (
    Claim,
    Estimate,
    Printed,
    carried,
    judge,
    judge_limit_search,
    shortfall,
    uncheckable,
)
from nullkit.optimizers import Search
from nullkit.papers._common import rerun
from nullkit.papers._table import Table, figures
from nullkit.papers.iwo_penalty.method import ANGLES, Problem

TABLE = Table("iwo_penalty", grid_deg=180 / (ANGLES - 1))
EXAMPLES = (1, 2, 3)
TARGET = TABLE["Sec. IV", "all examples", "null target (dB)"]


def problem(example: int, control: str = "complex") -> Problem:
    """One of the three examples."""
    goal = {
        cell.quantity: cell.values.tolist() for cell in TABLE.row("Sec. IV", f"example {example}")
    }
    return Problem(
        tuple(goal["nulls (deg)"]),
        mainlobe_deg=goal["FNBW (deg)"][0],
        sidelobe_db=goal["PSLL (dB)"][0],
        null_db=TARGET.value,
        control=control,
    )


def published_design() -> LinearArray:
    """Example 3, the only one whose weights are complete in our copy of Table II."""
    return problem(3).array(np.concatenate([c.values for c in TABLE.row("Table II", "example 3")]))


def _figures(goal: Problem, x: Floats) -> dict[str, float]:
    array = goal.array(x)
    nulls = {f"null at {null:g}° (dB)": float(array.level_db(null)) for null in goal.nulls_deg}
    return figures(array) | nulls


def _results(example: int) -> list[Printed]:
    return [c for c in TABLE.row("Sec. IV", f"example {example}") if c.quantity != "nulls (deg)"]


def _allowance(cell: Printed) -> float:
    """The paper allows its beamwidth a margin of its own."""
    margin = TABLE["Sec. IV", "all examples", "FNBW margin (%)"].value / 100
    return margin * cell.value if cell.quantity == "FNBW (deg)" else 0.0


def printed_claims() -> list[Claim]:
    """The starting taper, and Table II's weights against the levels that the text reports."""
    taylor = figures(problem(1).start)
    claims = [judge(cell, taylor[cell.quantity]) for cell in TABLE.row("Sec. IV", "Taylor taper")]
    for example in EXAMPLES:
        goal, inputs = problem(example), TABLE.row("Table II", f"example {example}")
        if lost := goal.elements - inputs[1].values.size:
            missing = f"{lost} of the {goal.elements} phases are missing from our copy of Table II."
            claims += [uncheckable(cell, missing) for cell in _results(example)]
            continue
        found = carried(lambda x, goal=goal: _figures(goal, x), inputs)  # type: ignore[misc]
        context = "The printed weights fall short of it."
        claims += [
            judge(
                cell, found[cell.quantity], limit=True, allowance=_allowance(cell), context=context
            )
            for cell in _results(example)
        ]
    return claims


def _rerun_claims(example: int, goal: Problem, runs: list[Search]) -> list[Claim]:
    """Each figure must come from a run that also meets the other targets of the search."""
    found, cells = [_figures(goal, run.x) for run in runs], _results(example)
    targets = [
        replace(c, text=TARGET.text, target=True) if "null" in c.quantity else c for c in cells
    ]
    misses = {
        c.quantity: [
            shortfall(c, Estimate(run[c.quantity]), limit=True, allowance=_allowance(c))
            for run in found
        ]
        for c in targets
    }
    return [
        judge_limit_search(
            cell.rerun(f"rerun with {goal.control} control"),
            [run[cell.quantity] for run in found],
            np.max([miss for name, miss in misses.items() if name != cell.quantity], axis=0),
            "the other targets",
            allowance=_allowance(cell),
        )
        for cell in cells
    ]


def search_claims(seed: int = 0) -> list[Claim]:
    """All three examples under complex control, and the two that the text calls phase-only."""
    cases = [(example, "complex") for example in EXAMPLES] + [(1, "phase"), (2, "phase")]
    problems = [problem(*case) for case in cases]
    studies = zip(cases, problems, rerun(problems, seed=seed), strict=True)
    return [c for (example, _), goal, runs in studies for c in _rerun_claims(example, goal, runs)]
