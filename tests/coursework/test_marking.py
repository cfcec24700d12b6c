from dataclasses import replace

import numpy as np
import pytest

import nullkit as nk
from nullkit.coursework import check_design, mark_design, task_for, unaided
from nullkit.coursework.reference import reference_design
from nullkit.papers.phase_only_edge import method


def test_marks_fall_linearly_from_the_optimum_to_the_limit():
    """Dolph's array is the optimum for its own main lobe, and its level is known in advance."""

    def dolph(level):
        return nk.LinearArray.uniform(16, weights=nk.tapers.chebyshev(16, level))

    x0 = np.cosh(np.arccosh(10 ** (40 / 20)) / 15)
    edge = np.degrees(np.arcsin(2 / np.pi * np.arccos(1 / x0)))
    spec = nk.Spec(mainlobe_deg=2 * edge, sidelobe_db=-30)
    task = replace(task_for("iwo_penalty", "s001"), start=dolph(-30), spec=spec)
    marks = [mark_design(task, dolph(level), 19).points for level in (-40, -39.5, -35, -30)]
    assert marks == [19, 19, 10, 0]
    with pytest.raises(AssertionError, match=r"sidelobes measures -29\.00 dB"):
        mark_design(task, dolph(-29), 19)


@pytest.mark.parametrize("paper", ["phase_only_edge", "edge_control", "iapso_wide_nulls"])
def test_gain_origin_and_rounding_are_free(paper):
    task = task_for(paper, "s001")
    best = reference_design(task)
    typed = nk.LinearArray(best.positions + 3, (best.weights * 7j).round(4))
    assert mark_design(task, typed, 15).points == 15


@pytest.mark.parametrize(
    ("paper", "element", "factor", "rule"),
    [
        ("phase_only_edge", 0, 0.9, "only phases"),
        ("phase_only_edge", 2, np.exp(0.1j), "outer 4"),
        ("edge_control", -2, 0.9, "outer 2"),
        ("rga_spacing", 0, np.exp(0.1j), "only amplitudes"),
        ("iapso_wide_nulls", 0, -1, "only amplitudes"),
    ],
)
def test_a_design_must_keep_to_the_hardware(paper, element, factor, rule):
    task = task_for(paper, "s001")
    weights = task.start.weights.copy()
    weights[element] *= factor
    with pytest.raises(AssertionError, match=rule):
        check_design(task, task.start.with_weights(weights))


@pytest.mark.parametrize(
    ("paper", "extra", "spacing", "rule"),
    [
        ("iwo_penalty", 2, 0.5, "isotropic elements"),
        ("iwo_penalty", 0, 0.7, "0.5 wavelengths apart"),
        ("rga_spacing", 0, 1.1, "0.5 to 1 wavelengths apart"),
    ],
)
def test_a_design_must_keep_to_the_geometry(paper, extra, spacing, rule):
    task = task_for(paper, "s001")
    with pytest.raises(AssertionError, match=rule):
        check_design(task, nk.LinearArray.uniform(len(task.start) + extra, spacing))


def test_bare_weights_are_not_a_design():
    task = task_for("iwo_penalty", "s001")
    with pytest.raises(AssertionError, match="must be an nk"):
        check_design(task, task.start.weights)


def test_a_function_may_measure_but_not_borrow_the_answer():
    array = nk.LinearArray.uniform(10)
    assert unaided(lambda a: nk.measure(a), array) == nk.measure(array)
    for borrowed in (
        lambda: method.roots(array, 40),
        lambda: nk.optimum(array, nk.Spec(mainlobe_deg=30)),
    ):
        with pytest.raises(AssertionError, match="must be your own code"):
            unaided(borrowed)
