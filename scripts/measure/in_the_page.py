"""What a learner downloads before a first result, and how long a first figure takes."""

import shutil
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator

from playwright.sync_api import Page, expect, sync_playwright

from scripts.serve import SITE, make_server

_FIRST_FIGURE = ".cell:has(.cell_input):has(.cell_output > img)"


def _seconds_to_a_figure(page: Page, address: str) -> float:
    page.goto(address)
    page.locator(".cm-editor").first.wait_for(state="attached")
    page.eval_on_selector_all("article details", "folds => folds.forEach(f => f.open = true)")
    cell, start = page.locator(_FIRST_FIGURE).first, time.perf_counter()
    cell.get_by_role("button", name="Run").click()
    expect(cell.locator("img.tk-figure").first).to_be_visible(timeout=300_000)
    return time.perf_counter() - start


def in_the_page() -> Iterator[list[str]]:
    """Needs the book to be built."""
    with (
        make_server(SITE, "127.0.0.1", 0) as server,
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as profile,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        site = f"http://127.0.0.1:{server.server_port}/"
        lessons = [
            f"{site}lessons/{path.name}" for path in sorted(SITE.glob("lessons/[0-9]*.html"))
        ][1:-1]  # Less the primer and the challenge.
        path = shutil.which("chromium") or shutil.which("google-chrome")
        browser = playwright.chromium.launch_persistent_context(profile, executable_path=path)
        fetched: set[str] = set()
        browser.on("request", lambda request: fetched.add(request.url.split("?")[0]))
        page = browser.new_page()
        page.add_locator_handler(page.get_by_text("Download and run"), lambda agree: agree.click())
        first = _seconds_to_a_figure(page, lessons[0])
        files = [SITE / url.removeprefix(site) for url in fetched if url.startswith(site)]
        size = sum(file.stat().st_size for file in files)
        times = [_seconds_to_a_figure(page, lesson) for lesson in lessons]
        kept = page.evaluate("navigator.storage.estimate().then((found) => found.usage)")
        browser.close()
        server.shutdown()
    yield ["In Chromium", "Measured"]
    yield ["Downloaded before the first result, with the page (MB)", f"{size / 1e6:.1f}"]
    yield ["Kept by the browser (MB)", f"{kept / 1e6:.0f}"]
    yield ["From Run to a first figure, the first time, less the download (s)", f"{first:.1f}"]
    yield ["The same from the cache: median of the lessons (s)", f"{statistics.median(times):.1f}"]
    yield [f"The same: slowest, lesson {times.index(max(times)) + 1} (s)", f"{max(times):.1f}"]
