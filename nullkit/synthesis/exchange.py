"""Minimax on the continuous pattern: solve on a few angles, add the true peaks, solve again."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nullkit._checks import Floats
from nullkit.array import LinearArray
from nullkit.synthesis import solvers
from nullkit.synthesis.freedom import Freedom

CAP = 10 ** (0.005 / 20)
"""Nothing may rise above the beam by more than this, or the beam would not be the peak."""
FLOOR = 10 ** (-160 / 20)
"""The lowest level that the search goes after."""
TOLERANCE = 10 ** (0.002 / 20)
FIRST_SCALE = 0.03  # a guess at the optimum, about -30 dB
ROUNDS, SIMPLEX_ROUNDS = 40, 8


class Band(NamedTuple):
    """|AF| ≤ `limit` from `low_deg` to `high_deg`. With no limit, it is what gets minimised."""

    low_deg: float
    high_deg: float
    limit: float | None


class Solution(NamedTuple):
    """Weights with AF(beam) = 1, and a level that the minimised bands cannot be held below.

    Where there is no such proof, `bound` is 0 and `note` says why.
    """

    array: LinearArray
    bound: float
    note: str


def first_angles(band: Band, aperture: float | np.floating[Any], per_lobe: float) -> Floats:
    """Samples even in sin θ, and closer near the ends, where low lobes crowd together."""
    low, high = np.sin(np.radians(band[:2]))
    even = np.linspace(0, 1, int(per_lobe * aperture * (high - low)) + 4)
    near = even[1] * np.array([0.15, 0.5])
    return np.unique(np.degrees(np.arcsin(low + (high - low) * np.r_[even, near, 1 - near]))).clip(
        *band[:2]
    )


def peaks_in(band: Band, array: LinearArray) -> Floats:
    """The angles in a band where the pattern can be highest: its peaks and the band's ends."""
    angles, heights = array._lobes.angles_deg, array._lobes.heights
    inside = (angles > band.low_deg) & (angles < band.high_deg) & (heights >= np.roll(heights, 1))
    return np.unique(np.r_[angles[inside], band.low_deg, band.high_deg])


def _real(rows: NDArray[Any]) -> Floats:
    return np.r_[rows.real, rows.imag] if np.iscomplexobj(rows) else rows


class _Space:
    """The weights that have AF(beam) = 1 and the exact nulls: y = origin + directions @ z."""

    def __init__(self, array: LinearArray, freedom: Freedom, exact_deg: Sequence[float]) -> None:
        self.array, self.freedom, self.truncated = array, freedom, False
        directions = np.eye(freedom.basis.shape[1])
        if (
            not freedom.nonnegative
        ):  # drop superdirective weights, which radiate only rounding error
            visible = first_angles(Band(-90, 90, None), np.ptp(array.positions) + len(array) / 4, 2)
            triangle = np.linalg.qr(_real(self.rows(visible)), mode="r")
            _, singular, vectors = np.linalg.svd(triangle, full_matrices=False)
            directions = vectors[singular > 1e-8 * singular[0]].T
            self.truncated = directions.shape[1] < np.linalg.matrix_rank(_real(freedom.basis))
        if len(exact_deg):
            _, singular, vectors = np.linalg.svd(_real(self.rows(exact_deg)) @ directions)
            directions = directions @ vectors[(singular > 1e-13 * singular[0]).sum() :].T
        at_beam = self.rows([array.beam_deg])
        beam = _real(at_beam) @ directions
        self.has_beam = np.linalg.norm(beam) > 1e-7 * np.linalg.norm(at_beam)
        if self.has_beam:
            left, singular, vectors = np.linalg.svd(beam)
            rank = int((singular > 1e-12 * singular[0]).sum())
            self.origin = directions @ vectors[:rank].T @ (left[0, :rank] / singular[:rank])
            self.directions = directions @ vectors[rank:].T

    def rows(self, angles_deg: Any) -> NDArray[Any]:
        """The matrix that takes y to AF at these angles."""
        rows = self.array.steering_matrix(angles_deg) @ self.freedom.basis
        return rows.real if self.freedom.real else rows

    def solve(
        self, rows: NDArray[Any], limits: Floats, signs: Floats, scale: float
    ) -> tuple[Floats, float, float] | None:
        """Return y, the level reached and its dual bound. NaN in `limits` marks minimised rows.

        Each row is divided by the level it will have, and the columns are then made orthonormal,
        so the solver's tolerance is relative to that level, however deep it is.
        """
        minimised = np.isnan(limits)
        rows = rows / np.where(minimised, scale, limits)[:, None]
        plain = np.eye(self.origin.size)[: self.origin.size * self.freedom.nonnegative]
        plain = plain * len(self.array)
        stacked = np.r_[_real(rows), plain]
        q, r = np.linalg.qr(stacked @ self.directions)
        directions = np.linalg.solve(r.T, self.directions.T).T
        origin = self.origin - directions @ (q.T @ (stacked @ self.origin))
        answer = solvers.solve(
            solvers.Sampled(
                rows @ directions,
                rows @ origin,
                minimised,
                signs,
                plain @ directions,
                plain @ origin,
                max(FLOOR / scale, 1e-3),
            )
        )
        if answer is None or answer.dual * scale > CAP:
            return None
        y = origin + directions @ answer.z
        return y.clip(0) if self.freedom.nonnegative else y, answer.t * scale, answer.dual * scale


def minimax(
    array: LinearArray, freedom: Freedom, bands: Sequence[Band], exact_deg: Sequence[float]
) -> Solution | None:
    """Minimise the highest level in the bands that have no limit. None if the limits conflict.

    `array` is centred on the origin, with `beam_deg` set. Every round drops all but finitely many
    angles, so its dual objective bounds the continuous problem from below.
    """
    space = _Space(array, freedom, exact_deg)
    if not space.has_beam:
        return None
    aperture = max(float(np.ptp(array.positions)), len(array) / 2)
    samples = [first_angles(band, aperture, 1.5 if band.limit == CAP else 2) for band in bands]
    levels = [np.nan if band.limit is None else band.limit for band in bands]
    limits = np.repeat(levels, [angles.size for angles in samples])
    rows, signs = space.rows(np.concatenate(samples)), np.zeros(limits.size)
    scale, bound, design = FIRST_SCALE, 0.0, None
    for round_ in range(ROUNDS):
        # Slow progress means many designs tie, and the simplex method hops between the extreme
        # ones. Complex rows go to the interior-point solver, which returns a central one.
        sampled = rows + 0j if round_ >= SIMPLEX_ROUNDS else rows, limits, signs
        solved = space.solve(*sampled, scale)
        if solved is None and scale < FIRST_SCALE:  # the level may have risen out of range
            solved = space.solve(*sampled, scale := FIRST_SCALE)
        if solved is None:
            return None
        y, level, dual = solved
        design, in_scale = array.with_weights(freedom.basis @ y), level > 2e-3 * scale
        scale = max(level, FLOOR)
        if not in_scale:  # the level fell out of this round's range
            continue
        bound = max(bound, dual)
        peaks = [peaks_in(band, design) for band in bands]
        peak_limits = np.repeat(levels, [angles.size for angles in peaks])
        peak_rows = space.rows(np.concatenate(peaks))
        field = peak_rows @ y
        excess = np.abs(field) / np.where(np.isnan(peak_limits), scale, peak_limits)
        if excess.max() <= TOLERANCE:
            break
        new = excess > 1 + 1e-5
        rows, limits = np.r_[rows, peak_rows[new]], np.r_[limits, peak_limits[new]]
        signs = np.r_[signs, np.sign(field[new].real)]
    else:
        raise ValueError(
            "the solver did not converge on this specification; relax a limit a little"
        )
    if scale < 1.01 * FLOOR:
        return Solution(
            design, 0.0, "The optimum is below -160 dB, deeper than the solver resolves."
        )
    if space.truncated:
        note = "Superdirective weights, beyond what the solver resolves, might do better."
        return Solution(design, 0.0, note)
    return Solution(design, bound, "")
