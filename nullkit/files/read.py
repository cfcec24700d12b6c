"""Weights and element patterns, as engineers save them."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from nullkit import _checks
from nullkit._checks import Complexes, Floats
from nullkit.array import LinearArray
from nullkit.elements import ElementPatterns
from nullkit.files.table import Column, read_columns

_METRES = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
_LIGHT = 299_792_458.0


@contextmanager
def _naming(path: str | os.PathLike[str]) -> Iterator[Path]:
    try:
        yield Path(path)
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None


def _by_role(columns: list[Column]) -> dict[str | None, Column]:
    found: dict[str | None, Column] = {}
    for column in columns:
        if column.role == "offset" and np.ptp(column.real()):
            raise ValueError(f"column {column.name!r} varies, but the array must lie along x")
        if column.role in found and column.role not in ("skip", "offset"):
            raise ValueError(
                f"columns {found[column.role].name!r} and {column.name!r} give the same thing; "
                "use --columns, with skip for one of them"
            )
        found[column.role] = column
    return found


def _complex(found: dict[str | None, Column], phase_unit: str | None) -> Complexes:
    """From real and imaginary parts if there are any, or else from amplitude and phase."""
    amplitude = found.get("amplitude")
    values = None if amplitude is None else amplitude.values
    if amplitude and amplitude.unit == "db":
        values = (10 ** (amplitude.real().clip(max=3000) / 20)).astype(complex)
    if ("real" in found) != ("imag" in found):
        raise ValueError("a real part needs an imaginary part beside it, and the other way round")
    if amplitude and values is not None and "phase" in found:
        amplitude.real()
        unit = found["phase"].unit_or(phase_unit, ["deg", "rad"], "--phase-unit")
        values = values * np.exp(1j * found["phase"].real() * (np.pi / 180 if unit == "deg" else 1))
    if "real" in found:
        parts = found["real"].real() + 1j * found["imag"].real()
        same = parts if "phase" in found else abs(parts)
        if values is not None and abs(values - same).max() > 0.02 * abs(parts).max():
            raise ValueError("amplitude and phase disagree with real and imaginary; use --columns")
        return parts
    if values is None:
        raise ValueError("there is no column of amplitudes, or of real and imaginary parts")
    return values


def _wavelengths(found: dict[str | None, Column], unit: str | None, hertz: float | None) -> Floats:
    column = found["position"]
    if "real" in found and found["real"].name.lower() == "weight_real" and not column.unit:
        unit = unit or "m"  # the export of phased-array-modeling
    unit = column.unit_or(unit, ["wl", *_METRES], "--position-unit")
    if unit == "wl":
        return column.real()
    if hertz is None:
        raise ValueError(f"column {column.name!r} is in {unit}; give --frequency, in Hz")
    if _checks.positive("--frequency", hertz) < 1e4:
        raise ValueError(f"--frequency is in Hz; for {hertz:g} GHz give {hertz:g}e9")
    return column.real() * _METRES[unit] * hertz / _LIGHT


def _mirrored(positions: Floats, weights: Complexes) -> tuple[Floats, Complexes]:
    if positions.min() < 0 < positions.max():
        raise ValueError("--half needs positions on one side of the centre, but these are on both")
    order = np.argsort(np.abs(positions))
    x, w = np.abs(positions)[order], weights[order]
    return np.r_[-x[x > 0][::-1], x], np.r_[w[x > 0][::-1], w]


def read_weights(
    path: str | os.PathLike[str],
    *,
    spacing: float | None = None,
    half: bool = False,
    odd: bool = False,
    start: str | None = None,
    frequency: float | None = None,
    phase_unit: str | None = None,
    position_unit: str | None = None,
    columns: Sequence[str] | str | None = None,
    decimal: str | None = None,
) -> LinearArray:
    """Read an array from a table of weights. Each keyword is a flag of `nullkit measure`.

    A file with no positions gets `spacing`, by default half a wavelength. With `half`, it holds one
    side of a symmetric array from the centre outwards (unless `start` is "edge"), and with `odd`
    it includes the centre element. Anything ambiguous raises a `ValueError` that names the flag
    which settles it.
    """
    with _naming(path) as file:
        found = _by_role(read_columns(file, columns, decimal))
        if "angle" in found and found.setdefault("phase", found["angle"]) is not found["angle"]:
            raise ValueError("there is both a phase and an angle column; use --columns")
        weights = _complex(found, phase_unit)
        if (odd or start) and not half:
            raise ValueError("--odd and --start go with --half")
        if "position" in found:
            if spacing is not None:
                raise ValueError("the file has its own positions; leave out --spacing")
            positions = _wavelengths(found, position_unit, frequency)
            if np.unique(positions).size < positions.size:
                raise ValueError(f"column {found['position'].name!r} gives a position twice")
            if odd and np.abs(positions).min() > 0:
                raise ValueError("--odd needs an element at position 0")
        else:
            if "element" in found:
                numbers = found["element"].real()
                if np.any(np.diff(np.sort(numbers)) != 1):
                    raise ValueError(f"column {found['element'].name!r} skips or repeats a number")
                weights = weights[numbers.argsort()]
            if half and start is None and abs(weights[-1]) > abs(weights[0]):
                raise ValueError("the half rises along the list; give --start centre or edge")
            if start and _checks.choice("--start", start, ["centre", "edge"]) == "edge":
                weights = weights[::-1]
            first = (0 if odd else 0.5) if half else (1 - weights.size) / 2
            step = _checks.positive("--spacing", 0.5 if spacing is None else spacing)
            positions = (first + np.arange(weights.size)) * step
        return LinearArray(*(_mirrored(positions, weights) if half else (positions, weights)))


def read_patterns(path: str | os.PathLike[str]) -> ElementPatterns:
    """Read element patterns: one row for each `element` and `angle_deg`, with its complex field.

    The field is `real` and `imag`, or an amplitude and `phase_deg`. Elements are taken in the order
    of their numbers.
    """
    with _naming(path) as file:
        found = _by_role(read_columns(file))
        if "element" not in found or "angle" not in found:
            raise ValueError("patterns need the columns element and angle_deg")
        for column in (found["angle"], found.get("phase")):
            if column and column.unit not in ("deg", "rad"):
                raise ValueError(
                    f"column {column.name!r} has no unit; end its name in _deg or _rad"
                )
        theta = found["angle"].real() * (1 if found["angle"].unit == "deg" else 180 / np.pi)
        elements, row = np.unique(found["element"].real(), return_inverse=True)
        angles, place = np.unique(theta, return_inverse=True)
        cell = row * angles.size + place
        if not theta.size == np.unique(cell).size == elements.size * angles.size:
            raise ValueError("every element needs exactly one row at each of the same angles")
        fields = _complex(found, None)[cell.argsort()]
        return ElementPatterns(angles, fields.reshape(elements.size, angles.size))
