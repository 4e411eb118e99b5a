"""In the page's own Python, every cell gives the text that its notebook stores."""

import re

import pytest

from tests.browser.driving import box_of, open_lesson, run, shown, write
from tests.course import NOTEBOOKS


def stored(cell):
    outputs = cell["outputs"]
    return "\n".join("".join(o.get("text") or o["data"]["text/plain"]) for o in outputs)


def words(text):
    return re.sub(r"<Figure size \d+x\d+", "<Figure", text).split()


def check_lesson(tab, site, number):
    """From last to first, so that each cell runs only what it is found to need.

    The first cell is edited. Those that then run for a later cell's sake show their output, and
    need not be run twice.
    """
    differences, cells = [], open_lesson(tab, site, number)
    write(box_of(tab, cells[0]), "".join(cells[0]["source"]) + "\n")
    for cell in reversed(cells):
        box, source = box_of(tab, cell), "".join(cell["source"])
        if re.fullmatch(r"tk\.learn\.ask\([^)]*\)\s*", source):  # The site shows only its form.
            continue
        if box.locator(".tk-bar button", has_text="Reset").is_hidden():  # It has not run yet.
            run(box)
        if words(shown(box)) != words(stored(cell)):
            differences.append(f"{source}\n--- gave\n{shown(box)}\n--- not\n{stored(cell)}")
        if "solution" in cell["metadata"].get("tags", []):
            marks = box.locator(".tk-mark.tk-right").count()
            assert marks == source.count("learn.check("), "\n\n".join(differences)
    assert not differences, "\n\n".join(differences)
    assert "0 of" in tab.locator(".tk-toolbar summary").text_content()  # A solution earns no mark.
    assert tab.problems == []


# Two classes, so that two processes can share the work.
class TestOddLessons:
    @pytest.mark.parametrize("number", range(1, len(NOTEBOOKS), 2))
    def test_lesson(self, tab, site, number):
        check_lesson(tab, site, number)


class TestEvenLessons:
    @pytest.mark.parametrize("number", range(0, len(NOTEBOOKS), 2))
    def test_lesson(self, tab, site, number):
        check_lesson(tab, site, number)
