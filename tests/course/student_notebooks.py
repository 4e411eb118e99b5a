"""Each student's notebook runs, and its solutions are right. `course.py lowest` asks for these.

With the pinned versions, nbval and the browser tests already run every cell.
"""

import nbformat
import pytest
from nbclient import NotebookClient

from tests.course import CHALLENGE, NOTEBOOKS
from trendkit.cli import main


def marks(notebook):
    return [cell.id for cell in notebook.cells if "✓ Right" in str(cell.get("outputs"))]


@pytest.mark.parametrize("name", [path.name for path in NOTEBOOKS])
def test_it_runs_and_its_solutions_are_right(name, tmp_path):
    assert main(["lessons", str(tmp_path), "--solutions", "--outputs"]) == 0
    notebook = nbformat.read(tmp_path / name, as_version=4)
    right = marks(notebook)
    assert right or name == CHALLENGE.name  # It has questions, and no exercise to mark.
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert marks(notebook) == right
