"""Make a deck from each lesson of the built book: python course.py slides

A cell's slide type, which JupyterLab shows in its property inspector, decides where it goes. The
decks lie inside the site and use its scripts, so their widgets work and they need no network.
"""

import re
from html import escape
from pathlib import Path

import nbformat
from jupyter_cache import get_cache
from myst_nb.core.utils import coalesce_streams
from nbconvert.filters.markdown_mistune import markdown2html_mistune
from nbformat import NotebookNode

ROOT = Path(__file__).resolve().parents[1]
_PAGE = """<!doctype html>
<html lang="en" data-theme="light"><head><meta charset="utf-8"><title>{title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="../_static/logo.svg">
<link rel="stylesheet" href="../_static/course.css">
<link rel="stylesheet" href="../_static/widgets.css">
<link rel="stylesheet" href="../_static/slides.css">
<script>MathJax = {{ tex: {{ inlineMath: [["$", "$"]] }} }};</script>
<script defer src="../_static/mathjax/tex-chtml.js"></script>
<script defer src="../_static/widgets.js"></script>
<script defer src="../_static/slides.js"></script>
</head><body><main>{body}</main></body></html>
"""


def _markdown(text: str) -> str:
    """Without links, which would lead out of the talk."""
    return markdown2html_mistune(re.sub(r"\[([^\]]+)\]\([^)]*\)", r"\1", text))


def _essentials(text: str) -> str:
    """Of prose with formulas, keep each formula and the two sentences that lead into it."""
    if "$$" not in text:
        return text
    parts = re.split(r"(\$\$.*?\$\$)", text, flags=re.S)
    paragraphs = [prose.strip().split("\n\n")[-1] for prose in parts[:-1:2]]
    leads = [" ".join(re.split(r"(?<=[.?])\s+(?=[A-Z*])", each)[-2:]) for each in paragraphs]
    return "\n\n".join(
        f"{lead}\n\n{formula}" for lead, formula in zip(leads, parts[1::2], strict=True)
    )


def _outputs(cell: NotebookNode) -> str:
    alt = escape(cell.metadata.get("mystnb", {}).get("image", {}).get("alt", ""))
    shown = []
    for output in cell.outputs:
        data = output.get("data", {})
        if "text/html" in data:
            shown.append(data["text/html"])
        elif "image/png" in data:
            shown.append(f'<img src="data:image/png;base64,{data["image/png"]}" alt="{alt}">')
        else:
            shown.append(f"<pre>{escape(output.get('text') or data.get('text/plain', ''))}</pre>")
    return "".join(shown) or f"<pre>{escape(cell.source)}</pre>"


def deck(notebook: NotebookNode) -> tuple[str, str]:
    """The title and the HTML of the slides."""
    title = heading = notebook.cells[0].source.splitlines()[0].removeprefix("# ")
    opening = '<img class="logo" src="../_static/logo.svg" alt="">'
    keys = "<p>Trend in Time Series</p><p class='keys'>Arrow keys to move · N for notes</p>"
    slides, notes = [f"{opening}<h1>{escape(title)}</h1>{keys}"], [""]
    for cell in notebook.cells:
        kind = cell.metadata.get("slideshow", {}).get("slide_type", "skip")
        if kind == "skip":
            continue
        prose = (
            re.sub(r"^#+ .*", "", cell.source, flags=re.M) if cell.cell_type == "markdown" else ""
        )
        headings = (
            re.findall(r"^#{2,3} (.*)", cell.source, flags=re.M)
            if cell.cell_type == "markdown"
            else []
        )
        if kind != "notes":
            content = _markdown(_essentials(prose)) if prose else _outputs(cell)
            if kind in ("slide", "subslide"):
                # A formula may come before the cell's heading, and then belongs to the last one.
                above = (
                    re.findall(r"^#{2,3} (.*)", cell.source.split("$$")[0], flags=re.M)
                    if prose
                    else []
                )
                slides.append(f"<h2>{escape([heading, *above][-1])}</h2>")
                notes.append("")
            slides[-1] += content
        if kind == "notes" or "$$" in prose:
            notes[-1] += _markdown(prose)
        heading = heading if cell.metadata.get("tags") else [heading, *headings][-1]
    sections = (
        f"<section>{slide}<div class='notes'>{note}</div></section>"
        for slide, note in zip(slides, notes, strict=True)
    )
    return title, "".join(sections)


def _as_it_ran(lesson: Path, build: Path) -> NotebookNode:
    """The lesson as it is written, with the outputs of the build's run.

    Those are only in the cache. The copy in jupyter_execute serves to find them there, but has the
    stored outputs, with no pictures or widgets, and has lost the titles of its boxes.
    """
    as_built = nbformat.read(build / "jupyter_execute" / "lessons" / lesson.name, as_version=4)
    _, ran = get_cache(build / ".jupyter_cache").merge_match_into_notebook(as_built)
    outputs = {cell.id: cell.outputs for cell in ran.cells if cell.cell_type == "code"}
    notebook: NotebookNode = nbformat.read(lesson, as_version=4)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = coalesce_streams(outputs[cell.id])
    return notebook


def write_decks(build: Path) -> Path:
    folder = build / "html" / "slides"
    folder.mkdir(exist_ok=True)
    links = []
    for path in sorted(build.parent.glob("lessons/*.ipynb")):
        title, body = deck(_as_it_ran(path, build))
        page = _PAGE.format(title=escape(title), body=body)
        (folder / f"{path.stem}.html").write_text(page, encoding="utf-8")
        links.append(f'<a href="{path.stem}.html">{escape(title)}</a><br>')
    index = _PAGE.format(
        title="Slides",
        body=f"<section><h2>Slides</h2><p class='index'>{''.join(links)}</p></section>",
    )
    (folder / "index.html").write_text(index, encoding="utf-8")
    return folder / "index.html"


if __name__ == "__main__":
    print(f"The slides are ready. Open {write_decks(ROOT / '_build').as_uri()}")
