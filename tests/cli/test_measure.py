import json

import pytest

from nullkit.cli import main


@pytest.fixture
def weights(tmp_path):
    (tmp_path / "w.txt").write_text("1 1 1 1")
    return str(tmp_path / "w.txt")


def test_json_gives_metrics_and_nulls(weights, capsys):
    assert main(["measure", weights, "--null", "-30", "--null", "0", "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["fnbw_deg"] == pytest.approx(60)
    assert found["nulls"][0]["level_db"] < -200
    assert found["nulls"][1] == pytest.approx({"angle_deg": 0, "level_db": 0})


def test_half_and_patterns(weights, tmp_path, capsys):
    rows = [f"{n},{angle},1" for n in range(7) for angle in (-90, 90)]
    (tmp_path / "p.csv").write_text("\n".join(["element,angle_deg,amplitude", *rows]))
    main(["measure", weights, "--half", "--odd", "--patterns", str(tmp_path / "p.csv"), "--json"])
    found = json.loads(capsys.readouterr().out)
    assert (found["elements"], found["directivity_db"]) == (7, None)


def test_a_plot_never_replaces_a_file_unasked(weights, tmp_path):
    plot = tmp_path / "pattern.png"
    plot.write_text("mine")
    assert main(["measure", weights, "--plot", str(plot)]) == 2
    assert plot.read_text() == "mine"
    assert main(["measure", weights, "--plot", str(plot), "--force"]) == 0
    assert plot.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--null", "120"], "axis"),
        (["--beam", "30"], "does not steer"),
        (["--patterns", "absent.csv"], "absent.csv"),
    ],
)
def test_bad_input_is_one_line(weights, capsys, flags, message):
    assert main(["measure", weights, *flags]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
