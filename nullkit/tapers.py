"""Classical amplitude tapers for equally spaced elements, each scaled to a largest weight of 1."""

import warnings

import numpy as np

from nullkit import _checks
from nullkit._checks import Floats

__all__ = ["chebyshev", "taylor", "taylor_one_parameter", "uniform"]


def _size(elements: int) -> int:
    return _checks.count("elements", elements, 1, _checks.MAX_ELEMENTS)


def uniform(elements: int) -> Floats:
    """Equal weights."""
    return np.ones(_size(elements))


def chebyshev(elements: int, sidelobe_db: float) -> Floats:
    """Dolph-Chebyshev weights: every sidelobe at `sidelobe_db` (negative)."""
    from scipy.signal import windows

    with warnings.catch_warnings():  # SciPy's advice concerns spectral analysis
        warnings.filterwarnings("ignore", "This window is not suitable")
        return windows.chebwin(_size(elements), -_checks.level("sidelobe_db", sidelobe_db))


def taylor(elements: int, sidelobe_db: float, nbar: int = 6) -> Floats:
    """Taylor's n̄ line source, sampled: `nbar` - 1 sidelobes near `sidelobe_db`, then a decay."""
    from scipy.signal import windows

    level = _checks.level("sidelobe_db", sidelobe_db)
    weights = windows.taylor(_size(elements), _checks.count("nbar", nbar, 1, 100), -level)
    return weights / weights.max()


def taylor_one_parameter(elements: int, sidelobe_db: float) -> Floats:
    """Taylor's one-parameter line source I₀(πB·√(1 - z²)), with z = ±1 at the end elements.

    B solves R = 4.603·sinh(πB)/(πB) for the voltage ratio R. The level is that of the continuous
    source, so a short array's first sidelobe differs from it.
    """
    from scipy.optimize import brentq

    excess = 10 ** (-_checks.level("sidelobe_db", sidelobe_db) / 20) / 4.603339
    if excess <= 1:
        raise ValueError("sidelobe_db must be below -13.26, the level of a uniform line source")
    weights = np.kaiser(_size(elements), brentq(lambda b: np.sinh(b) / b - excess, 1e-9, 50))
    return weights / weights.max()
