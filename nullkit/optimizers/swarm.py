"""Particle swarms: plain, enhanced (fitness-distance ratio) and adaptive (Cauchy mutation).

Equation numbers are those of Shaban, Mohamed and Kamal (2016).
"""

from collections.abc import Callable

import numpy as np

from nullkit._checks import Floats
from nullkit.optimizers._tally import Tally, optimizer

Pull = Callable[[Floats, Floats, Floats, Floats], Floats]
"""(positions, their costs, personal bests, their costs) → the change of velocity."""


def _fly(tally: Tally, x: Floats, inertia: float, pull: Pull) -> None:
    """v ← w·v + pull and x ← x + v (eqs. 5 and 6). A particle that meets a bound stops there."""
    velocity = (tally.scatter(x.shape[1]) - x) / 2
    costs = tally.evaluate(x)
    own, own_costs = x.copy(), costs.copy()
    for _ in tally.progress():
        moved = tally.clip(x + inertia * velocity + pull(x, costs, own, own_costs))
        x, velocity = moved, moved - x
        costs = tally.evaluate(x)
        better = costs <= own_costs
        own[better], own_costs[better] = x[better], costs[better]


@optimizer(population=30, iterations=1000)
def pso(tally: Tally, x: Floats, *, inertia: float = 0.4, confidence: float = 2.0) -> None:
    """Each particle is pulled to its own best point and to the swarm's; c₁ = c₂ = `confidence`."""

    def pull(x: Floats, costs: Floats, own: Floats, own_costs: Floats) -> Floats:
        r = tally.random(2, *x.shape[1:])
        return confidence * (r[:, 0] * (own - x) + r[:, 1] * (tally.best[:, None] - x))

    _fly(tally, x, inertia, pull)


@optimizer(population=30, iterations=1000)
def epso(tally: Tally, x: Floats, *, inertia: float = 0.4, confidence: float = 1.0) -> None:
    """PSO with two more pulls (eq. 8), c₁ … c₄ = `confidence`.

    Each leads to the personal best of least fitness-distance ratio, (its cost - the cost here) /
    distance: the local candidate as seen from the particle, the global one from the swarm's best.
    """

    def pull(x: Floats, costs: Floats, own: Floats, own_costs: Floats) -> Floats:
        best = tally.best[:, None]
        a, b = x - best, own - best  # a nearby origin keeps small distances accurate
        aa, bb = np.einsum("rmk,rmk->rm", a, a), np.einsum("rmk,rmk->rm", b, b)
        squares = aa[:, :, None] + bb[:, None] - 2 * a @ b.swapaxes(1, 2)
        own_costs, costs = np.minimum(own_costs, 1e200), np.minimum(costs, 1e200)
        ratio = (own_costs[:, None] - costs[:, :, None]) / np.sqrt(np.abs(squares) + 1e-30)
        local = tally.pick(own, ratio.argmin(axis=2))
        rise = (own_costs - own_costs.min(axis=1, keepdims=True)) / np.sqrt(bb + 1e-30)
        rival = tally.pick(own, np.where(bb > 0, rise, np.inf).argmin(axis=1, keepdims=True))
        r1, r2, r3, r4 = tally.random(4, *x.shape[1:]).swapaxes(0, 1)
        return confidence * (r1 * (own - x) - r2 * a + r3 * (local - x) + r4 * (rival - x))

    _fly(tally, x, inertia, pull)


@optimizer(population=30, iterations=1000)
def iapso(
    tally: Tally,
    x: Floats,
    *,
    inertia: float = 0.4,
    confidence: float = 2.0,
    cauchy_scale: float = 1.0,
) -> None:
    """PSO whose c₁ and c₂ get fresh Cauchy noise per particle and step (eqs. 10 and 11).

    The mutated factors are kept within the paper's range of 1 to 4.
    """

    def pull(x: Floats, costs: Floats, own: Floats, own_costs: Floats) -> Floats:
        cauchy = np.tan(np.pi * (tally.random(2, x.shape[1], 1) - 0.5))
        r = np.clip(confidence + cauchy_scale * cauchy, 1, 4) * tally.random(2, *x.shape[1:])
        return r[:, 0] * (own - x) + r[:, 1] * (tally.best[:, None] - x)

    _fly(tally, x, inertia, pull)
