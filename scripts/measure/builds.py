"""How long the book takes to build from clean, beside the first release. It needs git's history."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from course import BUILD, ROOT

EDITIONS = {"Version 0.1.0": "40e8f9a", "This version": "HEAD"}


def _build(commit: str) -> tuple[int, float]:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        own_package = os.environ | {"PYTHONPATH": folder}
        start = time.perf_counter()
        subprocess.run(
            [sys.executable, *BUILD], cwd=folder, env=own_package, check=True, capture_output=True
        )
        return len(list(Path(folder).glob("lessons/*.ipynb"))), time.perf_counter() - start


def builds() -> Iterator[list[str]]:
    yield ["Edition", "Notebooks", "Build (s)", "Ratio"]
    measured = {name: _build(commit) for name, commit in EDITIONS.items()}
    _, first = measured["Version 0.1.0"]
    for name, (count, taken) in measured.items():
        yield [name, str(count), f"{taken:.0f}", f"{taken / first:.2f}"]
