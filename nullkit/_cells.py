"""A pattern as short polynomial pieces, exact to rounding, and all of their turning points.

The array factor is band-limited, so over half a lobe it equals a polynomial of low degree.
Descartes' rule of signs, in the Bernstein basis, then counts the turning points of |AF|² in each
piece. Unlike a grid, this cannot step over two that lie close together.
"""

from collections.abc import Callable
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import NDArray

from nullkit import _checks
from nullkit._checks import Complexes, Floats

TERMS = 17  # (π/4)¹⁷/17! < 10⁻¹⁶
CHUNK = 1 << 20  # complex numbers held at once when elements meet angles
_ORDERS = np.arange(TERMS)
_DEGREE = 2 * TERMS - 3  # of the slope of |AF|²


class Cells(NamedTuple):
    """Piece i is Σₖ coefficients[i, k]·tᵏ at the point centres[i] + halves[i]·t, for |t| ≤ 1."""

    centres: Floats
    halves: Floats
    coefficients: Complexes


def expand(positions: Floats, weights: Complexes) -> Cells:
    """Taylor-expand Σ wₙ·exp(j2π·xₙ·u) over -1 ≤ u ≤ 1; `positions` are sorted and centred."""
    size, aperture = positions.size, positions[-1] - positions[0]
    if size > 64 and aperture > 4:
        lattice = np.linspace(positions[0], positions[-1], size)
        if np.abs(positions - lattice).max() <= 1e-15 * aperture:
            return _expand_by_fft(positions, weights)
    if size * aperture > _checks.MAX_IRREGULAR_SIZE:
        raise ValueError(
            f"positions: {size:,} unevenly spaced elements over {aperture:,.0f} wavelengths are "
            f"beyond the limit of {_checks.MAX_IRREGULAR_SIZE:.0e} for elements × aperture"
        )
    return _expand_directly(positions, weights, -1, 1, int(4 * aperture) + 1)


def _taylor_terms(positions: Floats, weights: Complexes, half: float) -> Complexes:
    """wₙ·(j2π·xₙ·half)ᵏ / k!, shape (elements, TERMS)."""
    steps = np.multiply.outer(2j * np.pi * half * positions, 1 / _ORDERS[1:])
    return np.cumprod(np.column_stack([weights, steps]), axis=1)


def _expand_directly(
    positions: Floats, weights: Complexes, low: float, high: float, pieces: int
) -> Cells:
    half = (high - low) / (2 * pieces)
    centres = low + half * (2 * np.arange(pieces) + 1.0)
    terms = _taylor_terms(positions, weights, half)
    rows = max(1, CHUNK // positions.size)
    blocks = [
        np.exp(2j * np.pi * np.multiply.outer(centres[i : i + rows], positions)) @ terms
        for i in range(0, pieces, rows)
    ]
    return Cells(centres, np.full(pieces, half), np.concatenate(blocks))


def _expand_by_fft(positions: Floats, weights: Complexes) -> Cells:
    """On a lattice the centres are FFT bins. Each piece keeps an overall phase of its own."""
    from scipy import fft

    spacing = (positions[-1] - positions[0]) / (positions.size - 1)
    length = fft.next_fast_len(2 * positions.size)
    half = 0.5 / (spacing * length)
    last = int(np.ceil((1 / half - 1) / 2)) - 1
    bins = np.arange(-last, last + 1)
    spectrum = fft.ifft(_taylor_terms(positions, weights, half), length, axis=0, norm="forward")
    inner = Cells(2 * half * bins, np.full(bins.size, half), spectrum[bins % length])
    reach = half * (2 * last + 1)
    left = _expand_directly(positions, weights, -1, -reach, 1)
    right = _expand_directly(positions, weights, reach, 1, 1)
    return Cells._make(map(np.concatenate, zip(left, inner, right, strict=True)))


def interpolate(function: Callable[[Floats], Complexes], edges: Floats) -> Cells:
    """Fit a function that is smooth between `edges`, at the Chebyshev points of each piece."""
    centres, halves = (edges[1:] + edges[:-1]) / 2, np.diff(edges) / 2
    nodes = np.cos(np.pi * (_ORDERS + 0.5) / TERMS)
    values = function(centres + np.multiply.outer(nodes, halves))
    coefficients = np.linalg.solve(np.vander(nodes, increasing=True), values)
    return Cells(centres, halves, coefficients.T.astype(complex))


def _substitute(terms: int, offset: float, scale: float) -> Floats:
    """The matrix that takes the coefficients of p(t) to those of p(offset + scale·t)."""
    matrix = np.zeros((terms, terms))
    for k in range(terms):
        matrix[k, : k + 1] = polynomial.polypow([offset, scale], k)
    return matrix


_LEFT, _RIGHT = _substitute(TERMS, -0.5, 0.5), _substitute(TERMS, 0.5, 0.5)
_TO_BERNSTEIN = np.array(
    [
        [
            sum((-1) ** (k - j) * comb(k, j) * comb(_DEGREE - k, i - j) for j in range(i + 1))
            / comb(_DEGREE, i)
            for i in range(_DEGREE + 1)
        ]
        for k in range(_DEGREE + 1)
    ]
)
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(TERMS)


def _slope(coefficients: Complexes) -> Floats:
    """Coefficients of Re(p̄·p′), half the slope of |p|²."""
    columns = np.ascontiguousarray(coefficients.T)
    derivative = columns[1:] * _ORDERS[1:, None]
    slope = np.zeros((_DEGREE + 1, len(coefficients)))
    for k, column in enumerate(columns.conj()):
        slope[k : k + TERMS - 1] += (column * derivative).real
    return slope.T


def _sign_changes(controls: Floats) -> NDArray[np.intp]:
    positive = controls > 0
    return (positive[:, 1:] != positive[:, :-1]).sum(axis=1)


def _only_root(slope: Floats, controls: Floats) -> Floats:
    """Newton's method, kept in a bracket, from where the Bernstein control points change sign."""
    rising = controls[:, -1] > 0
    t = 2 * (((controls > 0) != rising[:, None]).sum(axis=1) - 0.5) / _DEGREE - 1
    low, high = np.full(t.size, -1.0), np.ones(t.size)
    curvature = slope[:, 1:] * np.arange(1, _DEGREE + 1)
    for _ in range(60):
        powers = np.vander(t, _DEGREE + 1, increasing=True)
        value = np.einsum("ik,ik->i", slope, powers)
        beyond = (value > 0) == rising
        low, high = np.where(beyond, low, t), np.where(beyond, t, high)
        with np.errstate(divide="ignore", invalid="ignore"):
            step = t - value / np.einsum("ik,ik->i", curvature, powers[:, :-1])
        inside = (step >= low - 1e-9) & (step <= high + 1e-9)
        previous, t = t, np.where(inside, np.clip(step, -1, 1), (low + high) / 2)
        if np.abs(t - previous).max(initial=0) < 1e-9:
            break
    return t


def _isolate(cells: Cells, floor: float) -> tuple[Cells, Floats, Floats]:
    """Halve pieces until none has two turning points, ignoring ripple below `floor`.

    Returns the pieces, with each one's slope in the power basis and in Bernstein's.
    """
    done: list[list[NDArray[Any]]] = []
    for depth in range(40, -1, -1):
        slope = _slope(cells.coefficients)
        controls = slope @ _TO_BERNSTEIN
        ripple = np.abs(cells.coefficients[:, 1:]).sum(axis=1)
        split = (_sign_changes(controls) > 1) & (ripple > floor) & (depth > 0)
        done.append([part[~split] for part in (*cells, slope, controls)])
        if not split.any():
            break
        centres, halves = cells.centres[split], cells.halves[split] / 2
        cells = Cells(
            np.concatenate([centres - halves, centres + halves]),
            np.concatenate([halves, halves]),
            np.concatenate([cells.coefficients[split] @ side for side in (_LEFT, _RIGHT)]),
        )
    *pieces, slope, controls = map(np.concatenate, zip(*done, strict=True))
    return Cells._make(pieces), slope, controls


def landmarks(cells: Cells, floor: float) -> tuple[Floats, Floats, Floats]:
    """Return sorted points between which |p| is monotonic, |p| there, and 1 at turning points.

    They are the turning points and the ends of the pieces.
    """
    end = cells.centres[-1:] + cells.halves[-1:]
    found: list[tuple[Floats, ...]] = [
        (end, np.abs(cells.coefficients[-1:].sum(axis=1)), np.zeros(1))
    ]
    for first in range(0, len(cells.centres), 1024):  # blocks that fit the processor's cache
        block = Cells._make(part[first : first + 1024] for part in cells)
        (centres, halves, coefficients), slope, controls = _isolate(block, floor)
        found.append((centres - halves, np.abs(coefficients @ (-1.0) ** _ORDERS), 0 * centres))
        one = _sign_changes(controls) == 1
        t = _only_root(slope[one], controls[one])
        values = np.einsum("ik,ik->i", coefficients[one], np.vander(t, TERMS, increasing=True))
        found.append((centres[one] + halves[one] * t, np.abs(values), np.ones(t.size)))
    points, heights, turning = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(points, kind="stable")
    return points[order], heights[order], turning[order]


def mean_power(cells: Cells) -> float:
    """The mean of |p|² over -1 to 1, by Gauss's rule, which is exact for these pieces."""
    values = cells.coefficients @ np.vander(_NODES, TERMS, increasing=True).T
    return float(cells.halves @ (np.abs(values) ** 2 @ _NODE_WEIGHTS)) / 2
