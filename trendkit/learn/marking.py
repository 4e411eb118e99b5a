"""The two kinds of question, and how a reply is marked.

The site's script (book/_static/widgets.js) marks in the same way, and a test holds them together.
"""

import re
from dataclasses import dataclass, field

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?")
FORMERLY_RIGHT = "That was the answer with an earlier version of trendkit. Today's differs."


@dataclass(frozen=True)
class Verdict:
    """A mark and its reason. `right` is None when there was nothing to mark."""

    right: bool | None
    why: str

    @property
    def text(self) -> str:
        opening = {True: "✓ Right. ", False: "✗ Not yet. ", None: ""}[self.right]
        return f"{opening}{self.why}".strip()


@dataclass(frozen=True)
class Choice:
    text: str
    why: str
    right: bool = False
    #: The lesson that a learner who chooses this should go back to, as its file is named.
    lesson: str = ""


@dataclass(frozen=True)
class MultipleChoice:
    prompt: str
    choices: list[Choice]

    def mark(self, place: int | None) -> Verdict:
        if place is None:
            return Verdict(None, "Choose an answer first.")
        return Verdict(self.choices[place].right, self.choices[place].why)


@dataclass(frozen=True)
class Mistake:
    value: float
    why: str


@dataclass(frozen=True)
class Numeric:
    prompt: str
    answer: float
    tolerance: float
    why: str
    hint: str
    mistakes: list[Mistake] = field(default_factory=list)
    #: The ranges, from low to high, that were right in earlier versions. They keep their mark.
    formerly: list[tuple[float, float]] = field(default_factory=list)

    def mark(self, reply: str) -> Verdict:
        numbers = readings(reply)
        if not numbers:
            return Verdict(None, "Type a number, such as 0.5 or 0,5.")

        def distance(target: float) -> float:
            return min(abs(number - target) for number in numbers)

        def near(target: float) -> bool:
            return distance(target) <= self.tolerance + 1e-9 * abs(target)

        if near(self.answer):
            return Verdict(True, self.why)
        if any(low <= number <= high for number in numbers for low, high in self.formerly):
            return Verdict(True, FORMERLY_RIGHT)
        nearest_first = sorted(self.mistakes, key=lambda mistake: distance(mistake.value))
        return Verdict(False, next((m.why for m in nearest_first if near(m.value)), self.hint))


def readings(reply: str) -> list[float]:
    """Every number that the text could mean: 1,500 is one and a half in much of the world."""
    text = re.sub(r"\s|%$", "", reply.strip().lower()).replace("−", "-")
    forms = [text.replace(",", ".")]
    if _THOUSANDS.fullmatch(text):
        forms.append(text.replace(",", ""))
    return [float(form) for form in forms if _NUMBER.fullmatch(form)]
