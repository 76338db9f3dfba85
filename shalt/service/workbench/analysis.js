// The drawing of one segment, and the reasons for the word that is picked in it.

import { post, turns } from "./api.js";
import { el, fill, notify } from "./page.js";
import { choicesOf, reasons } from "./reasons.js";
import { mark, offsetsOf } from "./segment.js";

export class Analysis {
  #turn = turns();
  #words = [];

  /** `changed` is called when a choice has been learned. */
  constructor(host, changed) {
    Object.assign(this, { host, changed });
    this.#link(host);
  }

  clear() {
    this.#turn();
    this.#words = [];
    this.asked = this.picked = null;
    fill(this.host);
  }

  /** `row` is the segment whose words light up with the drawing; `at` is the word to pick. */
  async show(asked, row, at) {
    const isLast = this.#turn();
    const explanation = await post("explain", { ...asked, svg: true }).catch((error) => error);
    if (!isLast()) return;
    if (explanation instanceof Error) {
      this.clear();
      return fill(this.host, el("div.card.faint", {}, `There is no drawing. ${explanation.message.replace("text: it", "The line")}`));
    }
    at ??= asked.text === this.asked?.text ? this.picked?.at : undefined;
    // Where respelling (of half-width kana, say) has moved the offsets, the row's do not fit.
    const fits = row && explanation.text.length === asked.text.length;
    Object.assign(this, { asked, explanation, row: fits ? row : null });
    this.#words = explanation.units.flatMap((unit) => unit.words).sort((a, b) => a.at - b.at);
    this.panel = el("aside.card.reasons", { ariaLabel: "Why this word" });
    fill(this.host, el("div.card.drawing", {}, this.#drawing(explanation.svg)), this.panel);
    if (fits) this.#link(row);
    const doubtful = this.#words.find((word) => choicesOf(word).length) ?? this.#words[0];
    this.#pick(this.#words.find((word) => word.at === at) ?? doubtful);
  }

  /** Takes one of the picked word's other heads and senses, counted from 1. */
  async choose(number) {
    const choice = this.picked && choicesOf(this.picked)[number - 1];
    if (!choice) return;
    const where = { text: this.asked.text, to: this.asked.to, word: this.picked.at };
    if ("head" in choice) await post("review/head", { ...where, head: choice.head });
    else await post("review/sense", { ...where, sense: choice.expression });
    notify("Learned your choice.");
    await Promise.all([this.changed(), this.row ? null : this.show(this.asked)]);
  }

  #drawing(source) {
    const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
    const width = Number(svg.getAttribute("width"));
    // It shrinks to fit while it stays legible, and then scrolls.
    Object.assign(svg.style, { width: "100%", minWidth: `${0.8 * width}px`, maxWidth: `${1.05 * width}px` });
    svg.ariaLabel = svg.querySelector("title").textContent;
    svg.querySelector("title").remove();
    for (const word of svg.querySelectorAll(".word")) {
      word.tabIndex = 0;
      word.onfocus = () => this.#pickAt(word);
    }
    return svg;
  }

  #link(scope) {
    scope.onpointerover = (event) => this.#mark("lit", offsetsOf(event.target));
    scope.onpointerleave = () => this.#mark("lit", []);
    scope.onclick = (event) => this.#pickAt(event.target);
  }

  #mark(name, offsets) {
    for (const scope of [this.host, this.row]) if (scope) mark(scope, name, offsets);
  }

  #pickAt(element) {
    const word = this.#words.find((each) => String(each.at) === offsetsOf(element)[0]);
    if (word) this.#pick(word, !this.host.contains(element));
  }

  #pick(word, scrolls = true) {
    if (!this.asked) return;
    this.picked = word;
    this.#mark("picked", word ? [String(word.at)] : []);
    fill(this.panel, reasons(this.explanation, word, this.#words, (number) => this.choose(number)));
    if (scrolls) this.#scrollToPicked();
  }

  /** Within the drawing only, so that the page stays where the user is typing. */
  #scrollToPicked() {
    const drawing = this.host.querySelector(".drawing");
    const [frame, word] = [drawing, drawing.querySelector(".word.picked")].map((e) => e?.getBoundingClientRect());
    if (!word) return;
    if (word.left < frame.left || word.right > frame.right) drawing.scrollLeft += word.x - frame.x - frame.width / 2;
    if (word.top < frame.top || word.bottom > frame.bottom) drawing.scrollTop += word.y - frame.y - frame.height / 3;
  }
}
