"""The book's own configuration and extension, on two tiny lessons."""

import re
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from scripts.refresh import tidy
from scripts.slides import write_decks
from tests.course import ROOT, build_book

pytestmark = pytest.mark.slow

READ_PACKAGE = "print(open('../trendkit/value.py').read())"


def write_lesson(folder, name, code, text=""):
    notebook = new_notebook(cells=[new_markdown_cell(f"# {name}\n{text}"), new_code_cell(code)])
    tidy(notebook)
    nbformat.write(notebook, folder / "lessons" / f"{name}.ipynb")


def executed(done):
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Executing notebook" not in done.stdout  # None was left to run one after another.
    assert "without encryption" not in done.stderr
    return sorted(re.findall(r"Ran (\w+)\.ipynb", done.stdout))


@pytest.fixture
def book(tmp_path):
    for folder in ("book/_ext", "book/_static", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "requirements.txt", tmp_path)
    settings = (ROOT / "_config.yml").read_text(encoding="utf-8")
    (tmp_path / "_config.yml").write_text(
        settings.replace("runner: true", "runner: false"), "utf-8"
    )
    for folder in ("lessons", "trendkit"):
        (tmp_path / folder).mkdir()
    (tmp_path / "trendkit/value.py").write_text("first_value")
    toc = "format: jb-book\nroot: lessons/one\nchapters:\n- file: lessons/two"
    (tmp_path / "_toc.yml").write_text(toc)
    write_lesson(tmp_path, "one", READ_PACKAGE)
    write_lesson(tmp_path, "two", "print(2)")
    return tmp_path


def test_only_what_changed_is_run_again(book):
    assert executed(build_book(book)) == ["one", "two"]
    write_lesson(book, "two", "print(3)")
    assert executed(build_book(book)) == ["two"]
    (book / "trendkit/value.py").write_text("second_value")
    assert executed(build_book(book)) == ["one", "two"]
    assert "second_value" in (book / "_build/html/lessons/one.html").read_text(encoding="utf-8")


def test_the_repositorys_address_adds_the_buttons(book):
    settings, address = book / "_config.yml", "https://github.com/owner/course"
    text = settings.read_text(encoding="utf-8")
    settings.write_text(
        re.sub(r'course_repository: ".*"', f'course_repository: "{address}"', text),
        encoding="utf-8",
    )
    executed(build_book(book))
    html = (book / "_build/html/lessons/two.html").read_text(encoding="utf-8")
    assert f'href="{address}"' in html
    assert "https://mybinder.org/v2/gh/owner/course/main?urlpath=lab/tree/lessons/two.ipynb" in html
    assert "colab.research.google.com/github/owner/course/blob/main/lessons/two.ipynb" in html


def test_the_site_the_slides_and_the_pdf_show_the_run_and_not_what_is_stored(book):
    code = "import matplotlib.pyplot as plt\nprint(6 * 7777)\nplt.plot([1, 2])\nplt.show()"
    write_lesson(book, "two", code)
    notebook = nbformat.read(book / "lessons/two.ipynb", as_version=4)
    notebook.cells[1].outputs = [new_output("stream", text="outdated")]
    notebook.cells[1].metadata.slideshow.slide_type = "slide"
    nbformat.write(notebook, book / "lessons/two.ipynb")
    executed(build_book(book))
    executed(build_book(book, "--builder", "latex"))
    write_decks(book / "_build")
    for made, figure in {
        "html/lessons/two.html": 'src="../_images/',
        "html/slides/two.html": 'src="data:image/png',
        "latex/trend-in-time-series.tex": r"\sphinxincludegraphics",
    }.items():
        text = (book / "_build" / made).read_text(encoding="utf-8")
        assert ("46662" in text, "outdated" in text, text.count(figure)) == (True, False, 1), made


def test_a_long_table_wraps_on_paper(book):
    rows = "| `a_b` | sixteen letters. |\n" * 31
    write_lesson(book, "two", "print(2)", f"\n| Call | Note |\n|---|---|\n{rows}")
    executed(build_book(book, "--builder", "latex"))
    tex = (book / "_build/latex/trend-in-time-series.tex").read_text(encoding="utf-8")
    assert r"\begin{longtable}{\X{20}{60}\X{40}{60}}" in tex
    assert r"a\_\allowbreak{}b}" in tex


@pytest.mark.parametrize(
    ("code", "text", "message"),
    [
        ("import warnings; warnings.warn('careful')", "", "stderr was found"),
        ("1 / 0", "", "ZeroDivisionError"),
        ("print(2)", "[link](nowhere.md)", "nowhere"),
    ],
)
def test_a_warning_fails_the_build(book, code, text, message):
    write_lesson(book, "two", code, text)
    done = build_book(book)
    assert done.returncode != 0
    assert message in done.stdout + done.stderr
