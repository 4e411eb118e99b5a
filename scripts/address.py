"""Give the course its repository's address: python course.py address https://github.com/OWNER/NAME

It goes into _config.yml, for the site's buttons, and into each notebook's cell for Google Colab.
"""

import re
import sys
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from scripts.steps import ROOT

_SETTING = re.compile(r"(?m)^(\s*course_repository:).*")
_CELL_ID = "install"
_INSTALL = """\
# Where the course's package is missing, as on Google Colab, this installs it.
from importlib.util import find_spec

COURSE = "{source}"{advice}
if not find_spec("trendkit"):
    %pip install --quiet "{{COURSE}}"\
"""


def add_install_cell(notebook: NotebookNode, address: str) -> None:
    """It stands under the title, and is left out of the site."""
    source = _INSTALL.format(
        source=f"git+{address}" if address else "./course.zip",
        advice="" if address else "  # the course's set-up page says how to make this file",
    )
    cell = next((cell for cell in notebook.cells if cell.id == _CELL_ID), None)
    if cell is None:
        cell = nbformat.v4.new_code_cell(id=_CELL_ID, metadata={"tags": ["remove-cell"]})
        notebook.cells.insert(1, cell)
    cell.source = source


def configured_address(root: Path = ROOT) -> str:
    setting = _SETTING.search((root / "_config.yml").read_text(encoding="utf-8"))
    found = re.search(r"https://[^\s\"']+", setting[0] if setting else "")
    return found[0] if found else ""


def set_address(address: str, root: Path = ROOT) -> None:
    address = address.removesuffix("/").removesuffix(".git")
    if not re.fullmatch(r"https://github\.com/[\w.-]+/[\w.-]+", address):
        sys.exit("Give an address of the form https://github.com/OWNER/NAME.")
    settings = root / "_config.yml"
    text = _SETTING.sub(rf'\1 "{address}"', settings.read_text(encoding="utf-8"))
    settings.write_text(text, encoding="utf-8", newline="\n")
    for path in root.glob("lessons/*.ipynb"):
        notebook = nbformat.read(path, as_version=4)
        add_install_cell(notebook, address)
        path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    set_address(" ".join(sys.argv[1:]))
    print("The address is in _config.yml and in the notebooks. Commit them, and push.")
