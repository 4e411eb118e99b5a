"""Set up and run the course. It needs only Python, from 3.11 to 3.15.

    python course.py            build the book, and open it
    python course.py serve      build the book, and serve it so that its code can be run
    python course.py lab        open the lessons in JupyterLab
    python course.py test       run all the tests; with --quick, under a minute of them
    python course.py install    install everything, with nbgrader, and do no more
    python course.py slides     make a deck of slides from each lesson
    python course.py pdf        make a PDF of the book (this needs XeLaTeX)
    python course.py refresh    run the lessons again, and store their outputs
    python course.py seeds 4    show what a lesson prints with other random numbers
    python course.py address    give the book and the notebooks your repository's address
    python course.py lowest     test with the oldest libraries that the package allows
    python course.py accuracy   measure the false alarms and power of every test
    python course.py weights    repeat the tuning of the prior on the noise
    python course.py benchmark  race trendkit against its peers

Further arguments go to the tool that does the work, as in: python course.py test -k kendall
"""

import os
import shutil
import subprocess
import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(
        f"The course needs Python 3.11 or newer. This is {sys.version.split()[0]}.\n"
        "Every lesson also runs on the course's web site, in the page, with nothing installed."
    )

from scripts.environment import BIN, PYTHON, set_up
from scripts.steps import LOG, ROOT, step

BUILD = ["-c", "from jupyter_book.cli.main import main; main()", "build", "."]
LAB = [
    "--LabApp.default_url=/lab/tree/lessons",
    "--ServerApp.log_level=WARN",
    "--MappingKernelManager.transport_encryption=auto",
]
COMMANDS = {
    "build": BUILD,
    "pdf": [*BUILD, "--builder", "pdflatex"],
    "slides": ["-m", "scripts.slides"],
    "serve": ["-m", "scripts.serve"],
    "lab": ["-m", "jupyterlab", *LAB],
    "test": ["-m", "pytest", "--numprocesses=2", "--dist=loadscope", "--no-loadscope-reorder"],
    "install": ["-c", "print('Everything is installed in .venv.')"],
    "refresh": ["-m", "scripts.refresh"],
    "seeds": ["-m", "scripts.other_seeds"],
    "address": ["-m", "scripts.address"],
    "lowest": ["-m", "scripts.lowest"],
    "accuracy": ["-m", "scripts.measure.accuracy"],
    "weights": ["-m", "scripts.tune_prior"],
    "benchmark": ["-m", "scripts.measure.benchmark"],
}
#: What each command needs beyond the package's extra "lab".
EXTRAS = {
    **dict.fromkeys(["build", "pdf", "slides", "serve"], ("book",)),
    **dict.fromkeys(["test", "install"], ("book", "grid", "teach", "test")),
    "benchmark": ("book", "grid", "test", "benchmark"),
}


def activated() -> dict[str, str]:
    """The environment's variables, as if .venv were active."""
    path = f"{BIN}{os.pathsep}{os.environ.get('PATH', '')}"
    return {**os.environ, "PATH": path, "PYTHONUTF8": "1"}


def open_book() -> None:
    address = (ROOT / "_build" / "html" / "index.html").as_uri()
    print(f"\nThe book is ready. Open {address}")
    print("To run the lessons' code in the page as well, use: python course.py serve")
    # With no screen, Python would start a text browser and wait for it.
    screen = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    if (screen or sys.platform in ("win32", "darwin")) and not os.environ.get("CI"):
        opener = [sys.executable, "-c", f"import webbrowser; webbrowser.open({address!r})"]
        subprocess.Popen(opener, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def main(command: str = "build", *arguments: str) -> int:
    if command not in COMMANDS:
        print(__doc__)
        return 0 if command in ("-h", "--help") else 2
    if command == "pdf" and not (shutil.which("xelatex") and shutil.which("latexmk")):
        sys.exit("The PDF needs xelatex and latexmk. book/materials.md says how to install them.")
    LOG.unlink(missing_ok=True)
    set_up({"lab", *EXTRAS.get(command, ())})
    if command in ("slides", "serve", "benchmark") and (
        status := step("Building the book", [PYTHON, *BUILD], activated())
    ):
        return status
    if command == "test":  # Two processes side by side do best with one thread each.
        os.environ.setdefault("OMP_NUM_THREADS", "1")
    if command == "lab":
        print("Starting JupyterLab. Press Ctrl+C to stop it.", flush=True)
    line = [str(PYTHON), *COMMANDS[command], *arguments]
    if command not in ("build", "pdf") or "--help" in arguments:
        return subprocess.call(line, cwd=ROOT, env=activated())
    if status := step("Building the book", line, activated()):
        return status
    if command == "build":
        open_book()
    else:
        print(f"The PDF is in {ROOT / '_build' / 'latex'}")
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
