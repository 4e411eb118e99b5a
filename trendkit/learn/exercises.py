"""Mark the learner's own value or function."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any

import ipywidgets
import numpy as np

from trendkit.core.errors import InputError, held_warnings
from trendkit.learn.content import BANK, lesson_module
from trendkit.learn.forms import live_verdict, static_form
from trendkit.learn.marking import FORMERLY_RIGHT, Mistake, Numeric, Verdict
from trendkit.learn.output import show

_NOT_ATTEMPTED = Verdict(None, "Not attempted yet. Replace the ... with your own work.")


@dataclass(frozen=True)
class Exercise:
    """What `check` needs to mark an answer.

    Attributes
    ----------
    solution : function
        Returns the right answer: a number, or a list or array of numbers.
    hint : str
        Shown with a wrong answer that is none of the known mistakes.
    mistakes : dict
        From an explanation to a function that goes wrong in that way.
    cases : list of tuples
        If the learner is to write a function, the arguments to try it on.
    rtol : float
        How far off an answer may be, as a fraction of the right one.
    formerly : list of (low, high)
        If the answer is one number and has changed: the ranges that were right before. Work in
        them keeps its mark.
    """

    solution: Callable[..., Any]
    hint: str
    mistakes: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    cases: Sequence[tuple[Any, ...]] = ()
    rtol: float = 0.01
    formerly: Sequence[tuple[float, float]] = ()


@dataclass(frozen=True)
class Marked:
    #: Under which the site remembers the mark. It is empty for an exercise of the user's own.
    key: str
    verdict: Verdict


def check(exercise: str | Exercise, answer: Any) -> None:
    """Mark a value or a function, and give a hint if it is wrong.

    A wrong, broken or missing answer never raises an error, so "Run All" goes on. On the
    web site, an exercise whose answer is one number shows a box to type it in.

    Parameters
    ----------
    exercise : str or Exercise
        The name of one of the course's exercises, or one of your own.
    answer : number, array or function
        The learner's work. ``...`` and ``None`` count as not attempted.

    Examples
    --------
    >>> pairs = Exercise(lambda n: n * (n - 1) / 2, hint="Order does not matter.", cases=[(5,)])
    >>> check(pairs, lambda n: n * (n - 1))
    ✗ Not yet. For the input (5), your function gave 20. Order does not matter.
    """
    task = load_exercise(exercise) if isinstance(exercise, str) else exercise
    key, verdict = f"check:{exercise}" if isinstance(exercise, str) else "", mark(task, answer)
    show(
        verdict.text,
        Marked(key, verdict),
        live=lambda: ipywidgets.HTML(live_verdict(verdict)),
        static=lambda: _static(task, verdict, key),
    )


def load_exercise(key: str) -> Exercise:
    module = f"lesson{key[:2]}"
    known: dict[str, Exercise] = {}
    if (BANK / f"{module}.py").is_file():
        known = getattr(lesson_module(f"bank/{module}.py"), "EXERCISES", {})
    if key not in known:
        others = f" That lesson has {', '.join(known)}." if known else ""
        raise InputError(f"There is no exercise {key!r}.{others}")
    return known[key]


def mark(task: Exercise, answer: Any) -> Verdict:
    if _is_blank(answer):
        return _NOT_ATTEMPTED
    if not task.cases:
        if callable(answer):
            return Verdict(False, "Pass the value itself, not a function.")
        fault = _fault(task, answer, ())
        if not fault:
            return Verdict(True, "")
        if _was_right(task, answer):
            return Verdict(True, FORMERLY_RIGHT)
        return Verdict(False, f"You gave {_brief(answer)}. {fault}")
    if not callable(answer):
        return Verdict(False, "Pass the function itself, without brackets after its name.")
    for case in task.cases:
        opening = f"For the input ({', '.join(map(_brief, case))}), your function"
        try:
            value = answer(*copy.deepcopy(case))
        except NotImplementedError:
            return _NOT_ATTEMPTED
        except Exception as error:
            return Verdict(False, f"{opening} raised {type(error).__name__}: {error}. {task.hint}")
        if _is_blank(value):
            return Verdict(None, "Not attempted yet: your function does not return a value.")
        if fault := _fault(task, value, case):
            return Verdict(False, f"{opening} gave {_brief(value)}. {fault}")
    return Verdict(True, "Your function passed every trial.")


def _was_right(task: Exercise, answer: Any) -> bool:
    try:
        given = _as_numbers(answer)
    except (TypeError, ValueError):
        return False
    return not given.shape and any(low <= given <= high for low, high in task.formerly)


def _is_blank(answer: Any) -> bool:
    if isinstance(answer, list | tuple):
        return any(map(_is_blank, answer))
    return answer is None or answer is Ellipsis


def _as_numbers(value: Any) -> np.ndarray:
    if np.iscomplexobj(value):
        if np.abs(np.imag(value)).max() > 1e-9 * np.abs(value).max():
            raise TypeError("not real")
        value = np.real(value)
    return np.asarray(value, dtype=float)


def _fault(task: Exercise, value: Any, case: tuple[Any, ...]) -> str:
    """What is wrong with a value. Nothing, if it is right."""
    try:
        given = _as_numbers(value)
    except (TypeError, ValueError):
        return f"The answer should be made of real numbers. {task.hint}"

    def result_of(function: Callable[..., Any]) -> np.ndarray:
        with held_warnings():  # The learner has seen those of their own work.
            return np.asarray(function(*copy.deepcopy(case)), dtype=float)

    def matches(target: np.ndarray) -> bool:
        rounding = 1e-9 * (np.nanmax(np.abs(target)) or 1)
        return given.shape == target.shape and np.allclose(
            given, target, rtol=task.rtol, atol=rounding, equal_nan=True
        )

    expected = result_of(task.solution)
    if matches(expected):
        return ""
    for explanation, mistake in task.mistakes.items():
        if matches(result_of(mistake)):
            return explanation
    if given.shape != expected.shape:
        wanted = f"have the shape {expected.shape}" if expected.shape else "be a single number"
        return f"The answer should {wanted}. {task.hint}"
    return task.hint


def _brief(value: Any) -> str:
    try:
        numbers = _as_numbers(value)
    except (TypeError, ValueError):
        return f"a {type(value).__name__}"
    listed = [f"{number:.5g}" for number in numbers.ravel()[:8]] + ["…"] * (numbers.size > 8)
    return f"[{', '.join(listed)}]" if numbers.shape else listed[0]


@held_warnings()
def _static(task: Exercise, verdict: Verdict, key: str) -> str:
    if verdict.right is not None:
        kind = "tk-right" if verdict.right else "tk-wrong"
        return f'<p class="tk-feedback {kind}">{escape(verdict.text)}</p>'
    if task.cases or np.ndim(task.solution()) > 0:
        return (
            '<details class="tk-hint"><summary>Hint</summary>'
            f"<p>{escape(task.hint)} Run this cell to have your work marked.</p></details>"
        )
    answer = float(task.solution())
    mistakes = [Mistake(float(wrong()), why) for why, wrong in task.mistakes.items()]
    prompt = "Worked it out? Check your number here."
    tolerance, formerly = task.rtol * abs(answer), list(task.formerly)
    question = Numeric(prompt, answer, tolerance, "", task.hint, mistakes, formerly)
    return static_form(question, key)
