"""Time a job, and store a table for the book."""

import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import psutil

TABLES = Path(__file__).resolve().parents[2] / "book" / "reference" / "measured"


def seconds(run: Callable[[], object], budget: float = 1.0) -> float:
    """The best of at least two runs, and of as many as fit in the budget."""
    times: list[float] = []
    while len(times) < 2 or sum(times) < budget:
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return min(times)


def save_table(name: str, rows: Iterable[list[str]]) -> None:
    """Print each row as it comes. The first is the header."""
    lines: list[str] = []
    for row in rows:
        print(line := f"| {' | '.join(row)} |", flush=True)
        lines += [line] if lines else [line, "| --- |" + " ---: |" * (len(row) - 1)]
    (TABLES / f"{name}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
    print()


def peak_memory(run: Callable[[], object], processes: list[psutil.Process]) -> int:
    """The most that any of the processes holds while a job runs, sampled every 10 ms."""
    with ThreadPoolExecutor(1) as pool:
        job, peak = pool.submit(run), 0
        while not wait([job], timeout=0.01).done or not peak:
            peak = max(peak, *(process.memory_info().rss for process in processes))
        job.result()
    return peak
