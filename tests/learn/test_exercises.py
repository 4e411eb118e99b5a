import numpy as np
import pytest

import trendkit as tk
from trendkit.learn.content import BANK, lesson_module
from trendkit.learn.exercises import mark

COURSE = {
    key: task
    for path in sorted(BANK.glob("lesson*.py"))
    for key, task in getattr(lesson_module(f"bank/{path.name}"), "EXERCISES", {}).items()
}
VALUE = tk.learn.Exercise(lambda: 20.0, hint="Hint.", mistakes={"Per decade.": lambda: 2.0})
FUNCTION = tk.learn.Exercise(lambda y: y - y.mean(), hint="Hint.", cases=[(np.arange(3.0),)])


def unwritten(y):
    raise NotImplementedError


def in_place(y):
    y -= y.mean()
    return y


@pytest.mark.parametrize(
    ("task", "answer", "right", "words"),
    [
        (VALUE, 20.1, True, "Right"),
        (VALUE, 20 + 0j, True, "Right"),
        (VALUE, 20 + 5j, False, "real numbers"),
        (VALUE, 2, False, "Per decade."),
        (VALUE, 21, False, "Hint."),
        (VALUE, np.nan, False, "Hint."),
        (VALUE, [20, 20], False, "single number"),
        (VALUE, tk.ols_trend([1, 2, 4]), False, "a TrendTest"),
        (VALUE, np.mean, False, "not a function"),
        (VALUE, ..., None, "Not attempted"),
        (VALUE, None, None, "Not attempted"),
        (FUNCTION, in_place, True, "Right"),
        (FUNCTION, lambda y: y, False, "For the input ([0, 1, 2]), your function gave [0, 1, 2]"),
        (FUNCTION, lambda y: y[7], False, "raised IndexError"),
        (FUNCTION, 3, False, "the function itself"),
        (FUNCTION, lambda y: ..., None, "Not attempted"),
        (FUNCTION, unwritten, None, "Not attempted"),
    ],
)
def test_marking(task, answer, right, words):
    verdict = mark(task, answer)
    assert verdict.right is right
    assert words in verdict.text


@pytest.mark.filterwarnings("ignore:-99.99 at")
@pytest.mark.parametrize("key", COURSE)
@pytest.mark.slow
def test_every_known_mistake_gets_its_own_explanation(key):
    task = COURSE[key]
    assert task.mistakes
    for explanation, mistake in task.mistakes.items():
        verdict = mark(task, mistake if task.cases else mistake())
        assert verdict.right is False
        assert explanation in verdict.why


def test_an_unknown_exercise_lists_the_known_ones():
    with pytest.raises(tk.InputError, match="01-sea"):
        tk.learn.check("01-see", 1)
