"""What nbval does not check about the committed notebooks."""

import copy
import re

import nbformat
import pytest

from scripts.refresh import tidy
from tests.course import CHALLENGE, LESSONS, NOTEBOOKS, ROOT, python


@pytest.fixture(params=NOTEBOOKS, ids=lambda path: path.stem)
def notebook(request):
    return nbformat.read(request.param, as_version=4)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def printed(cell):
    return "\n".join(out.get("text") or out.data["text/plain"] for out in cell.outputs)


def ran_from_the_top(notebook):
    counts = [cell.execution_count for cell in code_cells(notebook)]
    return counts == list(range(1, len(counts) + 1))


def test_every_cell_was_run_in_order(notebook):
    assert ran_from_the_top(notebook), "run: python course.py refresh"


def test_a_cell_that_was_never_run_is_caught(notebook):
    notebook.cells.append(nbformat.v4.new_code_cell("1 + 1"))
    assert not ran_from_the_top(notebook)


def test_only_rounded_text_is_stored(notebook):
    tidied = copy.deepcopy(notebook)
    tidy(tidied)
    assert tidied == notebook, "run: python course.py refresh"
    for cell in code_cells(notebook):
        assert not re.search(r"\.\d{9}| at 0x", printed(cell)), cell.source
        assert all(out.get("name") != "stderr" for out in cell.outputs), cell.source


def test_markdown_is_plain_enough_for_jupyterlab(notebook):
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            assert not re.search(r"^(```|:::)\{|\{[a-z:]+\}`", cell.source, re.M), cell.source


def test_every_figure_has_alternative_text():
    cells = [cell for path in NOTEBOOKS for cell in code_cells(nbformat.read(path, as_version=4))]
    figures = [cell for cell in cells if "<Figure" in printed(cell)]
    assert len(figures) > len(LESSONS)
    for cell in figures:
        assert cell.metadata.get("mystnb", {}).get("image", {}).get("alt"), cell.source


@pytest.mark.parametrize("path", sorted({*NOTEBOOKS} - {CHALLENGE}), ids=lambda path: path.stem)
def test_starters_are_blank_and_solutions_are_right(path):
    notebook = nbformat.read(path, as_version=4)
    checked = {"exercise": [], "solution": []}
    for cell in code_cells(notebook):
        for key in re.findall(r'learn\.check\(\s*"(.*?)"', cell.source):
            (kind,) = set(cell.metadata.tags) & set(checked)
            assert ("✓ Right" if kind == "solution" else "Not attempted") in printed(cell), key
            checked[kind].append(key)
    assert checked["exercise"] == checked["solution"] != []


def test_each_prediction_has_a_folded_answer(notebook):
    steps = ""
    for cell in notebook.cells:
        steps += "A" * ("answer" in cell.metadata.get("tags", []))
        steps += "P" * ("Predict first" in cell.source)
    assert re.fullmatch("(PA+)*", steps)


def test_every_lesson_is_in_the_book():
    listed = re.findall(r"lessons/(\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
    assert listed == [path.stem for path in NOTEBOOKS]


@pytest.mark.slow
def test_nbval_catches_a_changed_number(tmp_path):
    notebook = nbformat.read(LESSONS[1], as_version=4)
    notebook.cells = code_cells(notebook)[1:3]
    output = notebook.cells[1].outputs[0]
    output.text = output.text.replace("-2.71", "-2.72")
    nbformat.write(notebook, tmp_path / "changed.ipynb")
    done = python("-m", "pytest", "--nbval", "--nbval-current-env", cwd=tmp_path)
    assert "1 failed, 1 passed" in done.stdout
