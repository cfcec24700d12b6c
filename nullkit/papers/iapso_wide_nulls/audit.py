"""The paper's numbers. It prints no weights, so each is held against a rerun or a bound."""

from dataclasses import replace

import numpy as np

from nullkit.claims import Bound, Claim, Estimate, judge, judge_limit_search, shortfall
from nullkit.metrics import measure
from nullkit.papers._common import rerun
from nullkit.papers._table import Table
from nullkit.papers.iapso_wide_nulls.method import Problem
from nullkit.synthesis.convex import Optimum, optimum

TABLE = Table("iapso_wide_nulls")
ALGORITHMS = ("PSO", "EPSO", "IAPSO")
NARROW = "Chebyshev 20 (band 0.3 to 0.5)"
"""The first array again, with its band as the paper gives it in sin θ."""
CASES = ("Chebyshev 20", NARROW, "Chebyshev 35", "Taylor 20")
_TEXT = {cell.quantity: cell for cell in TABLE.row("Sec. 4.1")}
_SINES = [_TEXT[f"{end} band edge (sin θ)"] for end in ("lower", "upper")]


def _array_of(case: str) -> str:
    return case.partition(" (")[0]


def problem(case: str, algorithm: str = "IAPSO") -> Problem:
    """One cell of Table 2, with the iterations that it was given."""
    name = _array_of(case)
    taper, size = name.split()
    (band,) = (c.values for c in TABLE if c.case == name and c.quantity == "band (deg)")
    if case == NARROW:
        band = np.degrees(np.arcsin([cell.value for cell in _SINES]))
    return Problem(
        ((float(band[0]), float(band[1])),),
        int(size),
        taper=taper.lower(),
        sidelobe_db=_TEXT["PSLL (dB)"].value,
        algorithm=algorithm.lower(),
        iterations=int(TABLE["Table 2", f"{name}, {algorithm}", "iterations"].value),
    )


def published_depth_db(case: str, algorithm: str = "IAPSO") -> float:
    """The depth that Table 2 reports."""
    return TABLE["Table 2", f"{_array_of(case)}, {algorithm}", "null depth (dB)"].value


def best_possible(case: str, slack_db: float = 0.0) -> Optimum:
    """The deepest band that any amplitudes give, with the sidelobe limit eased by `slack_db`."""
    goal = problem(case)
    spec = replace(goal.spec, null_db=None, sidelobe_db=goal.sidelobe_db + slack_db)
    return optimum(goal.start, spec, minimize="sectors", control="amplitude")


def printed_claims() -> list[Claim]:
    """The starting pattern, and the band's two descriptions against each other."""
    start = measure(problem("Chebyshev 20").start)
    edge = 2 * float(np.degrees(np.arcsin(_TEXT["main beam edge (sin θ)"].value)))
    reading = {"The span ±0.2 in sin θ: the beam after nulling, not an unchanged one.": edge}
    sines = np.sin(np.radians(_TEXT["band (deg)"].values))
    context = "The band is also given as 10° to 30°, and the two do not agree."
    return [
        judge(_TEXT["PSLL (dB)"], start.psll_db),
        judge(_TEXT["main beam (deg)"], start.fnbw_deg, readings=reading),
        *(judge(cell, sine, context=context) for cell, sine in zip(_SINES, sines, strict=True)),
    ]


def search_claims(seed: int = 0) -> list[Claim]:
    """Table 2's nine depths, with the first array under both readings of its band."""
    cells = [(case, algorithm) for case in CASES for algorithm in ALGORITHMS]
    problems, limit = [problem(*cell) for cell in cells], _TEXT["PSLL (dB)"]
    # The bound gets the same half unit of tolerance on the sidelobes as the runs do.
    bounds = {case: best_possible(case, limit.units[0] / 2).bound_db for case in CASES}
    claims = []
    for (case, name), goal, runs in zip(cells, problems, rerun(problems, seed=seed), strict=True):
        arrays = [goal.array(run.x) for run in runs]
        depths = [array.max_level_db(*goal.sectors_deg[0]) for array in arrays]
        sidelobes = [goal.spec.sidelobe_level_db(array) for array in arrays]
        cell = TABLE["Table 2", f"{_array_of(case)}, {name}", "null depth (dB)"]
        excess = [shortfall(limit, Estimate(level), limit=True) for level in sidelobes]
        bound = Bound(
            bounds[case], cell, f"over this band with sidelobes that round to {limit.text} dB"
        )
        cell = replace(cell, case=f"{case}, {name}").rerun()
        conditions = f"the sidelobes at {limit.text} dB"
        claims.append(judge_limit_search(cell, depths, excess, conditions, bound=bound))
        if (case, name) == (NARROW, "IAPSO"):
            level = replace(TABLE.row("Fig. 6")[0], case=cell.case)
            kept = f"the band below eq. 14's {goal.null_db:g} dB"
            claims.append(
                judge_limit_search(level, sidelobes, np.subtract(depths, goal.null_db), kept)
            )
    return claims
