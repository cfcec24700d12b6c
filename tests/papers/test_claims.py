import re
from pathlib import Path

import pytest

from nullkit import papers
from nullkit.claims import VERDICTS
from nullkit.papers._table import read_rows


@pytest.mark.parametrize("paper", papers.PAPERS)
def test_every_printed_result_has_its_recorded_verdict(paper):
    claims = papers.claims(paper)
    assert papers.departures(claims) == []
    assert len({(c.source, c.case, c.quantity) for c in claims}) == len(claims)
    assert len(claims) == len(read_rows(paper, "verdicts.csv"))
    for row in read_rows(paper, "printed.csv"):
        if row["role"] != "input":
            key = row["source"], row["quantity"], row["printed"]
            assert key in {(c.source, c.quantity, c.printed) for c in claims}


@pytest.mark.slow
@pytest.mark.parametrize("paper", papers.PAPERS)
def test_verdicts_hold_under_another_base_seed(paper):
    assert papers.departures(papers.claims(paper, seed=1)) == []


@pytest.mark.parametrize(
    ("paper", "source", "case", "quantity", "value"),
    [
        ("edge_control", "Tab. 1", "15 elements, Chebyshev", "FNBW (deg)", 17.83),
        ("edge_control", "Tab. 1", "8 elements, closed form", "PSLL (dB)", -17.03),
        ("iwo_penalty", "Sec. IV", "example 3", "FNBW (deg)", 22.42),
        ("rga_spacing", "Table 2A", "16 elements", "SLL (dB)", -25.40),
        ("phase_only_edge", "Table 2.1", "DE, one null", "directivity (dBi)", 9.641),
    ],
)
def test_corrections_agree_with_an_independent_dense_grid(paper, source, case, quantity, value):
    claims = {(c.source, c.case, c.quantity): c for c in papers.claims(paper, searches=False)}
    assert claims[source, case, quantity].computed == pytest.approx(value, abs=0.01)
    assert claims[source, case, quantity].verdict != "reproduced"


def test_the_readme_repeats_the_recorded_scoreboard():
    verdicts = [
        row["verdict"] for paper in papers.PAPERS for row in read_rows(paper, "verdicts.csv")
    ]
    readme = (Path(__file__).parents[2] / "README.md").read_text("utf-8")
    sentence = readme.split("**The scoreboard.**")[1].split(".")[0]
    assert list(map(int, re.findall(r"\d+", sentence))) == [
        len(verdicts),
        *map(verdicts.count, VERDICTS),
    ]
