"""Adapt the lessons to the PDF, where nothing folds, slides or marks itself."""

import re

from docutils import nodes
from sphinx.application import Sphinx

from course_site.boxes import Fold

_QUESTION, _CHOICE = "Question: ", "\n  ( ) "
_ROWS_ON_ONE_PAGE = 30  # Sphinx runs a longer table over pages, and no longer wraps its cells.


def _as_prose(text: str) -> list[nodes.Element]:
    prompt, *choices = text.removeprefix(_QUESTION).split(_CHOICE)
    asked = nodes.paragraph("", "", nodes.strong(text=_QUESTION), nodes.Text(prompt))
    items = [nodes.list_item("", nodes.paragraph(text=choice)) for choice in choices]
    return [asked, nodes.enumerated_list("", *items, enumtype="loweralpha")] if items else [asked]


def _fit_to_the_page(table: nodes.table) -> None:
    rows = list(table.findall(nodes.row))
    if len(rows) > _ROWS_ON_ONE_PAGE:
        table["classes"].append("colwidths-given")
        for number, column in enumerate(table.findall(nodes.colspec)):
            longest = max(len(row[number].astext()) for row in rows)
            column["colwidth"] = round(10 * longest**0.5)  # The root spares the narrow columns.
    for code in list(table.findall(nodes.literal)):
        first, *others = re.split(r"(?<=[_=(])", code.astext())
        code[:] = [nodes.Text(first)]
        for piece in others:
            code += [nodes.raw(text=r"\allowbreak{}", format="latex"), nodes.Text(piece)]


def _adapt(app: Sphinx, book: nodes.document, docname: str) -> None:
    if app.builder.format != "latex":
        return
    for fold in book.findall(Fold):
        fold.insert(0, nodes.rubric(text=fold["title"]))
    for table in book.findall(nodes.table):
        _fit_to_the_page(table)
    for block in list(book.findall(nodes.literal_block)):
        text = block.astext()
        if text.startswith(_QUESTION):
            block.replace_self(_as_prose(text))
        elif "tk.learn.explore(" in text and block.parent.parent.get("hide_mode"):
            notice = nodes.emphasis(text="On the web site, the next figure has controls.")
            block.replace_self(nodes.paragraph("", "", notice))
    # Each heading of the welcome page would otherwise begin a chapter of its own.
    welcome = next(book.findall(nodes.section))
    for section in [child for child in welcome if isinstance(child, nodes.section)]:
        title, *body = section.children
        section.replace_self([nodes.rubric(text=title.astext()), *body])


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _adapt)
