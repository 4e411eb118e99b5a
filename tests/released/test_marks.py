"""Work that was right with version 0.2.0 keeps its marks. The numbers here are that version's."""

import nbformat
import numpy as np
import pytest

from tests.course import ROOT
from trendkit.learn.exercises import load_exercise, mark
from trendkit.learn.marking import Numeric

ANSWERS = {
    "04-brook": 2.82,
    "17-lakes": 0.166,
    "17-any-dependence": 38,
    "19-strict": 2009,
    "20-wrong-lake": 0.481,
    "21-since-1998": 0.229,
    "21-two-gauges": 4.02,
    "22-trenton": 11.4,
}
TYPED_IN = {
    ("identify", "part-5"): {"pvalues": [0.000411, 0.1369, 0.3919], "falling": ["north"]},
    ("quantify", "part-1"): {"rate": 0.1006, "interval": [0.03854, 0.1559]},
}


@pytest.mark.parametrize("key", ANSWERS)
def test_an_exercise_keeps_its_mark(key):
    task = load_exercise(key)
    assert mark(task, ANSWERS[key]).right
    assert not mark(task, 1.05 * ANSWERS[key]).right


def test_a_typed_reply_keeps_its_mark_and_is_told_why():
    question = Numeric("?", 5, 0.1, "", "", formerly=[(3.9, 4.1)])
    assert [question.mark(reply).right for reply in ("5", "4,05", "4.5")] == [True, True, False]
    assert "earlier version" in question.mark("4").why


@pytest.mark.parametrize(("name", "part"), TYPED_IN)
def test_an_assignment_keeps_its_marks(name, part):
    path = ROOT / f"lessons/assignments/source/{name}/{name}.ipynb"
    (tests,) = (cell.source for cell in nbformat.read(path, 4).cells if cell.id == part)
    work = {"np": np, "STUDENT_ID": "s0000001"} | TYPED_IN[name, part]
    exec(tests, dict(work))
    numbers = next(iter(TYPED_IN[name, part]))
    with pytest.raises(AssertionError):
        exec(tests, work | {numbers: np.multiply(work[numbers], 1.05)})
