"""Each student's design task, derived from their ID.

A task's numbers are whole tenths taken from a SHA-256 digest, so they depend on no solver or random
generator. Changing a number in this module regrades work against a task that was never set.
"""

import hashlib
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass

from nullkit import _checks, tapers
from nullkit.array import LinearArray
from nullkit.spec import Spec

_Draw = Callable[[int, int], int]
"""Gives the student's next whole number from low to high, both included."""


@dataclass(frozen=True)
class Task:
    """One student's design problem."""

    paper: str
    start: LinearArray
    """The array before any null is placed."""
    spec: Spec
    minimize: str = "sidelobes"
    """What earns more than a pass: lower "sidelobes" or lower "sectors"."""

    def __str__(self) -> str:
        spec = self.spec
        places = [f"{null:g}°" for null in spec.nulls_deg]
        places += [f"{low:g}° to {high:g}°" for low, high in spec.sectors_deg]
        left, right = spec.mainlobe_edges_deg
        return (
            f"{len(self.start)} elements, with the beam at {spec.beam_deg:g}°\n"
            f"at most {spec.null_db:g} dB at {', '.join(places)}\n"
            f"at most {spec.sidelobe_db:g} dB outside the main lobe, {left:g}° to {right:g}°"
        )


def _one_null(
    draw: _Draw, array: LinearArray, mainlobe_deg: float, sidelobe_db: float
) -> tuple[LinearArray, Spec]:
    """A steered beam, and a null far out on the other side, where the end elements can reach."""
    side = 2 * draw(0, 1) - 1
    start, tenths = array.steered(side * draw(3, 12)), draw(200, 450)
    while start.level_db(-side * tenths / 10) < -40:  # leave a null that is already there
        tenths += 25
    return start, Spec(
        beam_deg=start.beam_deg,
        mainlobe_deg=mainlobe_deg,
        nulls_deg=[-side * tenths / 10],
        null_db=-60,
        sidelobe_db=sidelobe_db,
    )


def _phase_only_edge(draw: _Draw) -> Task:
    size = draw(18, 26)
    array = LinearArray.uniform(size)
    return Task("phase_only_edge", *_one_null(draw, array, 2400 // size / 10, -9))


def _edge_control(draw: _Draw) -> Task:
    size = draw(14, 22)
    array = LinearArray.uniform(size, weights=tapers.chebyshev(size, -20))
    return Task("edge_control", *_one_null(draw, array, 3000 // size / 10, -13))


def _iwo_penalty(draw: _Draw) -> Task:
    size = draw(14, 18)
    spec = Spec(
        mainlobe_deg=3700 // size / 10,
        nulls_deg=[-draw(480, 600) / 10, -draw(280, 400) / 10, draw(200, 260) / 10],
        null_db=-60,
        sidelobe_db=-28,
    )
    start = LinearArray.uniform(size, weights=tapers.taylor(size, -35))
    return Task("iwo_penalty", start, spec)


def _rga_spacing(draw: _Draw) -> Task:
    size = 2 * draw(6, 10)
    spec = Spec(
        mainlobe_deg=2300 // size / 10,
        nulls_deg=[draw(180, 280) / 10, draw(340, 480) / 10],
        null_db=-60,
        sidelobe_db=-20,
    )
    return Task("rga_spacing", LinearArray.uniform(size), spec)


def _iapso_wide_nulls(draw: _Draw) -> Task:
    size = 2 * draw(9, 13)
    low = draw(2900, 4000) // size
    spec = Spec(
        mainlobe_deg=3900 // size / 10,
        sectors_deg=[(low / 10, (low + draw(3000, 4200) // size) / 10)],
        null_db=-40,
        sidelobe_db=-30,
    )
    start = LinearArray.uniform(size, weights=tapers.chebyshev(size, -30))
    return Task("iapso_wide_nulls", start, spec, "sectors")


_TASKS = {
    "phase_only_edge": _phase_only_edge,
    "edge_control": _edge_control,
    "iwo_penalty": _iwo_penalty,
    "rga_spacing": _rga_spacing,
    "iapso_wide_nulls": _iapso_wide_nulls,
}


def task_for(paper: str, student_id: str) -> Task:
    """The task of one student in one assignment. IDs are text: "007" is not "7"."""
    build = _TASKS[_checks.choice("paper", paper, _TASKS)]
    if not isinstance(student_id, str) or not student_id:
        raise ValueError(f'student_id must be text such as "s001", not {student_id!r:.60}')
    key = unicodedata.normalize("NFC", f"{paper}/{student_id}")  # file systems differ on accents
    digits = int.from_bytes(hashlib.sha256(key.encode()).digest(), "big")

    def draw(low: int, high: int) -> int:
        nonlocal digits
        digits, offset = divmod(digits, high - low + 1)
        return low + offset

    return build(draw)
