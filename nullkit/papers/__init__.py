"""The five papers. Each has `method` (its equations and search), `audit` (its claims) and two data
files: `printed.csv` (what it published) and `verdicts.csv` (the verdicts last recorded).
"""

from importlib import import_module

from nullkit import _checks
from nullkit.claims import Claim
from nullkit.papers._common import rerun
from nullkit.papers._table import read_rows

__all__ = ["PAPERS", "claims", "departures", "rerun"]

PAPERS = ("edge_control", "iwo_penalty", "rga_spacing", "phase_only_edge", "iapso_wide_nulls")


def claims(paper: str | None = None, *, searches: bool = True, seed: int = 0) -> list[Claim]:
    """Compute the claims of one paper, or of all five.

    Rerunning the searches takes minutes the first time; `searches=False` leaves those claims out.
    """
    found: list[Claim] = []
    for name in PAPERS if paper is None else [_checks.choice("paper", paper, PAPERS)]:
        audit = import_module(f"nullkit.papers.{name}.audit")
        found += audit.printed_claims() + (audit.search_claims(seed) if searches else [])
    return found


def departures(computed: list[Claim]) -> list[tuple[Claim, str]]:
    """The claims whose verdict is not the recorded one, each with what was recorded.

    A verdict on a search that was recorded as marginal may go either way.
    """
    recorded = {
        (paper, row["source"], row["case"], row["quantity"]): row
        for paper in PAPERS
        for row in read_rows(paper, "verdicts.csv")
    }
    changed = []
    for claim in computed:
        row = recorded.get((claim.paper, claim.source, claim.case, claim.quantity))
        if row is None:
            changed.append((claim, "nothing"))
        elif row["verdict"] != claim.verdict and not row["marginal"]:
            changed.append((claim, row["verdict"]))
    return changed
