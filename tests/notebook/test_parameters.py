import pytest

from nullkit.notebook import parameters, show


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("nulls_deg", -24, (-24,)),
        ("nulls_deg", "−24°", (-24,)),
        *(
            ("nulls_deg", t, (21, -42))
            for t in ["21,-42", "[21, -42]", "21 -42", "(21; -42,)", [21, -42]]
        ),
        *(("nulls_deg", t, ()) for t in ["", "[]", "None", None]),
        *(("sectors_deg", t, ((17.5, 30),)) for t in ["17.5:30", "[[17.5, 30]]", "[17.5, 30]"]),
        ("sectors_deg", "-45:-35, 17.5 : 30", ((-45, -35), (17.5, 30))),
        ("spacing", "5e-1", 0.5),
        ("elements", "12", 12),
        ("algorithm", " DE", "de"),
        ("null_db", "none", None),
    ],
)
def test_ways_of_typing(name, typed, value):
    assert parameters.parse({name: typed}) == {name: value}


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("nulls_deg", "__import__('os')", "cannot be read"),
        ("nulls_deg", "[21", "cannot be read"),
        ("nulls_deg", "nan", "NaN"),
        ("nulls_deg", "120", "axis"),
        ("nulls_deg", "20:30", "sectors_deg"),
        ("sectors_deg", "30:17.5", "reversed"),
        ("sectors_deg", "30", "pairs"),
        ("spacing", "0,5", "single number"),
        ("elements", "12.5", "whole"),
        ("elements", "1e12", "limit"),
        ("sidelobe_db", "30", "negative"),
    ],
)
def test_bad_values(name, typed, message):
    with pytest.raises(ValueError, match=message) as caught:
        parameters.parse({name: typed})
    assert name in str(caught.value)


def test_unknown_names_get_a_suggestion():
    known = parameters.names_in("edge_control")
    with pytest.raises(ValueError, match="did you mean nulls_deg"):
        parameters.check_names(["null_deg"], known)
    with pytest.raises(ValueError, match="use iapso_wide_nulls or design"):
        parameters.check_names(["sectors_deg"], known)


def test_text_in_a_table_stays_text():
    html = show.table_block([{"<b>": "<script>"}], "<i>").html
    assert not any(tag in html for tag in ("<b>", "<script>", "<i>"))
