import numpy as np
import pytest

import nullkit as nk
from nullkit import sampled


@pytest.mark.parametrize("jitter", [0, 0.05])
def test_a_population_on_a_grid_agrees_with_measure(jitter):
    rng = np.random.default_rng(0)
    array = nk.LinearArray(0.45 * np.arange(11) + jitter * rng.normal(size=11))
    grid = np.linspace(-90, 90, 9001)
    weights = rng.uniform(0.5, 1, (8, 11)) * np.exp(0.2j * rng.normal(size=(8, 11)))
    power = sampled.Sampler(array, grid).power(weights)
    lobes = sampled.find_lobes(power)
    for k, w in enumerate(weights):
        m = nk.measure(array.with_weights(w))
        assert power[k] == pytest.approx(abs(array.with_weights(w).factor(grid)) ** 2, abs=1e-11)
        assert grid[lobes.right[k]] - grid[lobes.left[k]] == pytest.approx(m.fnbw_deg, abs=0.02)
        level = sampled.power_db(lobes.sidelobe_power, lobes.peak_power)[k]
        assert level == pytest.approx(m.psll_db, abs=1e-3)


def test_peaks_at_the_ends_of_a_row():
    lobes = sampled.find_lobes(np.array([[9.0, 4, 1, 2, 1], [3, 1, 2, 4, 9], [1, 2, 9, 2, 1]]))
    assert lobes.left.tolist() == [0, 1, 0]
    assert lobes.right.tolist() == [2, 4, 4]
    assert lobes.sidelobe_power.tolist() == [2, 3, 0]
