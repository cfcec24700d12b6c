"""The peaks, minima and level crossings of one pattern."""

from collections.abc import Callable

import numpy as np

from nullkit import _cells
from nullkit._checks import Complexes, Floats

NOISE = 1e-12  # of Σ|wₙ|: differences below -240 dB are rounding, not lobes


class Lobes:
    """The shape of |AF| along a coordinate s, which runs from -1 to 1 as θ runs from -90° to 90°.

    `cells` and `field` (a function of s) both give AF / `scale`, and `to_deg` turns s into degrees.
    `angles_deg` holds the peaks and minima in turn, with both ends, and `heights` holds |AF| there.
    """

    def __init__(
        self,
        cells: _cells.Cells,
        field: Callable[[Floats], Complexes],
        to_deg: Callable[[Floats], Floats],
        scale: float,
    ) -> None:
        self._cells, self._field, self._to_deg, self._scale = cells, field, to_deg, scale
        self._marks, self._mark_heights, turning = _cells.landmarks(cells, NOISE)
        if self._mark_heights.max() < 1e3 * NOISE:
            raise ValueError("the weights cancel in every direction, so there is no beam")

        # Neighbours of equal height are one point: the turning point, if there is one among them.
        group = np.r_[0, np.cumsum(np.abs(np.diff(self._mark_heights)) > NOISE)]
        order = np.lexsort((-turning, group))
        chosen = order[np.r_[True, np.diff(group) > 0]]
        rising = np.diff(self._mark_heights[chosen]) > 0
        if chosen.size > 1:
            chosen = chosen[np.r_[True, rising[1:] != rising[:-1], True]]
        self._points, self.heights = self._marks[chosen], scale * self._mark_heights[chosen]
        self.angles_deg = self.degrees(self._points)
        self.top = float(self.heights.max())

    def degrees(self, s: Floats | float) -> Floats:
        """Turn the coordinate into degrees."""
        return self._to_deg(np.where(np.abs(s) > 1 - 1e-14, np.sign(s), s))

    def main(self, beam_deg: float) -> int:
        """Index of the highest peak: among equals the nearest to `beam_deg`, then the positive."""
        equal = np.flatnonzero(self.heights >= self.top * (1 - 1e-9))[::-1]
        return int(equal[np.argmin(np.abs(self.angles_deg[equal] - beam_deg).round(6))])

    def _above(self, s: float, height: float) -> float:
        return float(abs(self._field(np.asarray(s)))) - height

    def _crossing(self, inner: float, outer: float, height: float) -> float:
        from scipy.optimize import brentq

        if self._above(inner, height) * self._above(outer, height) >= 0:  # equal within rounding
            return min(inner, outer, key=lambda s: abs(self._above(s, height)))
        return brentq(self._above, inner, outer, args=(height,), xtol=1e-14)

    def mean_power(self) -> float:
        """The mean of |AF|² along s, relative to the peak."""
        return _cells.mean_power(self._cells) * (self._scale / self.top) ** 2

    def half_power_deg(self, index: int, side: int) -> float:
        """The first angle on one `side` (±1) of peak `index` where the power has halved, or NaN."""
        height = self.heights[index] / self._scale / np.sqrt(2)
        outward = slice(None, None, side)
        marks, heights = self._marks[outward], self._mark_heights[outward]
        below = (side * (marks - self._points[index]) > 0) & (heights <= height + NOISE)
        if not below.any():
            return np.nan
        i = int(below.argmax())
        return float(self.degrees(self._crossing(marks[i - 1], marks[i], height)))

    def minimum_deg(self, index: int) -> float:
        """The angle of the minimum at point `index`.

        A multiple zero (a binomial array has one) lies in a valley whose bottom is all rounding
        error. It is placed midway between the valley's walls.
        """
        s, step = float(self._points[index]), 1e-7 * float(self._cells.halves.max())
        if max(self._above(s, NOISE), self._above(s - np.copysign(step, s), NOISE)) > 0:
            return float(self.angles_deg[index])
        walls = []
        for side in (-1, 1):
            reach = step
            while self._above(s + side * reach, NOISE) < 0 and reach < 2:
                reach *= 1.5
            walls.append(self._crossing(s, s + side * reach, NOISE))
        middle = (walls[0] + walls[1]) / 2
        at_end = abs(middle) > 1 - 1e-3 * (walls[1] - walls[0])
        return float(self.degrees(np.sign(middle) if at_end else middle))
