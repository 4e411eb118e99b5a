"""Run a long command behind one line of progress. This needs only the standard library."""

from __future__ import annotations

import os
import re
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
LOG = ROOT / "_build" / "course.log"
_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
#: From what a tool prints, to what the line of progress says.
_SIGNS = {
    r"^(?:Collecting|Processing \S*/)\s*([A-Za-z][\w.]*)": "fetching {}",
    r"^Installing collected packages": "unpacking",
    r"^Ran \S+ \((\d+ of \d+)\)": "ran notebook {}",
    r"^(reading|writing) (?:sources|output)": "{} the pages",
}


def _progress(line: str) -> str | None:
    for sign, words in _SIGNS.items():
        if found := re.search(sign, line):
            return words.format(*found.groups())
    return None


def step(
    title: str, command: Sequence[str | Path], environment: dict[str, str] | None = None
) -> int:
    """All that the command prints is added to the log, and is shown only if it fails."""
    LOG.parent.mkdir(exist_ok=True)
    started, lines = time.monotonic(), []
    settings = {**(environment or os.environ), "PYTHONUTF8": "1", "PYTHONUNBUFFERED": "1"}
    print(f"{title}... ", end="", flush=True)
    with (
        LOG.open("a", encoding="utf-8") as log,
        subprocess.Popen(
            list(map(str, command)),
            cwd=ROOT,
            env=settings,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        log.write(f"\n===== {title}\n")
        for raw in process.stdout or ():
            lines.append(line := _COLOUR.sub("", raw))
            print(line, end="", file=log, flush=True)
            if sys.stdout.isatty() and (words := _progress(line)):
                print(f"\r{title}... {words[:30]:30}", end="", flush=True)
    outcome = "failed" if process.returncode else f"done in {time.monotonic() - started:.0f} s"
    print(f"\r{title}... {outcome:30}" if sys.stdout.isatty() else outcome, flush=True)
    if process.returncode:
        encoding = sys.stdout.encoding or "ascii"
        print("".join(lines).encode(encoding, "replace").decode(encoding))
        print(f"All of this is also in {LOG}", flush=True)
    return process.returncode
