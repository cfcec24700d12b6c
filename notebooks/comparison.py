# %% [markdown]
# # Which method should you use?
#
# Each paper tries its optimiser on its own problem, with its own cost and budget, so their results cannot
# be compared. Here all six optimisers get the same three problems, the same cost, the same start and the
# same number of evaluations. Since [the optimum is known](limits.ipynb), each can be scored by how far
# short it falls.

# %% tags=["setup", "hide-input"]
import time
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
from scipy import stats

import nullkit as nk
from nullkit import optimizers, plots
from nullkit.notebook import show
from nullkit.sampled import Sampler

# %% [markdown]
# ## The problems
#
# They grow from 6 unknowns to 40. For each we first find the optimum, and then make its sidelobe level
# part of the specification. That specification can be met, but only just.

# %% tags=["nbval-check-output"]
problems = {}
for name, size, control, spec in [
    ("one null", 12, "amplitude", nk.Spec(mainlobe_deg=28, nulls_deg=[35.5], null_db=-60)),
    ("wide null", 20, "amplitude", nk.Spec(mainlobe_deg=23, sectors_deg=[(17.5, 30)], null_db=-60)),
    ("three nulls", 20, "complex", nk.Spec(mainlobe_deg=21, nulls_deg=[27, -33, -40], null_db=-60)),
]:
    start = nk.LinearArray.uniform(size, weights=nk.tapers.chebyshev(size, -30))
    best = nk.optimum(start, spec, control=control)
    problems[name] = start, control, replace(spec, sidelobe_db=round(best.value_db, 3))
    print(f"{name}: {size} elements, {control} control, best sidelobes {best.value_db:.1f} dB")

# %% [markdown]
# A design's *distance* is the most by which it breaks any limit, in dB. The optimum has distance zero, and
# nothing has less. The searches minimise the distance on a 0.5° grid, and are then scored on the continuous
# pattern. Each starts with a 30 dB Chebyshev taper among its random candidates, keeps the settings of its
# paper's chapter, and stops after 20,000 evaluations.


# %%
def weights_of(x, control):
    if control == "amplitude":
        return np.concatenate([x[..., ::-1], x], axis=-1)
    amplitudes, phases = np.split(x, 2, axis=-1)
    return amplitudes * np.exp(1j * phases)


def distance(array, spec):
    return max(check.value_db - check.limit_db for check in spec.check(array)[1:])


def race(entry, seeds):
    (start, control, spec), algorithm = entry
    side = np.arange(spec.mainlobe_deg / 2, 90, 0.5)
    side = side if control == "amplitude" else np.r_[-side, side]
    nulls = np.concatenate(
        [spec.nulls_deg, *(np.arange(a, b + 0.1, 0.5) for a, b in spec.sectors_deg)]
    )
    pattern = Sampler(start, np.r_[0, nulls, side])

    def cost(x):
        power = np.abs(pattern.power(weights_of(x, control))) + 1e-30
        worst = np.maximum.reduceat(power, [1, 1 + nulls.size], axis=1) / power[:, :1]
        return (10 * np.log10(worst) - [spec.null_db, spec.sidelobe_db]).max(axis=1)

    taper, size = start.weights.real, len(start)
    if control == "amplitude":
        first, bounds = taper[size // 2 :], [(0, 1)] * (size // 2)
    else:
        first, bounds = np.r_[taper, 0 * taper], [(0, 1)] * size + [(-np.pi, np.pi)] * size
    runs = optimizers.BY_NAME[algorithm].batch(cost, bounds, seeds, start=first, evaluations=20_000)
    return [distance(start.with_weights(weights_of(run.x, control)), spec) for run in runs]


entries = [
    (problem, algorithm) for problem in problems.values() for algorithm in optimizers.BY_NAME
]
distances = np.reshape(nk.study(race, entries, seeds=25, batch=13), (3, 6, 25))

# %% [markdown]
# ## The results
#
# Beside the searches stand two direct methods. *Projection* moves the same Chebyshev taper by the least
# amount that makes exact nulls (five across the wide null), and knows nothing of sidelobes. The last column
# tests each search against the one with the best median: a Mann-Whitney rank test, multiplied by the 15
# pairs that could have been compared. A value above 0.05 means that 25 seeds cannot tell the two apart.

# %% tags=["hide-input"]
names = [name.upper() for name in optimizers.BY_NAME]
axes = plt.subplots(3, sharex=True, figsize=(7, 6.4), layout="constrained")[1]
for ax, (name, (start, control, spec)), found in zip(
    axes, problems.items(), distances, strict=True
):
    nulls = np.concatenate([spec.nulls_deg, *(np.linspace(a, b, 5) for a, b in spec.sectors_deg)])
    projected = distance(
        nk.project_nulls(start, np.r_[nulls, -nulls] if control == "amplitude" else nulls), spec
    )
    began = time.perf_counter()
    best = nk.optimum(start, replace(spec, sidelobe_db=None), control=control)
    took = time.perf_counter() - began
    order = np.argsort(np.median(found, axis=1))
    rows = [{"method": "optimum", "median": distance(best.array, spec)}]
    for k in order:
        low, median, high = np.percentile(found[k], [25, 50, 75])
        p = min(1.0, 15 * stats.mannwhitneyu(found[k], found[order[0]]).pvalue)
        rows.append(
            {
                "method": names[k],
                "median": median,
                "best": found[k].min(),
                "middle half": f"{low:.2f} to {high:.2f}",
            }
            | {"p": None if k == order[0] else "< 0.01" if p < 0.01 else p}
        )
    show.table(
        [*rows, {"method": "projection", "median": projected}],
        f"{name.capitalize()}: distance in dB, over 25 seeds. The optimum took {took:.2f} s.",
    )
    ax.boxplot(
        found.T,
        tick_labels=names,
        orientation="horizontal",
        widths=0.6,
        medianprops={"color": plots.COLOURS[1]},
    )
    ax.axvline(projected, color=plots.COLOURS[0], linestyle="--")
    ax.set(title=name, xlim=(-0.3, None))
    ax.invert_yaxis()
axes[-1].set(xlabel="Distance from the optimum (dB)", xlim=(-0.3, distances.max() + 1))
show.figure(
    "Each box holds the middle half of 25 runs. The dashed line is projection; the optimum is at zero."
)

# %% [markdown]
# Three things stand out. With six unknowns, DE and IWO reach the optimum, to within the 0.03 dB that their
# grid hides, and the swarms come close. With ten or forty, every method is typically several decibels
# short on this budget. And no heuristic wins everywhere: DE leads on the wide null and is among the worst on
# the three nulls. The Cauchy and fitness-distance variants do not improve on plain PSO. The genetic
# algorithm, which did well on its own cost, gets only 166 generations here, and trails.
#
# Other settings or larger budgets would change this order: [the weeds](iwo_penalty.ipynb) do far better with
# seven times the evaluations. None would beat the convex solver, which is exact and takes a fraction of a second.
#
# ## Which method for which hardware
#
# | You can adjust | Use | Because |
# |---|---|---|
# | every amplitude and phase | `nk.optimum` | it is exact, fast, and comes with a proof |
# | the same, while tracking a moving interferer | `nk.project_nulls` | it is one small matrix operation, and disturbs a good taper least |
# | attenuators only | `nk.optimum(control="amplitude")` | it is still convex; every null gets a mirror image |
# | the end elements | `nk.optimum(control="edge")` | it is still convex; add `pairs` for more nulls |
# | the phase of the end elements | [the closed form](phase_only_edge.ipynb) | there are only two designs: try both |
# | phase shifters only | `nk.optimum_phases` | it follows gradients, and the complex optimum bounds what is left |
# | the spacing too, before building | `nk.optimum_spacing` | one variable can be scanned; check the scan range |
# | switches, coarse steps, or each position | a population search, with many seeds | here no convex form exists, and a heuristic earns its place |
