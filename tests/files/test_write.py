import json
from pathlib import Path

import pytest

import nullkit as nk
from nullkit.files import write


def test_result_format_1_keeps_its_names_and_has_no_nan():
    result = json.loads(write.result_json("design", nk.LinearArray([0]), {"seed": 1}, [], {}))
    assert (result["format_version"], result["chapter"]) == (1, "design")
    assert result["parameters"] == {"seed": 1}
    assert result["metrics"] == pytest.approx(
        {"peak_deg": 0, "hpbw_deg": None, "fnbw_deg": None, "psll_db": None, "directivity_db": 0}
    )
    assert "nullkit" in result["versions"]


def test_publish_writes_all_or_nothing(tmp_path, monkeypatch):
    (tmp_path / "b").write_text("mine")
    with pytest.raises(ValueError, match="--force"):
        write.publish(tmp_path, {"a": "new", "b": "new"})
    real = Path.write_bytes

    def interrupted(path, content):
        real(path, content[:1])
        if content == b"second":
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "write_bytes", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write.publish(tmp_path, {"a": "first", "b": "second"}, force=True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"b": "mine"}
