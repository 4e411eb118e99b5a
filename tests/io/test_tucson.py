import os

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import trendkit as tk

HEADER = "ELM    1 Mühle Wood\nELM    2 Nowhere  Elm  120M  4757-12328 1997 2001\nELM    3 A lab\n"
ELM = "ELM01   1997   120    95     0\nELM01   2000   998    80   999\n"
WIDTHS = {1997: 1.2, 1998: 0.95, 1999: 0, 2000: 9.98, 2001: 0.8}


@pytest.fixture
def read(tmp_path):
    def read_text(text, encoding="utf-8"):
        (tmp_path / "site.rwl").write_bytes(text.encode(encoding))
        return tk.read_rwl(tmp_path / "site.rwl")

    return read_text


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_headers_encodings_and_line_ends(read, encoding, newline):
    rings = read((HEADER + ELM + "\n\x1a").replace("\n", newline), encoding)
    assert rings.to_dict() == {"ELM01": WIDTHS}
    assert rings.attrs["header"][0] == "ELM    1 Mühle Wood"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A       1999   999\nA       2000  1200 -9999", {"A": {1999: 0.999, 2000: 1.2}}),
        ("ABCDEF121998   120    95\nABCDEF122000   999", {"ABCDEF12": {1998: 1.2, 1999: 0.95}}),
        ("ABCDEFG-1001   120\nABCDEFG-1000    95   999", {"ABCDEFG": {-1001: 1.2, -1000: 0.95}}),
        ("A         -1   120\nA          0    95   999", {"A": {-1: 1.2, 0: 0.95}}),
        ("OAK 1   1990   120   999     0     0", {"OAK 1": {1990: 1.2}}),
        ("A_LONG_NAME 1990 120 999", {"A_LONG_NAME": {1990: 1.2}}),
        ("A\t1990\t120\t999", {"A": {1990: 1.2}}),
        (
            "A       1990   120   999\nB       1990   120 -9999",
            {"A": {1990: 1.2}, "B": {1990: 0.12}},
        ),
    ],
)
def test_layouts(read, text, expected):
    assert read(text).to_dict() == expected


def test_999_inside_a_series_of_hundredths_is_missing(read):
    with pytest.warns(tk.TrendWarning, match="ELM01 has 999 in 2000"):
        assert read(ELM.replace("998", "999")).ELM01.isna().tolist() == [0, 0, 0, 1, 0]


@pytest.mark.parametrize("space", [" ", "\t"])
def test_a_dot_is_a_missing_width(read, space):
    text = ELM.replace("     0", "     .").replace("   120", "     .").replace("   ", f"  {space}")
    assert read(text).ELM01.dropna().to_dict() == {1998: 0.95, 2000: 9.98, 2001: 0.8}


@pytest.mark.parametrize("code", ["12345", "042", "CO021"])
def test_a_site_code_in_the_last_columns_is_no_width(read, code):
    lines = ["A       1990" + "   120" * 10, "A       2000    95   999"]
    rings = read("\n".join(f"{line:73}{code:>5}" for line in lines))
    assert rings.A.tolist() == [1.2] * 10 + [0.95]


def test_a_repeated_id_keeps_both_series(read):
    with pytest.warns(tk.TrendWarning, match="ELM01 is used on lines 1-2 and again on lines 3-4"):
        assert read(ELM + ELM).to_dict() == {"ELM01": WIDTHS, "ELM01_2": WIDTHS}


def test_a_negative_width_is_missing(read):
    with pytest.warns(tk.TrendWarning, match="ELM01 in 1998"):
        assert read(ELM.replace("    95", "  -999")).ELM01.isna().tolist() == [0, 1, 0, 0, 0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ELM.replace("95", "9S"), "line 1 has '9S'"),
        (HEADER + ELM.replace(" 80", "0.8"), "line 5 has '0.8'"),
        (ELM.replace("2000", "2010"), "line 2 goes on with ELM01 in 2010.*2000"),
        (ELM[:-7], "line 2 .* no end marker"),
        ("A       1990   120 -9999    80", "line 1 has widths after the end"),
        ("year,width\n", "no line has the Tucson form"),
    ],
)
def test_a_broken_file_gets_its_line_and_the_cause(read, text, message):
    with pytest.raises(tk.InputError, match=f"site.rwl: {message}"):
        read(text)


@pytest.mark.filterwarnings("ignore:Negative widths", "ignore:Other programs")
@given(
    st.lists(st.sampled_from([0, 0.1, 0.999, 1.23, 9.99, 45.678, np.nan]), max_size=25),
    st.sampled_from([-1012, -7, 995, 1989]),
    st.sampled_from(["A", "12345678", "A B", "LONG_NAME_1234"]),
)
def test_writing_then_reading_gives_the_same_table(tmp_path_factory, widths, first, name):
    y = pd.Series([0.5, *widths, 9.99 if len(widths) % 2 else 0])
    rings = pd.DataFrame({name: y, "OTHER": y[1:]}).set_axis(pd.Index(y.index + first, name="year"))
    file = tmp_path_factory.getbasetemp() / "round.rwl"
    tk.write_rwl(rings[::-1], file)
    pd.testing.assert_frame_equal(tk.read_rwl(file), rings, check_exact=True)


@pytest.mark.parametrize(
    ("rings", "message"),
    [
        (pd.DataFrame({"A": [1, -1]}, [1990, 1991]), "Series A.*not in 1991"),
        (pd.DataFrame({"A": [1, 1]}, [1990, 1990.5]), "whole years"),
        (pd.DataFrame({"A": [1, 1], "B": np.nan}), "Series B: Too few"),
        (pd.DataFrame({"a long name": [1, 1]}), "'a long name'"),
        (pd.DataFrame({"A": [1, 1]}), "No space left"),
    ],
)
def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch, rings, message):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    (tmp_path / "site.rwl").write_text(ELM)
    with pytest.raises(tk.InputError, match=message):
        tk.write_rwl(rings, tmp_path / "site.rwl")
    assert [file.read_text() for file in tmp_path.iterdir()] == [ELM]


def test_a_chronology_is_not_written_as_ring_widths(tmp_path):
    chronology = tk.chronology(tk.datasets.load_table("oak_rings").iloc[:, :2])
    with pytest.raises(tk.InputError, match="sample_depth counts series"):
        tk.write_rwl(chronology, tmp_path / "site.rwl")
    assert not (tmp_path / "site.rwl").exists()
