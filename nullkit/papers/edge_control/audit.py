"""The paper's numbers, each against what comes back."""

from dataclasses import replace

import numpy as np

from nullkit._checks import Floats
from nullkit.array import LinearArray
from nullkit.claims import (
    Bound,
    Claim,
    Estimate,
    Printed,
    carried,
    change,
    judge,
    judge_search,
    tolerance,
    uncheckable,
)
from nullkit.hardware.monopoles import LEVELS, monopole_array
from nullkit.papers._common import psi, rerun, with_edges
from nullkit.papers._table import Table, figures, nearest_null_deg
from nullkit.papers.edge_control.method import Problem, as_plotted, closed_form
from nullkit.spec import Spec
from nullkit.synthesis.convex import optimum

TABLE = Table("edge_control")
SIZES = (8, 15)
NULL = "null direction (deg)"
AS_PLOTTED = "Eq. 14 or 18 plotted as written, with P following θ, which no phase shifter can do."
WITH_STEERING = "The printed P read as including the steering phase of the end element."


def problem(size: int, algorithm: str = "pso") -> Problem:
    """One of the two designs of Tab. 2."""
    goal = {cell.quantity: cell.value for cell in TABLE.row("Tab. 2", f"{size} elements")}
    return Problem(
        size, goal[NULL], goal["beam (deg)"], sidelobe_db=goal["PSLL (dB)"], algorithm=algorithm
    )


def _steering_phase(size: int) -> Floats:
    """The steering phase of each element from the centre outwards, on the leading side."""
    return -(np.arange(size // 2, size) - (size - 1) / 2) * psi(problem(size).start, 0)


def _wrap(phase: float) -> float:
    return float(np.angle(np.exp(1j * phase)))


def _printed_edge(size: int) -> list[Printed]:
    return [TABLE["Tab. 3", f"{size} elements, PSO/DE", name] for name in ("A", "P (rad)")]


def published_design(size: int) -> LinearArray:
    """The PSO/DE design of Tab. 3, with its P read as including the steering phase."""
    amplitude, phase = (cell.value for cell in _printed_edge(size))
    return with_edges(problem(size).start, amplitude, phase - _steering_phase(size)[-1])


def _figures(array: LinearArray, size: int) -> dict[str, float]:
    return figures(array) | {NULL: nearest_null_deg(array, problem(size).null_deg)}


def _chebyshev_claims(size: int) -> list[Claim]:
    """Dolph's theorem, as a convex bound, says whether any array is that narrow at that level."""
    case, computed = f"{size} elements, Chebyshev", figures(problem(size).start)
    uniform = figures(LinearArray.uniform(size + 1).steered(problem(size).beam_deg))
    claims = []
    for cell in [*TABLE.row("Tab. 1", case), TABLE["Tab. 2", f"{size} elements", "FNBW (deg)"]]:
        bound = None
        if cell.quantity == "FNBW (deg)":
            width = cell.value + tolerance(cell, Estimate(np.inf))
            best = optimum(LinearArray.uniform(size), Spec(mainlobe_deg=width)).bound_db
            level = TABLE["Tab. 1", case, "PSLL (dB)"]
            bound = Bound(best, level, f"sidelobes with so narrow a beam, against {level.text} dB")
        context = f"{size + 1} uniform elements would give {uniform[cell.quantity]:.2f}."
        claims.append(judge(cell, computed[cell.quantity], bound=bound, context=context))
    return claims


def _closed_form_claims(size: int) -> list[Claim]:
    case, goal = f"{size} elements, closed form", problem(size)
    amplitude, phase = closed_form(goal.start, goal.null_deg)
    array = with_edges(goal.start, amplitude, phase)
    computed = figures(array) | {"A": amplitude, "P (rad)": phase}
    plotted = figures(as_plotted(goal.start, amplitude))
    same_weight = {"A": -amplitude, "P (rad)": _wrap(phase + np.pi)}
    claims = []
    for cell in TABLE.row("Tab. 1", case) + TABLE.row("Tab. 3", case):
        name = cell.quantity
        if name in same_weight:
            readings = {"The same weight, written as -A and P + π.": same_weight[name]}
        else:
            readings = {AS_PLOTTED: plotted[name]}
        claims.append(judge(cell, computed[name], readings=readings))
    depth, width = TABLE.row("Sec. 2", case)
    return [
        *claims,
        judge(depth, float(array.level_db(goal.null_deg)), limit=True),
        uncheckable(width, "The level at which the width is taken is not given."),
    ]


def _printed_design_claims(size: int) -> list[Claim]:
    start, inputs = problem(size).start, _printed_edge(size)
    steering = _steering_phase(size)
    literal = carried(lambda x: _figures(with_edges(start, *x), size), inputs)
    read = carried(lambda x: _figures(with_edges(start, x[0], x[1] - steering[-1]), size), inputs)
    cells = TABLE.row("Tab. 3", f"{size} elements, PSO/DE")
    cells += TABLE.row("Tab. 8", f"{size} elements, MATLAB")
    claims = [
        judge(cell, literal[cell.quantity], readings={WITH_STEERING: read[cell.quantity]})
        for cell in cells
        if cell.quantity in literal
    ]
    expected: dict[str, Estimate | float] = {
        cell.quantity: Estimate(cell.value, cell.units[0] / 2) for cell in inputs
    }
    for n, (a, p) in enumerate(zip(np.abs(start.weights[size // 2 :]), steering, strict=True), 1):
        expected |= {f"a{n}": a, f"P{n} (rad)": _wrap(p) if size % 2 else 0.0}
    context = {"a": "Not the Chebyshev amplitude.", "P": "Not the phase that steers the beam."}
    return claims + [
        judge(cell, expected[cell.quantity], context=context.get(cell.quantity[0], ""))
        for cell in TABLE.row("Tab. 7", f"{size} elements")
    ]


def _board_claim(size: int) -> Claim:
    """Board length = (N - 1)·d + one element's width, with d stated as half a guided wavelength."""
    frequency, permittivity = (cell.value for cell in TABLE.row("Sec. 4.1"))
    width, free_space = TABLE["Tab. 5", "one element", "board width (mm)"], 299.792458 / frequency
    guided = free_space / np.sqrt((permittivity + 1) / 2)  # the longest it can be on this board

    def length(wavelength: float) -> Estimate:
        return Estimate((size - 1) * wavelength / 2 + width.value, width.units[0] / 2)

    readings = {"The spacing read as half a free-space wavelength.": length(free_space)}
    cell = TABLE["Tab. 6", f"{size} elements", "board length (mm)"]
    return judge(cell, length(guided), readings=readings)


def _deviation_claims(size: int) -> list[Claim]:
    """Tab. 8's percentages, as arithmetic on the two rows above them."""
    rows = [
        TABLE.row("Tab. 8", f"{size} elements, {row}") for row in ("MATLAB", "HFSS", "deviation")
    ]
    percent = [
        100 * abs(b.value / a.value - 1) if a.value else b.value
        for a, b, _ in zip(*rows, strict=True)
    ]
    mean = TABLE["Sec. 4.2", f"{size} elements", "mean deviation (%)"]
    of_printed = {"The mean of the printed percentages.": np.mean([c.value for c in rows[2]])}
    return [
        *(judge(cell, value) for cell, value in zip(rows[2], percent, strict=True)),
        judge(mean, float(np.mean(percent)), readings=of_printed),  # type: ignore[arg-type]
    ]


def _full_wave_claims(size: int) -> list[Claim]:
    """Tab. 8's HFSS rows against our openEMS model; the change between its meshes is carried."""
    boards = [monopole_array(size, level=level) for level in LEVELS[size][-2:]]
    coarse, fine = (_figures(board.driven_as(published_design(size)), size) for board in boards)
    context = "From our openEMS model, whose ground plane and feed the paper leaves to us."
    return [
        judge(cell, Estimate(fine[name], change(name, coarse[name], fine[name])), context=context)
        for cell in TABLE.row("Tab. 8", f"{size} elements, HFSS")
        if (name := cell.quantity)
    ]


def printed_claims() -> list[Claim]:
    """The claims that need no search."""
    claims = []
    for size in SIZES:
        claims += _chebyshev_claims(size) + _closed_form_claims(size) + _printed_design_claims(size)
        claims += [_board_claim(size), *_full_wave_claims(size), *_deviation_claims(size)]
    missing = "Neither the baseline of the reduction nor the timed problem is given."
    return claims + [uncheckable(cell, missing) for cell in TABLE.row("Tab. 4")]


def search_claims(seed: int = 0) -> list[Claim]:
    """Tab. 3's PSO/DE rows and Tab. 2's nulls, against each algorithm's best run."""
    problems = [problem(size, algorithm) for size in SIZES for algorithm in ("pso", "de")]
    claims = []
    for goal, runs in zip(problems, rerun(problems, seed=seed), strict=True):
        size = goal.elements

        def outcome(x: Floats, goal: Problem = goal) -> dict[str, float]:
            phase = _wrap(x[1] + _steering_phase(goal.elements)[-1])
            return _figures(goal.array(x), goal.elements) | {"A": x[0], "P (rad)": phase}

        found, enforced = [outcome(run.x) for run in runs], outcome(goal.best_exact_null())
        cells = TABLE.row("Tab. 3", f"{size} elements, PSO/DE")
        for cell in [*cells, TABLE["Tab. 2", f"{size} elements", NULL]]:
            reading = "The null enforced exactly, instead of weighted by α = 1 in eq. 24."
            claims.append(
                judge_search(
                    replace(cell, case=f"{size} elements").rerun(
                        f"rerun of {goal.algorithm.upper()}"
                    ),
                    [values[cell.quantity] for values in found],
                    [run.cost for run in runs],
                    readings={reading: enforced[cell.quantity]},
                    context="Eq. 24 has its minimum at another design, which has no null there.",
                )
            )
    return claims
