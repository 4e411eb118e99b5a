"""Every deck, against the cells of its lesson."""

import json
import re

import pytest
from playwright.sync_api import expect

from scripts.slides import write_decks
from tests.browser.exhibits import assert_controls_redraw, assert_questions_mark, found, promised
from tests.course import LESSONS, NOTEBOOKS

each_deck = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def decks(site, built):
    write_decks(built.parent)
    return f"{site}/slides"


def cells_on_slides(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    hidden = ("skip", "notes")
    return [cell for cell in cells if cell["metadata"]["slideshow"]["slide_type"] not in hidden]


def each_slide(page, advance):
    for number in range(1, page.locator("section").count() + 1):
        slide = page.locator(f"section.current:nth-child({number})")
        expect(slide).to_be_visible()
        yield slide
        advance()


def test_the_index_leads_to_every_deck(page, decks):
    page.goto(f"{decks}/index.html")
    links = page.get_by_role("link").evaluate_all("links => links.map(a => a.href)")
    assert links == [f"{decks}/{path.stem}.html" for path in NOTEBOOKS]
    page.get_by_role("link", name="What is a trend?").click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("What is a trend?")


@each_deck
def test_the_slides_work(path, page, decks):
    cells = cells_on_slides(path)
    page.goto(f"{decks}/{path.stem}.html")
    assert found(page.locator("main")) == promised(cells)
    assert path not in LESSONS or min(promised(cells).values()) > 0
    pictures = "all => Promise.all(all.map(img => img.decode().then(() => img.alt)))"
    assert "" not in page.locator("img:not(.logo)").evaluate_all(pictures)

    prose = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    page.evaluate("MathJax.startup.promise.then(() => true)")
    formulas = page.locator(
        "section > :not(.notes) mjx-container[display], section > mjx-container"
    )
    assert formulas.count() == prose.count("$$") // 2
    assert page.locator("mjx-merror").count() == 0
    boxes = ["".join(cell["source"]) for cell in cells if cell["metadata"].get("tags")]
    titles = set(re.findall(r"^### (.*)", "\n".join(boxes), re.M))
    assert path not in LESSONS or {"In this lesson", "For your report"} <= titles
    assert titles <= set(page.locator("h2").all_text_contents())

    for slide in each_slide(page, lambda: page.keyboard.press("PageDown")):
        assert_controls_redraw(slide)
        assert_questions_mark(slide)
    assert page.problems == []


@each_deck
def test_a_deck_can_be_read_on_a_phone(path, browser, decks):
    with browser.new_context(viewport={"width": 375, "height": 700}, has_touch=True) as phone:
        page = phone.new_page()
        page.goto(f"{decks}/{path.stem}.html")
        page.evaluate("MathJax.startup.promise.then(() => true)")
        assert page.evaluate("parseFloat(getComputedStyle(document.body).fontSize)") >= 16
        for slide in each_slide(page, page.get_by_label("Next slide").tap):
            assert page.evaluate("document.documentElement.scrollWidth") <= 375, slide.inner_text()
