"""Patterns of a whole population on a fixed grid: the inner loop of a search, never a report."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from nullkit import _checks
from nullkit._checks import Complexes, Floats
from nullkit.array import LinearArray


class Sampler:
    """A cached steering matrix, which makes a population's patterns one matrix product."""

    def __init__(self, array: LinearArray, angles_deg: ArrayLike) -> None:
        self.angles_deg = _checks.angles("angles_deg", angles_deg)
        _checks.count("elements × angles", len(array) * self.angles_deg.size, 1, _checks.MAX_MATRIX)
        self._matrix = np.ascontiguousarray(array.steering_matrix(self.angles_deg).T)
        self._array = array

    @cached_property
    def _lattice(self) -> tuple[Complexes, Floats] | None:
        """For equal spacing, |AF|² is a trigonometric polynomial in ψ that 2N - 1 samples fix.

        Returns the matrix that gives AF at those samples, and the one that interpolates them.
        """
        steps = np.diff(self._array.positions)
        if self._array.patterns is not None or not steps.size or np.ptp(steps) > 1e-12:
            return None
        size = 2 * steps.size + 1
        nodes, orders = 2 * np.pi * np.arange(size) / size, np.arange(steps.size + 1)
        coarse = np.exp(1j * np.outer(orders, nodes))
        fine = self._matrix * self._matrix[0].conj()
        return coarse, (2 * (coarse.conj().T @ fine).real - 1) / size

    def factor(self, weights: NDArray[Any]) -> Complexes:
        """AF for weights of shape (members, elements), in shape (members, angles)."""
        return weights @ self._matrix

    def power(self, weights: NDArray[Any]) -> Floats:
        """|AF|², in the same shape. Levels below about -140 dB are lost in rounding."""
        if self._lattice is None:
            return np.abs(self.factor(weights)) ** 2
        coarse, interpolation = self._lattice
        return np.abs(weights @ coarse) ** 2 @ interpolation


class SampledLobes(NamedTuple):
    """For each pattern, the sample numbers of its peak and first minima, and two powers."""

    peak: NDArray[np.intp]
    left: NDArray[np.intp]
    right: NDArray[np.intp]
    peak_power: Floats
    sidelobe_power: Floats


def find_lobes(power: Floats) -> SampledLobes:
    """Walk down from the highest sample of each row to the first minimum on either side."""
    members, samples = power.shape
    flat, starts = power.ravel(), np.arange(0, power.size, samples)
    rising = flat[1:] > flat[:-1]
    is_end = np.ones(flat.size, bool)
    np.greater(rising[1:], rising[:-1], out=is_end[1:-1])
    is_end[::samples] = is_end[samples - 1 :: samples] = True
    ends = np.flatnonzero(is_end)
    peak = power.argmax(axis=1)
    after = ends.searchsorted(starts + np.minimum(np.maximum(peak, 1), samples - 2))
    cuts = np.empty((members, 3), np.intp)
    cuts[:, 0], cuts[:, 1], cuts[:, 2] = starts, ends[after - 1], ends[after]
    highest = np.maximum.reduceat(flat, cuts.ravel()).reshape(members, 3)
    left, right = cuts[:, 1] - starts, cuts[:, 2] - starts
    sidelobes = np.maximum(highest[:, 0] * (left > 0), highest[:, 2] * (right < samples - 1))
    return SampledLobes(peak, left, right, flat[starts + peak], sidelobes)


def power_db(power: Floats, reference: Floats) -> Floats:
    """10·log₁₀ of a power ratio, finite even where either is zero."""
    return 10 * np.log10((np.abs(power) + 1e-300) / (reference + 1e-300))


def grid_deg(array: LinearArray, samples: int) -> Floats:
    """`samples` angles over ±90°, or more if the array is so long that they would miss lobes."""
    return np.linspace(-90, 90, max(samples, 2 * int(5 * np.ptp(array.positions)) + 1))
