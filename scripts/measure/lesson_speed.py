"""How long each lesson takes to run, and to answer a slider. The book must have been built."""

import time
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from scripts.refresh import LESSONS
from scripts.serve import SITE

# Runs in the lesson's kernel, and moves every live control as the browser would.
_MOVE_THE_SLIDERS = """
import statistics, time, ipywidgets.widgets.widget as live
slowest = 0
for box in [w for w in live._instances.values() if "tk-explore" in getattr(w, "_dom_classes", ())]:
    times = []
    for control in box.children[:-2]:
        for _ in range(5):
            start = time.perf_counter()
            control.index = (control.index + 1) % len(control.options)
            times.append(time.perf_counter() - start)
    slowest = max(slowest, statistics.median(times))
print(round(1000 * slowest))
"""


def _run(path: Path) -> tuple[float, str]:
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(
        notebook, kernel_name="python3", resources={"metadata": {"path": LESSONS}}
    )
    start = time.perf_counter()
    with client.setup_kernel():
        for place, cell in enumerate(notebook.cells):
            client.execute_cell(cell, place)
        taken = time.perf_counter() - start
        notebook.cells.append(probe := nbformat.v4.new_code_cell(_MOVE_THE_SLIDERS))
        client.execute_cell(probe, len(notebook.cells) - 1)
    return taken, probe.outputs[-1].text.strip()


def _weight(page: Path) -> float:
    """The page and its figures, in MB."""
    html = page.read_text(encoding="utf-8")
    figures = [image for image in page.parents[1].glob("_images/*") if image.name in html]
    return sum(file.stat().st_size for file in [page, *figures]) / 1e6


def lesson_speed() -> Iterator[list[str]]:
    yield ["Lesson", "Runs in (s)", "Slowest widget (ms)", "Page (MB)"]
    for path in sorted(LESSONS.glob("[0-9]*.ipynb"))[1:-1]:  # Less the primer and the challenge.
        taken, redraw = _run(path)
        weight = _weight(SITE / "lessons" / f"{path.stem}.html")
        yield [str(int(path.name[:2])), f"{taken:.0f}", redraw, f"{weight:.1f}"]
