"""Test with the oldest libraries that the package allows: python course.py lowest

It runs the package's tests and the students' notebooks, in an environment of its own. Those
versions have wheels for Python 3.11 and 3.12.
"""

import os
import re
import subprocess
import sys
import tomllib

from scripts.environment import PYTHON, VENV
from scripts.steps import ROOT, step

FOLDER = ROOT / "_build" / "lowest"
TOOLS = ["pytest", "pytest-xdist", "nbval", "nbclient", "hypothesis", "xlwt"]
NOT_THE_PACKAGE = ("tests/browser", "tests/course", "tests/released/test_notebooks.py")


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    allowed = project["dependencies"] + project["optional-dependencies"]["grid"]
    return [re.sub(r"^([\w\[\]-]+)>=", r"\1==", each) for each in allowed]


def files_to_test() -> list[str]:
    """Named one by one: given a folder, pytest drops a file within it that has no test's name."""
    found = (path.relative_to(ROOT).as_posix() for path in ROOT.glob("tests/**/test_*.py"))
    of_the_package = sorted(path for path in found if not path.startswith(NOT_THE_PACKAGE))
    return ["tests/course/student_notebooks.py", "trendkit", *of_the_package]


def main(*arguments: str) -> int:
    if sys.version_info >= (3, 13):
        sys.exit("The oldest libraries have no wheels for this Python. Use 3.11 or 3.12.")
    python = FOLDER / PYTHON.relative_to(VENV)
    install = ["-m", "pip", "install", "--only-binary=:all:", *lowest_versions(), *TOOLS, "-e", "."]
    if step("Making an environment", [sys.executable, "-m", "venv", FOLDER]) or step(
        "Installing the oldest libraries", [python, *install]
    ):
        return 1
    path = f"{python.parent}{os.pathsep}{os.environ['PATH']}"  # For the notebooks' kernels.
    return subprocess.call(
        [str(python), "-m", "pytest", "--numprocesses=2", *(arguments or files_to_test())],
        cwd=ROOT,
        env=os.environ | {"PATH": path, "OMP_NUM_THREADS": "1"},
    )


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
