"""The verdict rule: one published number against what comes back."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from math import log10, nan
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nullkit._checks import Floats

VERDICTS = ("reproduced", "explained", "differs", "impossible", "uncheckable")
GRID_DEG = 0.1
"""The angular step assumed for a paper that states none."""
FEW = 5
"""A verdict on a search is marginal if it rests on fewer runs than this."""


@dataclass(frozen=True)
class Printed:
    """One cell of a paper, as text, so that its last digit is known. It may hold a row of numbers."""

    paper: str
    source: str
    case: str
    quantity: str
    text: str
    grid_deg: float = GRID_DEG
    target: bool = False
    """The authors set this number and say that they met it, so it has not been rounded."""

    @property
    def value(self) -> float:
        """The number."""
        return float(self.text)

    @property
    def values(self) -> Floats:
        """The numbers of a row."""
        return np.array(self.text.split(), float)

    @property
    def units(self) -> Floats:
        """One unit in the last printed place of each number."""
        return np.array([10.0 ** int(Decimal(t).as_tuple().exponent) for t in self.text.split()])

    def rerun(self, label: str = "rerun") -> "Printed":
        """The same number, as a claim about the search instead of the printed design."""
        return replace(self, case=f"{self.case}, {label}")


class Estimate(NamedTuple):
    """A computed value, and how far the rounding of the printed inputs could move it.

    For a level in dB, `spread` is an amplitude, since a deep null's error is not linear in dB.
    """

    value: float
    spread: float = 0.0


class Bound(NamedTuple):
    """No design beats `best_db` under the `conditions` in which the paper claims `claimed`."""

    best_db: float
    claimed: Printed
    conditions: str


@dataclass(frozen=True)
class Claim:
    """One published number and its verdict. A value that does not exist is NaN."""

    paper: str
    source: str
    case: str
    quantity: str
    published: float
    computed: float
    tolerance: float
    verdict: str
    reason: str
    printed: str
    """`published` with the paper's own digits."""
    explained_value: float = nan
    """What comes back under the reading that `reason` states."""
    runs: int = 0
    """For a search: the number of seeds, with `computed` taken from the best."""
    median: float = nan
    success_rate: float = nan
    marginal: bool = False
    """Other seeds could well give another verdict."""


def change(quantity: str, before: float, after: float) -> float:
    """The size of a change in a quantity, in the unit of `Estimate.spread`."""
    if "(dB)" in quantity:
        before, after = 10 ** (before / 20), 10 ** (after / 20)
    return float(abs(after - before))


def carried(
    function: Callable[[Floats], Mapping[str, float]], inputs: Sequence[Printed]
) -> dict[str, Estimate]:
    """Evaluate `function` on printed inputs, adding up what half a last digit of each can do."""
    x = np.concatenate([cell.values for cell in inputs])
    halves = np.concatenate([cell.units for cell in inputs]) / 2
    centre = function(x)
    spread = dict.fromkeys(centre, 0.0)
    for step in np.diag(halves):
        moved = function(x + step), function(x - step)
        for name, value in centre.items():
            spread[name] += max(change(name, value, side[name]) for side in moved)
    return {name: Estimate(float(value), spread[name]) for name, value in centre.items()}


def tolerance(printed: Printed, estimate: Estimate) -> float:
    """The last printed digit, plus the inputs' rounding, plus the paper's grid step for an angle.

    The digit is worth half a unit, or a whole one if truncating the value could have given it, or
    nothing for a target.
    """
    value, spread = estimate
    truncated = abs(value) > abs(printed.value) and printed.value != 0
    digit = 0 if printed.target else float(printed.units[0]) * (1 if truncated else 0.5)
    if "(dB)" in printed.quantity and spread:
        spread = 20 * log10(1 + spread / 10 ** (min(value, printed.value) / 20))
    return digit + spread + (printed.grid_deg if "(deg)" in printed.quantity else 0)


def shortfall(printed: Printed, estimate: Estimate, *, limit: bool, allowance: float = 0) -> float:
    """By how much a value lies outside tolerance; not above zero if it passes.

    A `limit` is also met by anything lower. `allowance` is a margin that the paper itself states.
    """
    error = estimate.value - printed.value
    return (error if limit else abs(error)) - tolerance(printed, estimate) - allowance


def _claim(printed: Printed, computed: float, width: float, verdict: str, reason: str) -> Claim:
    where = (printed.paper, printed.source, printed.case, printed.quantity)
    return Claim(*where, printed.value, float(computed), width, verdict, reason, printed.text)


def uncheckable(printed: Printed, missing: str) -> Claim:
    """A number whose inputs are not available; `missing` says which."""
    return _claim(printed, nan, nan, "uncheckable", missing)


def judge(
    printed: Printed,
    computed: Estimate | float,
    *,
    limit: bool = False,
    allowance: float = 0,
    readings: Mapping[str, Estimate | float] | None = None,
    bound: Bound | None = None,
    context: str = "",
) -> Claim:
    """Give a number its verdict: reproduced, else impossible, else explained, else it differs.

    `readings` maps each stated reading to the value under it, and the first that passes explains
    the number. `context` is added to the reason of a number that does not come back.
    """

    def estimate(value: Estimate | float) -> Estimate:
        return value if isinstance(value, Estimate) else Estimate(float(value))

    def passes(value: Estimate | float) -> bool:
        return shortfall(printed, estimate(value), limit=limit, allowance=allowance) <= 0

    def claim(verdict: str, reason: str, judged: Estimate | float = computed) -> Claim:
        width = tolerance(printed, estimate(judged)) + allowance
        return _claim(printed, estimate(computed).value, width, verdict, reason)

    if passes(computed):
        return claim("reproduced", "Meets the stated level." if limit else "Within tolerance.")
    if bound and shortfall(bound.claimed, Estimate(bound.best_db), limit=True) > 0:
        return claim("impossible", f"No design beats {bound.best_db:.2f} dB {bound.conditions}.")
    for reading, value in (readings or {}).items():
        if passes(value):
            return replace(
                claim("explained", reading, value), explained_value=estimate(value).value
            )
    return claim("differs", context or "Outside tolerance, and no stated reading brings it back.")


def judge_limit_search(
    printed: Printed,
    values: ArrayLike,
    excess: ArrayLike,
    conditions: str,
    *,
    allowance: float = 0,
    bound: Bound | None = None,
) -> Claim:
    """Judge "the search reaches this level" on the best run that keeps the other `conditions`.

    `excess` says by how much each run breaks them (zero or less if it does not).
    """
    value, broken = np.asarray(values, float), np.asarray(excess, float)
    own = [shortfall(printed, Estimate(v), limit=True, allowance=allowance) for v in value]
    misses = np.sort(np.maximum(own, broken))
    kept = broken <= 0
    if kept.any():
        best = value[kept].min()
        reason = f"Best of the runs that keep {conditions}."
    else:
        best = value.min()
        reason = f"Best of all runs, but none keeps {conditions}."
    judged = best if kept.any() else nan
    claim = judge(printed, judged, limit=True, allowance=allowance, bound=bound, context=reason)
    few = misses[min(FEW, misses.size) - 1]
    marginal = few > 0 if misses[0] <= 0 else misses[0] <= few - misses[0]
    return replace(
        claim,
        computed=float(best),
        reason=claim.reason if claim.verdict == "impossible" else reason,
        runs=value.size,
        median=float(np.median(value)),
        success_rate=float(np.mean(misses <= 0)),
        marginal=bool(marginal and claim.verdict != "impossible"),
    )


def judge_search(
    printed: Printed,
    values: ArrayLike,
    costs: ArrayLike,
    *,
    readings: Mapping[str, float] | None = None,
    context: str = "",
) -> Claim:
    """Judge "the search ends at this value" on the run of least cost, or any that ties with it."""
    value, cost = np.asarray(values, float), np.asarray(costs, float)
    misses = np.array([shortfall(printed, Estimate(v), limit=False) for v in value])
    order = np.lexsort((misses, np.maximum(cost, cost.min() + 1e-6)))
    leaders = misses[order[:FEW]]
    return replace(
        judge(printed, value[order[0]], readings=readings, context=context),
        runs=value.size,
        median=float(np.median(value)),
        success_rate=float(np.mean(misses <= 0)),
        marginal=bool(leaders.min() <= 0 < leaders.max()),
    )
