"""Count and work the figures, widgets and questions of a page or a slide."""

import json


def promised(cells):
    """What these cells show when they run. A notebook stores a line of text for each."""
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    outputs = [output for cell in code for output in cell.get("outputs", [])]
    texts = ["".join(output["data"]["text/plain"]) for output in outputs if "data" in output]
    return {
        "figures": sum(text.startswith("<Figure") for text in texts),
        "widgets": sum("".join(cell["source"]).count("learn.explore(") for cell in code),
        "questions": sum(text.startswith("Question: ") for text in texts),
    }


def found(within):
    figures = within.locator(".cell_output > img, section > img[src^='data:']")
    return {
        "figures": figures.count(),
        "widgets": within.locator(".tk-explore").count(),
        "questions": within.locator(".tk-ask[data-key^='ask:']").count(),  # Not the exercises.
    }


def assert_controls_redraw(within):
    for widget in within.locator(".tk-explore").all():
        picture = widget.get_by_role("img")
        assert picture.get_attribute("alt")
        controls = widget.locator("[type=range], :checked").element_handles()
        assert len(controls) == widget.locator(".tk-control").count() > 0
        for control in controls:
            before = picture.get_attribute("src")
            at_end = control.input_value() == control.get_attribute("max")
            control.press("ArrowLeft" if at_end else "ArrowRight")
            assert picture.get_attribute("src") != before
            assert picture.evaluate("img => img.decode().then(() => img.naturalWidth)") > 0


def assert_questions_mark(within):
    for form in within.locator(".tk-ask").all():
        question = json.loads(form.locator("script").text_content())
        assert question.get("choices") or "answer" in question
        feedback = form.get_by_role("status")
        for place, choice in enumerate(question.get("choices", [])):
            form.get_by_role("radio").nth(place).press("Space")
            form.get_by_role("button").press("Enter")
            opening = "✓ Right." if choice["right"] else "✗ Not yet."
            lesson = choice["lesson"]
            way_back = f" Go back to lesson {int(lesson[:2])}." if lesson else ""
            assert feedback.text_content() == f"{opening} {choice['why']}{way_back}"
            if lesson:
                assert within.page.request.get(feedback.locator("a").evaluate("a => a.href")).ok
        if "answer" in question:
            replies = [(m["value"], m["why"]) for m in question["mistakes"]]
            replies += [(low, "✓") for low, _ in question["formerly"]]
            for value, words in [*replies, (-98765, question["hint"]), (question["answer"], "✓")]:
                form.get_by_label("Your answer").fill(str(value).replace(".", ","))
                within.page.keyboard.press("Enter")
                assert words in feedback.text_content()
