// Moves through a deck. The address holds the slide's number, so a reload stays in place.
"use strict";

const slides = [...document.querySelectorAll("section")];
const current = () => Math.min(Math.max(Number(location.hash.slice(1)) || 1, 1), slides.length);
const show = () => {
  for (const [k, slide] of slides.entries()) slide.classList.toggle("current", k + 1 === current());
  scrollTo(0, 0);
};
const move = (by) => location.replace(`#${Math.min(Math.max(current() + by, 1), slides.length)}`);

if (slides.length > 1) {
  const nav = document.body.appendChild(document.createElement("nav"));
  for (const by of [-1, 1]) {
    const button = nav.appendChild(document.createElement("button"));
    button.textContent = by < 0 ? "←" : "→";
    button.ariaLabel = by < 0 ? "Previous slide" : "Next slide";
    button.addEventListener("click", () => move(by));
  }
}

document.addEventListener("keydown", (event) => {
  // A slider or an answer box keeps the arrow keys; a presenter's clicker sends the page keys.
  const inControl = /** @type {Element} */ (event.target).matches("input");
  const moves = { PageDown: 1, PageUp: -1, ...(inControl ? {} : { ArrowRight: 1, ArrowLeft: -1 }) };
  if (event.key in moves) {
    event.preventDefault();
    move(moves[event.key]);
  } else if (event.key === "n" && !inControl) {
    document.body.classList.toggle("with-notes");
  }
});
window.addEventListener("hashchange", show);
show();
