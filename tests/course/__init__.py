"""Paths and commands for the tests of the course as a whole."""

import subprocess
import sys
from pathlib import Path

from course import COMMANDS

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted((ROOT / "lessons").glob("[0-9]*.ipynb"))
PRIMER, *LESSONS, CHALLENGE = NOTEBOOKS


def python(*arguments, cwd=ROOT, **options):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, cwd=cwd, capture_output=True, encoding="utf-8", errors="replace", **options
    )


def build_book(folder, *options):
    return python(*COMMANDS["build"], *options, cwd=folder)
