"""The provable optimum, for controls that leave the problem convex."""

from dataclasses import dataclass, replace
from math import inf, log10

import numpy as np

from nullkit import _checks
from nullkit.array import LinearArray
from nullkit.spec import SLACK_DB, Spec
from nullkit.synthesis import freedom
from nullkit.synthesis.exchange import CAP, FLOOR, Band, minimax


@dataclass(frozen=True)
class Optimum:
    """The best design found, and what is proved about it."""

    array: LinearArray
    """The design, with its largest amplitude scaled to 1."""
    value_db: float
    """The minimised level, measured on the continuous pattern of `array`."""
    bound_db: float
    """What no design with its peak at `beam_deg` can beat; -inf if nothing is proved."""
    note: str = ""
    """Says what stands between the value and a proof, where anything does."""

    @property
    def proven(self) -> bool:
        """Whether the value is within 0.02 dB of the bound."""
        return self.value_db - self.bound_db <= 0.02


class InfeasibleError(ValueError):
    """No design meets the specification: `limit` names the field, `best_db` what it can reach."""

    def __init__(self, message: str, limit: str = "", best_db: float = float("nan")) -> None:
        super().__init__(message)
        self.limit, self.best_db = limit, best_db


def _amplitude(level_db: float) -> float:
    return 10 ** (level_db / 20)


def bands_for(spec: Spec, minimize: str) -> tuple[list[Band], list[float]]:
    """The bands and the exact nulls of a specification, minimising "sidelobes" or "sectors"."""
    null_limit = None if spec.null_db is None else _amplitude(spec.null_db)
    sidelobe_limit = CAP if spec.sidelobe_db is None else _amplitude(spec.sidelobe_db)
    sidelobes, sectors = (None, null_limit) if minimize == "sidelobes" else (sidelobe_limit, None)
    left, right = spec.mainlobe_edges_deg
    bands = [Band(max(left, -90), min(right, 90), CAP)]
    bands += [Band(*region, sidelobes) for region in spec.sidelobe_regions_deg]
    bands += [Band(*sector, sectors) for sector in spec.sectors_deg]
    if null_limit is None or null_limit < FLOOR:
        return bands, list(spec.nulls_deg)
    return bands + [Band(null, null, null_limit) for null in spec.nulls_deg], []


def minimised_level_db(array: LinearArray, spec: Spec, minimize: str) -> float:
    """The quantity that `optimum` minimises, measured on any array."""
    if minimize == "sidelobes":
        return spec.sidelobe_level_db(array)
    return max(array.max_level_db(*sector) for sector in spec.sectors_deg)


def check_problem(array: LinearArray, spec: Spec, minimize: str) -> None:
    """Refuse a problem that is too large, or that leaves its objective or a limit undefined."""
    if not isinstance(array, LinearArray) or not isinstance(spec, Spec):
        raise ValueError("give a LinearArray and then a Spec")
    _checks.choice("minimize", minimize, ["sidelobes", "sectors"])
    _checks.count("elements", len(array), 2, _checks.MAX_OPTIMUM_ELEMENTS)
    aperture = round(np.ptp(array.positions))
    _checks.count("the aperture in wavelengths", aperture, 0, _checks.MAX_OPTIMUM_APERTURE)
    _checks.count(
        "nulls and sectors",
        len(spec.nulls_deg) + len(spec.sectors_deg),
        0,
        2 * _checks.MAX_OPTIMUM_ELEMENTS,
    )
    if minimize == "sectors" and not spec.sectors_deg:
        raise ValueError('minimize="sectors" needs at least one sector in sectors_deg')
    if minimize == "sidelobes" and spec.sectors_deg and spec.null_db is None:
        raise ValueError(
            'sectors_deg cannot be nulled exactly; give null_db, or use minimize="sectors"'
        )
    if spec.null_db is None and len(spec.nulls_deg) >= len(array):
        raise ValueError(
            f"nulls_deg asks for {len(spec.nulls_deg)} exact nulls, but {len(array)} elements can "
            f"place at most {len(array) - 1}; ask for fewer, give null_db, or add elements"
        )


def _solve(array: LinearArray, free: freedom.Freedom, spec: Spec, minimize: str) -> Optimum | None:
    solution = minimax(array, free, *bands_for(spec, minimize))
    if solution is None:
        return None
    value = minimised_level_db(solution.array, spec, minimize)
    # Levels are quoted against the peak, which may stand a hair above the beam direction.
    bound = 20 * log10(solution.bound / solution.array._lobes.top) if solution.bound else -inf
    return Optimum(solution.array, value, min(bound, value), solution.note)


def _cannot(limit: str, asked_db: float | None, best_db: float, given: str) -> InfeasibleError:
    asked = "exact nulls" if asked_db is None else f"{limit} = {asked_db:g} dB"
    message = f"{asked} cannot be met: the best possible is {best_db:.2f} dB {given}"
    return InfeasibleError(message, limit, best_db)


def _diagnose(array: LinearArray, free: freedom.Freedom, spec: Spec, minimize: str) -> ValueError:
    """Find the limit that makes a specification infeasible, by minimising it instead."""
    if minimize == "sectors" and spec.sidelobe_db is not None:
        best = _solve(array, free, replace(spec, sectors_deg=()), "sidelobes")
        if best is not None and best.value_db > spec.sidelobe_db - SLACK_DB:
            return _cannot("sidelobe_db", spec.sidelobe_db, best.value_db, "with this main lobe")
    points = [(null, null) for null in spec.nulls_deg]
    spans = points + list(spec.sectors_deg if minimize == "sidelobes" else ())
    for sidelobe_db in dict.fromkeys([spec.sidelobe_db, None]) if spans else ():
        relaxed = replace(spec, nulls_deg=(), sectors_deg=spans, sidelobe_db=sidelobe_db)
        best = _solve(array, free, relaxed, "sectors")
        if best is None:
            continue
        if best.value_db > (spec.null_db or -inf) - SLACK_DB:
            given = f"with sidelobes at {sidelobe_db or 0:g} dB"
            limit = "nulls_deg" if spec.null_db is None else "null_db"
            return _cannot(limit, spec.null_db, best.value_db, given)
        return ValueError("the solver did not converge on these limits; relax null_db a little")
    return InfeasibleError(
        f"beam_deg = {spec.beam_deg:g} cannot be met: no weights of this kind peak there",
        "beam_deg",
    )


def optimum(
    array: LinearArray,
    spec: Spec,
    *,
    minimize: str = "sidelobes",
    control: str = "complex",
    pairs: int = 1,
) -> Optimum:
    """The best weights that the elements of `array` can have under `spec`, with a bound to prove it.

    `minimize` is "sidelobes" or "sectors". `control` is "complex", "amplitude" (non-negative, on
    top of the steering phase) or "edge", which frees the outer `pairs` of elements and keeps the
    other weights of `array`, steered to the beam. Raises `InfeasibleError` if a limit cannot be met.
    """
    check_problem(array, spec, minimize)
    _checks.choice("control", control, ["complex", "amplitude", "edge"])
    steered = array.steered(spec.beam_deg)
    middle = (array.positions.max() + array.positions.min()) / 2
    shift = np.exp(2j * np.pi * middle * np.sin(np.radians(spec.beam_deg)))
    centred = replace(steered, positions=array.positions - middle, weights=steered.weights * shift)
    if control == "complex":
        free = freedom.complex_weights(centred)
    elif control == "amplitude":
        free = freedom.amplitudes(centred, spec.beam_deg)
    else:
        free = freedom.edge_pairs(centred, _checks.count("pairs", pairs, 1, (len(array) - 1) // 2))
    if not free.real:
        limit = _checks.MAX_CONE_ELEMENTS
        _checks.count("elements, for an array with no mirror symmetry,", len(array), 2, limit)

    best = _solve(centred, free, spec, minimize)
    if best is None:
        raise _diagnose(centred, free, spec, minimize)
    limit_name = "sidelobe_db" if minimize == "sidelobes" else "null_db"
    asked = getattr(spec, limit_name)
    if asked is not None and best.value_db > asked + SLACK_DB:
        raise _cannot(limit_name, asked, best.value_db, "under the other limits")
    weights = best.array.weights / shift
    return replace(best, array=steered.with_weights(weights / np.abs(weights).max()))
