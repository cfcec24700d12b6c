"""Measure the pattern of a file of weights."""

import argparse
import io
import sys
from dataclasses import asdict, replace
from pathlib import Path

from nullkit import _checks
from nullkit.array import LinearArray
from nullkit.files.read import read_patterns, read_weights
from nullkit.files.write import publish, to_json
from nullkit.metrics import first_minima_deg, measure
from nullkit.notebook.parameters import PARSERS
from nullkit.notebook.show import number


def arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the flags."""
    add = parser.add_argument
    add("file", type=Path, metavar="FILE")
    add("--null", action="append", default=[], metavar="DEG", help="also give the level here")
    add("--json", action="store_true", help="print JSON")
    add("--spacing", type=float, metavar="WL", help="for a file with no positions (default 0.5)")
    add(
        "--half",
        action="store_true",
        help="one side of a symmetric array, from the centre outwards",
    )
    add("--odd", action="store_true", help="with --half: it includes the centre element")
    add("--start", choices=["centre", "edge"], help="with --half: where the list begins")
    add("--frequency", type=float, metavar="HZ", help="for positions in metres")
    add("--phase-unit", choices=["deg", "rad"])
    add("--position-unit", choices=["wl", "m", "cm", "mm"])
    add("--columns", metavar="NAMES", help="such as skip,amplitude,phase_deg")
    add("--decimal", choices=["point", "comma"])
    add(
        "--beam",
        type=float,
        default=0,
        metavar="DEG",
        help="the main beam among equal grating lobes",
    )
    add("--patterns", type=Path, metavar="FILE", help="element patterns")
    add("--plot", type=Path, metavar="FILE", help="write the pattern as .png, .svg or .pdf")
    add("--force", action="store_true", help="replace an existing plot")


def _plot(array: LinearArray, nulls: list[float], path: Path, force: bool) -> None:
    kind = _checks.choice("the ending of --plot", path.suffix.lower(), [".png", ".svg", ".pdf"])
    import matplotlib.pyplot as plt

    from nullkit import plots

    plt.switch_backend("agg")
    plots.pattern(array, nulls_deg=nulls)
    plt.savefig(image := io.BytesIO(), format=kind[1:], dpi=150)
    plt.close()
    publish(path.parent, {path.name: image.getvalue()}, force=force)


def run(args: argparse.Namespace) -> int:
    """Print the metrics, and the level at each null."""
    nulls = [angle for text in args.null for angle in PARSERS["nulls_deg"]("--null", text)]
    options = "spacing half odd start frequency phase_unit position_unit columns decimal".split()  # noqa: SIM905
    array = read_weights(args.file, **{name: getattr(args, name) for name in options})
    patterns = read_patterns(args.patterns) if args.patterns else None
    array = replace(array, patterns=patterns, beam_deg=_checks.angle("--beam", args.beam))
    metrics, levels = asdict(measure(array)), array.level_db(nulls).tolist()
    if args.beam and array.level_db(args.beam) < -3:
        raise ValueError(
            f"these weights have no beam at {args.beam:g}°; --beam does not steer them"
        )
    left, right = first_minima_deg(array)
    for null in (angle for angle in nulls if left + 0.01 < angle < right - 0.01):
        print(f"nullkit: note: --null {null:g} is inside the main lobe", file=sys.stderr)
    if args.plot:
        _plot(array, nulls, args.plot, args.force)
    if args.json:
        at = [{"angle_deg": a, "level_db": level} for a, level in zip(nulls, levels, strict=True)]
        print(to_json({"elements": len(array), **metrics, "nulls": at}), end="")
        return 0
    print(
        f"{len(array)} elements over {array.positions.max() - array.positions.min():g} wavelengths"
    )
    rows = metrics | {f"level_db at {a:g}": level for a, level in zip(nulls, levels, strict=True)}
    for name, value in rows.items():
        print(f"{name:<18}{number(value, 3):>10}")
    return 0
