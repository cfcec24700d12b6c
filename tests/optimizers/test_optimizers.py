import numpy as np
import pytest

from nullkit import optimizers
from nullkit.optimizers.weeds import seed_counts

BOUNDS = [(-1, 1), (0, 2), (-1, 1)]
CENTRE = np.array([0.3, 1.2, -0.5])
each = pytest.mark.parametrize("optimizer", optimizers.BY_NAME.values(), ids=optimizers.BY_NAME)


def bowl(x):
    return ((x - CENTRE) ** 2).sum(axis=1)


@each
def test_finds_the_minimum_of_a_bowl(optimizer):
    search = optimizer(bowl, BOUNDS, seed=1, iterations=300)
    assert search.x == pytest.approx(CENTRE, abs=2e-3)
    assert search.cost == search.history[-1] == bowl(search.x[None])[0]
    assert search.history.size == 301
    assert np.all(np.diff(search.history) <= 0)


@each
def test_spends_exactly_its_budget_inside_the_bounds(optimizer):
    seen = []

    def outside(x):
        seen.append(x.copy())
        return bowl(x - 5)

    search = optimizer(outside, BOUNDS, evaluations=1234)
    points = np.concatenate(seen)
    assert len(points) == search.evaluations == 1234
    assert np.all((points >= np.array(BOUNDS)[:, 0]) & (points <= np.array(BOUNDS)[:, 1]))


@each
@pytest.mark.parametrize("length", [{"iterations": 30}, {"evaluations": 700}])
def test_a_seed_gives_the_same_run_alone_or_in_a_batch(optimizer, length):
    batch = optimizer.batch(bowl, BOUNDS, [4, 5, 6], **length)
    alone = optimizer(bowl, BOUNDS, seed=5, **length)
    assert np.array_equal(batch[1].history, alone.history)
    assert np.array_equal(batch[1].x, alone.x)
    assert not np.array_equal(batch[0].x, alone.x)


@each
def test_start_is_kept_and_nan_never_wins(optimizer):
    def holed(x):
        return np.where(x[:, 0] < 0, np.nan, bowl(x))

    assert optimizer(holed, BOUNDS, start=CENTRE, iterations=5).cost == 0


def test_the_three_swarms_differ():
    runs = [optimizers.BY_NAME[n](bowl, BOUNDS, iterations=9) for n in ("pso", "epso", "iapso")]
    assert len({run.cost for run in runs}) == 3


def test_best_weed_gets_most_seeds_unless_eq_1_is_taken_as_printed():
    costs = np.array([0.0, 5.0, 10.0, np.inf])
    assert seed_counts(costs, 0, 4).tolist() == [4, 2, 0, 0]
    assert seed_counts(costs, 0, 4, printed=True).tolist() == [0, 2, 4, 0]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"bounds": [(1, 0)]}, "low first"),
        ({"iterations": 10**9}, "beyond the limit"),
        ({"evaluations": 10**12}, "beyond the limit"),
        ({"start": [1]}, "one value for each"),
        ({"cost": lambda x: x.sum()}, "one value per row"),
    ],
)
def test_bad_settings(settings, message):
    with pytest.raises(ValueError, match=message):
        optimizers.de(**{"cost": bowl, "bounds": BOUNDS} | settings)
