"""Every page of the built site, in Chromium, with no kernel and no network."""

import inspect
import json
import pkgutil
import re
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

import trendkit as tk
from tests.browser.axe import violations
from tests.browser.exhibits import assert_controls_redraw, assert_questions_mark, found, promised
from tests.course import LESSONS, ROOT
from tests.learn.replies import REPLIES

PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text(encoding="utf-8"))
FIRST_LESSON = f"lessons/{LESSONS[0].stem}.html"


def assert_links_resolve(page, site, built):
    links = page.eval_on_selector_all("a[href]", "links => links.map(a => a.href)")
    own = {link for link in links if urlsplit(link).netloc == urlsplit(site).netloc}
    assert own
    for link in own:
        parts = urlsplit(link)
        target = built.parent / unquote(parts.path).lstrip("/")
        assert target.is_file(), link
        if parts.fragment:
            assert f'id="{unquote(parts.fragment)}"' in target.read_text("utf-8"), link


def cells_of(name):
    """A page of Markdown counts as one cell."""
    if name.startswith("lessons/"):
        return json.loads((ROOT / f"{name}.ipynb").read_text(encoding="utf-8"))["cells"]
    text = (ROOT / f"{name}.md").read_text(encoding="utf-8")
    return [{"cell_type": "code" if "{code-cell}" in text else "markdown", "source": text}]


def assert_mathematics_is_typeset(page, cells):
    prose = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    assert page.locator("div.math").count() >= prose.count("$$") // 2
    if formulas := page.locator(".math").count():
        page.evaluate("MathJax.startup.promise.then(() => true)")
        assert page.locator(".math mjx-container").count() == formulas
        assert page.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
    prose = " ".join(page.locator("article p").all_inner_texts())
    for path in page.locator("article p code", has_text="\\Scripts\\").all_inner_texts():
        prose = prose.replace(path, "")  # A Windows path is not stray TeX.
    assert not re.search(r"\$|\\[a-z]{2}", prose)


def assert_fits_a_phone(page):
    page.set_viewport_size({"width": 375, "height": 700})
    sticking_out = page.evaluate("""() => {
        const scrolls = (e) => e && e.tagName !== "ARTICLE" &&
            (/auto|scroll/.test(getComputedStyle(e).overflowX) || scrolls(e.parentElement));
        return [...document.querySelectorAll("article *")]
            .filter((e) => !e.closest("mjx-assistive-mml"))  // For screen readers: never drawn.
            .filter((e) => e.getBoundingClientRect().right > 376 && !scrolls(e.parentElement))
            .map((e) => e.outerHTML.slice(0, 100));
    }""")
    assert sticking_out == []
    heading = page.locator("article h1").first.bounding_box()
    assert 12 <= heading["x"] < heading["x"] + heading["width"] <= 375 - 12
    assert page.evaluate("document.documentElement.scrollWidth") <= 375


@pytest.mark.parametrize("name", PAGES)
def test_page(name, page, site, built):
    page.goto(f"{site}/{name}.html")
    if name.startswith("lessons/"):
        page.locator(".cm-editor").first.wait_for(state="attached")
    page.eval_on_selector_all("article details", "folds => folds.forEach(f => f.open = true)")
    assert_links_resolve(page, site, built)
    assert_mathematics_is_typeset(page, cells_of(name))
    article = page.locator("article")
    assert found(article) == promised(cells_of(name))
    assert_controls_redraw(article)
    assert_questions_mark(article)
    assert page.locator("article input:not([hidden])").evaluate_all(
        "all => all.every(e => e.labels.length)"
    )
    assert violations(page) == []
    assert_fits_a_phone(page)
    assert page.problems == []


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_every_widget_and_box_of_a_lesson_reaches_its_page(lesson, built):
    cells = json.loads(lesson.read_text(encoding="utf-8"))["cells"]
    source = "\n".join("".join(cell["source"]) for cell in cells)
    html = (built / "lessons" / f"{lesson.stem}.html").read_text(encoding="utf-8")
    assert html.count("tk-widget tk-explore") == source.count("learn.explore(") >= 1
    assert html.count("tk-widget tk-ask") >= source.count("learn.ask(") >= 3
    assert html.count("tk-box tk-exercise") == source.count("### Exercise ") >= 4
    assert html.count('<details class="tk-box tk-solution') == source.count("### Exercise ")
    assert html.count("tk-box tk-keypoints") == source.count("# Key points") >= 1
    assert html.count('<details class="tk-box tk-answer') == source.count("Predict first") >= 1


def test_the_site_works_when_opened_as_a_file(page, built):
    page.goto((built / "index.html").as_uri())
    page.get_by_role("link", name="Start with lesson 1").click()
    page.wait_for_url(f"**/{FIRST_LESSON}")
    cells, article = cells_of(FIRST_LESSON.removesuffix(".html")), page.locator("article")
    assert_mathematics_is_typeset(page, cells)
    assert found(article) == promised(cells)
    assert_controls_redraw(article)
    assert page.problems == []


def test_without_an_address_there_is_no_button_for_it(built):
    is_set = 'course_repository: ""' not in (ROOT / "_config.yml").read_text(encoding="utf-8")
    html = (built / FIRST_LESSON).read_text(encoding="utf-8")
    assert ("github.com" in html, "mybinder.org" in html) == (is_set, is_set)


def test_a_lessons_download_is_the_notebook_itself(page, site):
    page.goto(f"{site}/{FIRST_LESSON}")
    link = page.locator("a.btn-download-source-button").evaluate("a => a.href")
    assert page.request.get(link).body() == LESSONS[0].read_bytes()


def test_the_menu_opens_on_a_phone(page, site):
    page.set_viewport_size({"width": 375, "height": 700})
    page.goto(f"{site}/{FIRST_LESSON}")
    page.locator("button.primary-toggle:visible").click()
    page.get_by_role("link", name="Bibliography", exact=True).click(timeout=5000)
    page.wait_for_url("**/bibliography.html")


def test_search_finds_a_lesson(page, site):
    page.goto(f"{site}/search.html?q=Pettitt")
    page.locator("#search-results").get_by_role("link", name="Testing for a trend").first.wait_for()
    assert page.problems == []


def test_the_site_reads_numbers_as_python_does(page, site):
    page.goto(f"{site}/{FIRST_LESSON}")
    assert page.evaluate("replies => replies.map(readings)", list(REPLIES)) == [*REPLIES.values()]


def test_the_reference_has_every_public_name(built):
    html = "".join(path.read_text("utf-8") for path in built.glob("book/reference/api*.html"))

    def public(module):
        for name in module.__all__:
            member = getattr(module, name)
            if hasattr(member, "__all__"):
                yield from public(member)
            elif callable(member):
                yield f"{module.__name__}.{name}"

    assert [name for name in public(tk) if f'id="{name}"' not in html] == []


def text_at(page, link):
    """The text of the element that a link points at, without the wait of opening its page."""
    read = """async (link) => new DOMParser()
        .parseFromString(await (await fetch(link)).text(), "text/html")
        .getElementById(new URL(link).hash.slice(1)).textContent"""
    return page.evaluate(read, link)


def test_every_entry_of_the_reference_links_to_its_definition(page, site, built):
    links = {}
    for path in built.glob("book/reference/api*.html"):
        page.goto(f"{site}/book/reference/{path.name}")
        links |= page.locator("dl.py:not(.attribute, .data) > dt[id]").evaluate_all("""entries =>
            Object.fromEntries(entries.map(e => [e.id, e.querySelector(".viewcode-link")
                ?.closest("a").href]))""")
    assert {"trendkit.spline", "trendkit.Fit.overlap", "trendkit.noise.AR1"} <= links.keys()
    assert [name for name, link in links.items() if not link] == []
    for name, link in links.items():
        member = pkgutil.resolve_name(name)
        definition = inspect.getsource(member.fget if isinstance(member, property) else member)
        assert text_at(page, link).replace("[docs]", "").split() == definition.split(), name


def test_a_source_page_is_part_of_the_site(page, site, built):
    page.goto(f"{site}/_modules/trendkit/quantify/detrending/serial_correlation.html")
    expect(page.get_by_role("link", name="Trend in Time Series").first).to_be_visible()
    assert page.locator("link[href*='course.css']").count() == 1
    assert_links_resolve(page, site, built)
    assert_fits_a_phone(page)
    assert page.problems == []


def test_search_leaves_out_the_source_pages(page, site):
    page.goto(f"{site}/search.html")
    page.wait_for_function("Search.hasIndex()")
    pages = page.evaluate("Search._index.docnames")
    assert "book/reference/api" in pages
    assert [name for name in pages if name.startswith("_modules")] == []
