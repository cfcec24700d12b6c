"""Classical differential evolution."""

import numpy as np

from nullkit._checks import Floats
from nullkit.optimizers._tally import Tally, optimizer


@optimizer(population=25, iterations=100)
def de(tally: Tally, x: Floats, *, scale: float = 0.5, crossover: float = 0.9) -> None:
    """DE/rand/1/bin: cross each member with a + `scale`·(b - c), and keep the better of the two."""
    costs = tally.evaluate(x)
    _, members, unknowns = x.shape
    for _ in tally.progress():
        draws = tally.random(members, unknowns + 2)
        # The next three members round a shuffled ring are distinct, and random for each member.
        order = draws[..., -1].argsort(axis=1)
        ring, place = tally.pick(x, np.hstack([order, order[:, :3]])), order.argsort(axis=1)
        mutant = tally.pick(ring[:, 1:-2] + scale * (ring[:, 2:-1] - ring[:, 3:]), place)
        forced = np.arange(unknowns) == (unknowns * draws[..., -2:-1]).astype(int)
        trial = np.where((draws[..., :-2] < crossover) | forced, tally.clip(mutant), x)
        trial_costs = tally.evaluate(trial)
        x = np.where((trial_costs <= costs)[..., None], trial, x)
        costs = np.minimum(costs, trial_costs)
