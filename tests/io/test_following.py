"""Do what each message says, in Python and on the command line, and arrive at the right series."""

import ast
import json
import re
import shlex
from pathlib import Path

import pandas as pd
import pytest

import trendkit as tk
from trendkit import cli
from trendkit.core.errors import held_warnings

FORMS = Path(__file__).parent / "forms"
EXPECTED = json.loads((FORMS / "expected.json").read_text())
SUGGESTION = re.compile(r"\b(\w+)=(\{.*?\}|\[.*?\]|'.*?'|True|-?\d+)")


def attempt(path, options):
    """The series, or None; and all that was said."""
    with held_warnings() as notes:
        try:
            return tk.read_series(path, **options), " ".join(notes)
        except tk.InputError as error:
            return None, str(error)


def suggested(message):
    name, value = SUGGESTION.search(message).groups()
    return {name: ast.literal_eval(value)}


def suggested_flags(message, options):
    """The same suggestion, copied from the command's message into a shell."""
    text = cli._in_flags(message)
    word = r"""(?:"[^"]*"|'[^']*'|[^\s"']*[^\s"'.,])"""
    typed = re.search(rf"(--dayfirst|--[a-z-]+ {word}( --where {word})*)", text)[0]
    given = vars(cli._parser().parse_args(["report", "file", *shlex.split(typed)]))
    return {name: dict(given[name]) if name == "where" else given[name] for name in options}


@pytest.mark.parametrize("name", EXPECTED)
def test_each_form_is_right_unaided_or_by_the_first_suggestion(name):
    y, said = attempt(FORMS / name, {})
    if y is None:
        options = suggested(said)
        if name == "long_parameter_months.csv":  # Its second series is the one on record.
            assert "HUM, TEMP" in said
            options = {"where": {"PARAMETER": "TEMP"}}
        y, _ = attempt(FORMS / name, options)
    y, right = y.dropna(), EXPECTED[name]
    assert (len(y), y.mean()) == (right["n_valid"], pytest.approx(right["mean"], rel=1e-5))
    for place, end in ((0, right["first"]), (-1, right["last"])):
        kind = pd.Timestamp if isinstance(y.index, pd.DatetimeIndex) else float
        assert (y.index[place], y.iloc[place]) == (kind(end["time"]), pytest.approx(end["value"]))
    assert y.name == right.get("name_wanted", y.name)


@pytest.mark.parametrize("name", EXPECTED)
@pytest.mark.slow
def test_each_column_of_a_table_is_the_series_that_its_choice_reads(name):
    with held_warnings():
        table = tk.read_table(FORMS / name)
        assert list(table.attrs["choices"]) == list(table) != []
        for column, choice in table.attrs["choices"].items():
            for options in (choice, {"column": column}):
                y = tk.read_series(FORMS / name, **options)
                pd.testing.assert_series_equal(
                    y.dropna(), table[column].dropna(), check_names=False
                )
                assert y.attrs["unit"] == table.attrs["units"][column]


STACKED = "Place,Sex,Year,Rate\n" + "".join(
    f'"{place}",{sex},{2001 + k},{base + step + k * k}\n'
    for place, base in (("Côte d'Or, east", 10), ("World", 50))
    for sex, step in (("F", 0), ("M", 20))
    for k in range(3)
)


@pytest.mark.parametrize(
    ("text", "options", "values"),
    [
        (STACKED, {}, [50, 51, 54]),
        (STACKED, {"where": {"sex": "m"}}, [70, 71, 74]),
        (STACKED, {"where": {"Sex": "M", "Place": "Cote d'Or east"}}, [30, 31, 34]),
        ("day,v\n01/02/2001,3\n02/01/2001,1", {}, [1, 3]),
        ("year;v\n2001;1,500\n2002;2,250", {}, [1.5, 2.25]),
        ("year,v\n2001,5\n2002,see 2\n2003,7\n2004,1", {}, [5, 7, 1]),
        ("year,v\n2001,10\n2002,99\n2003,60", {}, [10, 60]),
        ("year,v\n2001,60\n2002,-1\n2003,90", {}, [60, 90]),
        ((FORMS / "monthly_then_annual.csv").read_text(), {"column": "A"}, [14.2, 11.9, 12.6]),
        ((FORMS / "mixed_frequencies.csv").read_text(), {}, [4.9, 5.3]),
    ],
)
def test_a_suggestion_leads_to_the_series_that_it_names(saved, text, options, values):
    _, said = attempt(saved(text), options)
    for advice in (suggested(said), suggested_flags(said, suggested(said))):
        y, _ = attempt(saved(text), options | advice)
        assert y.dropna().tolist() == values


def test_stacked_series_are_never_averaged_together(saved):
    with pytest.raises(tk.InputError, match=r"4 series, told apart by Place .* and Sex"):
        tk.write_report(saved(STACKED), saved("", "page.html"), average_repeats=True)
