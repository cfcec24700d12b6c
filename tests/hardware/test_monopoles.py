import numpy as np
import pytest

import nullkit as nk
from nullkit.hardware.monopoles import LEVELS, monopole_array

arrays = pytest.mark.parametrize(
    ("n", "level"), [(n, level) for n in (8, 15) for level in LEVELS[n]]
)


@arrays
def test_reciprocity_between_separate_runs(n, level):
    s = monopole_array(n, level=level).scattering
    assert 0 < np.abs(s - s.T).max() < 0.02 * np.abs(s - np.diag(np.diag(s))).max()


@arrays
def test_passivity(n, level):
    board = monopole_array(n, level=level)
    assert np.linalg.norm(board.scattering, 2) < 1
    returned = (np.abs(board.scattering) ** 2).sum(axis=0)
    assert np.all(returned[: (n + 1) // 2] + board.about["radiated"] < 1)


def test_the_single_element_converges_with_the_mesh():
    gains = np.array([np.abs(monopole_array(1, level=k).patterns.values[0]) for k in LEVELS[1]])
    changes = np.abs(20 * np.log10(gains[1:] / gains[:-1])).max(axis=1)
    assert changes[-1] < min(changes[0], 0.2)


@pytest.mark.parametrize("n", [8, 15])
def test_phases_follow_the_books_convention(n):
    board = monopole_array(n)
    steered = board.driven_as(nk.LinearArray.uniform(n).steered(25))
    assert nk.measure(steered).peak_deg == pytest.approx(25, abs=1.5)
    assert board.positions == pytest.approx(nk.LinearArray.uniform(n).positions)
    assert board.about["solver"].startswith("openEMS")


def test_an_unsolved_board_is_refused():
    with pytest.raises(ValueError, match="solved boards"):
        monopole_array(9)
