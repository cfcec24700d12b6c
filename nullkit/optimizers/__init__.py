"""Six population searches behind one signature.

    search = pso(cost, bounds, seed=0, start=None, population=30, iterations=1000, evaluations=None)
    searches = pso.batch(cost, bounds, seeds, ...)

`cost` takes a whole population, shape (members, unknowns), and returns a cost for each member.
`bounds` is one (low, high) pair per unknown. `start` joins the random first population. If
`evaluations` is given it replaces `iterations`, and the run uses exactly that many.
"""

from nullkit.optimizers._tally import Optimizer, Search
from nullkit.optimizers.differential import de
from nullkit.optimizers.genetic import rga
from nullkit.optimizers.swarm import epso, iapso, pso
from nullkit.optimizers.weeds import iwo

BY_NAME: dict[str, Optimizer] = {
    "pso": pso,
    "epso": epso,
    "iapso": iapso,
    "de": de,
    "iwo": iwo,
    "rga": rga,
}

__all__ = ["BY_NAME", "Search", "de", "epso", "iapso", "iwo", "pso", "rga"]
