// Brings the widgets of trendkit.learn to life on a page that has no kernel.
"use strict";

const dataOf = (widget) => JSON.parse(widget.querySelector("script").textContent);

// `frameAt` gives the picture and readout for the controls' places, at once or as a promise.
function startExplorer(widget, texts, frameAt) {
  const controls = [...widget.querySelectorAll(".tk-control")];
  let drawing = false;

  function readControls() {
    return controls.map((control, which) => {
      const input = control.querySelector("[type=range], :checked");
      if (input.type === "range") {
        const text = texts[which][input.value];
        input.setAttribute("aria-valuetext", text);
        control.querySelector(".tk-value").textContent = text;
      }
      return Number(input.value);
    });
  }

  // A slider moves faster than Python draws, so only its latest place is drawn next.
  async function redraw() {
    const places = readControls();
    if (drawing) return;
    drawing = true;
    const [picture, readout] = await frameAt(places);
    if (picture) widget.querySelector("img").src = picture;
    widget.querySelector(".tk-readout").textContent = readout;
    drawing = false;
    if (picture && String(places) !== String(readControls())) redraw();
  }

  widget.addEventListener("input", redraw);
  readControls();
}

// Marking follows trendkit/learn/marking.py.
function readings(reply) {
  const text = reply.trim().toLowerCase().replace(/\s|%$/g, "").replaceAll("−", "-");
  const forms = [text.replaceAll(",", ".")];
  if (/^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(text)) forms.push(text.replaceAll(",", ""));
  return forms.filter((form) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/.test(form)).map(Number);
}

function markNumber(question, reply) {
  const numbers = readings(reply);
  if (!numbers.length) return { right: null, why: "Type a number, such as 0.5 or 0,5." };
  const distance = (target) => Math.min(...numbers.map((n) => Math.abs(n - target)));
  const near = (target) => distance(target) <= question.tolerance + 1e-9 * Math.abs(target);
  if (near(question.answer)) return { right: true, why: question.why };
  if (question.formerly.some(([low, high]) => numbers.some((n) => low <= n && n <= high))) {
    const why = "That was the answer with an earlier version of trendkit. Today's differs.";
    return { right: true, why };
  }
  const nearestFirst = [...question.mistakes].sort((a, b) => distance(a.value) - distance(b.value));
  const mistake = nearestFirst.find(({ value }) => near(value));
  return { right: false, why: mistake ? mistake.why : question.hint };
}

function markChoice(question, chosen) {
  return chosen ? question.choices[chosen.value] : { right: null, why: "Choose an answer first." };
}

function startQuestion(form) {
  const question = dataOf(form);
  const feedback = form.querySelector(".tk-feedback");

  function say(text, right) {
    feedback.textContent = text;
    feedback.classList.toggle("tk-right", right === true);
    feedback.classList.toggle("tk-wrong", right === false);
  }

  form.addEventListener("input", () => say("", null));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const { right, why, lesson } = question.choices
      ? markChoice(question, form.querySelector(":checked"))
      : markNumber(question, form.querySelector("input").value);
    const opening = right === null ? "" : right ? "✓ Right. " : "✗ Not yet. ";
    say((opening + why).trim(), right);
    if (lesson) {
      const link = document.createElement("a");
      link.href = `../lessons/${encodeURIComponent(lesson)}.html`;
      link.textContent = `Go back to lesson ${Number.parseInt(lesson, 10)}.`;
      feedback.append(" ", link);
    }
    form.dispatchEvent(new CustomEvent("tk-marked", { bubbles: true, detail: right }));
  });
}

for (const widget of document.querySelectorAll(".tk-explore")) {
  const { frames, texts } = dataOf(widget);
  startExplorer(widget, texts, (places) => frames[places.join(",")]);
}
document.querySelectorAll(".tk-ask").forEach(startQuestion);
