"""Recompute every published claim and print its verdict."""

import argparse
import sys
from collections import Counter
from dataclasses import asdict

from nullkit import papers
from nullkit.claims import VERDICTS, Claim
from nullkit.files.write import to_json
from nullkit.notebook import show


def arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the flags."""
    parser.add_argument("--json", action="store_true", help="print a JSON list of claims")
    parser.add_argument("--paper", choices=papers.PAPERS, help="check one paper only")
    parser.add_argument("--quick", action="store_true", help="leave out the reruns of searches")
    parser.add_argument("--seed", type=int, default=0, help="base seed of the reruns (default 0)")


def _line(claim: Claim) -> str:
    line = f"{show.verdict(claim):<12} {claim.paper}, {claim.source}, {claim.case}: "
    line += f"{claim.quantity} published {claim.printed}"
    if claim.verdict != "uncheckable":
        line += f", computed {show.number(claim.computed, 4)} ± {claim.tolerance:.2g}"
    if claim.verdict == "explained":
        line += f", read as {show.number(claim.explained_value, 4)}"
    if claim.runs:
        line += (
            f" (median {claim.median:.4g}; {claim.success_rate:.0%} of {claim.runs} runs succeed)"
        )
    return line if claim.verdict == "reproduced" else f"{line}. {claim.reason}"


def run(args: argparse.Namespace) -> int:
    """Return 1 if any verdict departs from the recorded one."""
    claims = papers.claims(args.paper, searches=not args.quick, seed=args.seed)
    if args.json:
        print(to_json([asdict(claim) for claim in claims]), end="")
    else:
        counts = Counter(claim.verdict for claim in claims)
        print(*map(_line, claims), sep="\n")
        print(f"\n{len(claims)} claims:", ", ".join(f"{counts[v]} {v}" for v in VERDICTS))
    changed = papers.departures(claims)
    for claim, recorded in changed:
        print(f"recorded as {recorded}, but now {_line(claim)}", file=sys.stderr)
    return int(bool(changed))
