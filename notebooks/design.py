# %% [markdown]
# # Design your own array
#
# State what the pattern must do and what your hardware can adjust. This notebook returns the weights,
# the pattern, pass or fail for each limit, and the depth that you could expect from a built array.
# Change the cell below and run all, or pass parameters from a shell:
#
# ```
# nullkit run design -p elements 32 -p sectors_deg -45:-35 -p bits 6 -o my_design
# ```
#
# | `control` | What is adjustable | What the result proves |
# |---|---|---|
# | `complex` | every amplitude and phase | the optimum |
# | `amplitude` | every amplitude, on top of the steering phase | the optimum |
# | `edge` | the outer `pairs` of a Chebyshev array | the optimum |
# | `spacing` | every amplitude, and one spacing up to `max_spacing` | the best of a refined scan |
# | `phase` | every phase of a Chebyshev array | a local optimum, and a bound |
# | `projection` | every weight, changed as little as possible | exact nulls, and nothing about sidelobes |

# %% tags=["parameters"]
elements = 20
spacing = 0.5  # wavelengths
beam_deg = 0
mainlobe_deg = None  # full width; None for that of the Chebyshev taper
nulls_deg = [27]
sectors_deg = []  # such as [[-45, -35]]
null_db = -60  # for nulls and sectors; None makes point nulls exact
sidelobe_db = None  # a limit; give one when you minimise the sectors
minimize = "sidelobes"  # or "sectors"
control = "complex"
taper_db = -30  # the Chebyshev taper that edge, phase and projection start from
pairs = 1  # for edge control
max_spacing = 1.0  # for spacing control

bits = None  # of the phase shifters
step_db = None  # of the attenuators
amplitude_error_db = 0.0  # standard deviations, element by element
phase_error_deg = 0.0
position_error = 0.0  # wavelengths
seed = 0

output_dir = None  # a folder for weights.csv, result.json and report.html
force = False  # replace files that are already there

# %% tags=["setup", "hide-input"]
from dataclasses import replace

import numpy as np

import nullkit as nk
from nullkit.hardware import errors
from nullkit.notebook.case import Case

case = Case("design", globals())

# %% [markdown]
# ## The specification
#
# Everything outside the main lobe counts as sidelobe. The limit on the quantity being minimised is left
# out of the solve, so that a target out of reach gives you the best design and a FAIL.

# %%
taper = nk.tapers.chebyshev(case.elements, case.taper_db)
start = nk.LinearArray.uniform(case.elements, case.spacing, taper).steered(case.beam_deg)
spec = case.spec_from(start)
goal = replace(spec, sidelobe_db=None)
if case.choice("minimize", "sidelobes", "sectors") == "sectors":
    goal = spec if spec.nulls_deg else replace(spec, null_db=None)

# %% [markdown]
# ## The weights

# %%
details = {}
match case.choice("control", "complex", "amplitude", "edge", "spacing", "phase", "projection"):
    case "projection":
        if spec.sectors_deg:
            raise ValueError(
                "projection places point nulls only; for sectors_deg use control complex"
            )
        best = None
    case "spacing":
        limits = (case.spacing, case.max_spacing)
        best = nk.optimum_spacing(
            case.elements, goal, spacing=limits, minimize=case.minimize, control="amplitude"
        )
    case "phase":
        best = nk.optimum_phases(start, goal, minimize=case.minimize, seed=case.seed)
    case _:
        best = nk.optimum(
            start, goal, minimize=case.minimize, control=case.control, pairs=case.pairs
        )

array = best.array if best else nk.project_nulls(start, spec.nulls_deg)
if best:
    details = {f"{case.minimize} (dB)": best.value_db, "no design can beat (dB)": best.bound_db}
    details["proof"] = best.note or "Optimal."

# %% [markdown]
# ## As built
#
# The weights are rounded to your phase shifters and attenuators, and 2,000 arrays are drawn with your
# errors. Each is scored on its worst null or sector. [The hardware chapter](hardware.ipynb) explains why
# this figure, and not the computed depth, is the one to promise. The saved weights are not rounded.

# %%
if spec.nulls_deg or spec.sectors_deg:
    tolerances = errors.Tolerances(
        amplitude_db=case.amplitude_error_db,
        phase_deg=case.phase_error_deg,
        position=case.position_error,
    )
    built = errors.quantised(array, bits=case.bits, step_db=case.step_db)
    depths = errors.built_levels_db(
        built, tolerances, nulls_deg=spec.nulls_deg, sectors_deg=spec.sectors_deg, seed=case.seed
    )
    details["depth that 90 % of built arrays reach (dB)"] = np.percentile(depths, 90)

# %% [markdown]
# ## The result

# %%
case.report(array, spec, details=details)

# %% tags=["hide-cell", "nbval-check-output"]
print(*(f"{check.name}: {check.value_db:.1f} dB" for check in spec.check(array)[1:]), sep="\n")
print(f"sidelobes: {spec.sidelobe_level_db(array):.1f} dB")
