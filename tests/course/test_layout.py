"""The package stays easy to find one's way round."""

import inspect
import re

import pytest

import trendkit as tk
from tests.course import ROOT

VERBS = {"identify", "fit", "remove", "quantify"}
BELOW_THE_VERBS = {"core", "_fast", "noise", "unknown_noise"}
MAY_IMPORT = {
    "core": set(),
    "_fast": {"core"},
    "noise": {"core", "_fast"},
    "unknown_noise": {"core", "_fast", "noise"},
    "fit": BELOW_THE_VERBS,
    **dict.fromkeys(VERBS - {"fit"}, BELOW_THE_VERBS | {"fit"}),
    "many": BELOW_THE_VERBS | VERBS,
    "plot": {"core", "noise"} | VERBS,
    "io": {"core"},
    "learn": {"core", "io", "plot"},
}


@pytest.mark.parametrize("folder", sorted(MAY_IMPORT))
def test_imports_run_one_way(folder):
    text = "".join(file.read_text("utf-8") for file in ROOT.glob(f"trendkit/{folder}/**/*.py"))
    assert text
    assert set(re.findall(r"^from trendkit\.(\w+)", text, re.M)) <= MAY_IMPORT[folder] | {folder}


def test_signatures_are_short_enough_to_read():
    functions = filter(inspect.isfunction, (getattr(tk, name) for name in tk.__all__))
    for function in functions:
        signature = inspect.signature(function)
        assert len(str(signature)) < 45 * (len(signature.parameters) + 1), function.__name__
