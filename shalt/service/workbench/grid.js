// The two columns. Rows are in the page only while their block is near the screen.

import { finding } from "./aside.js";
import { focusAtEnd, nodesOf, piecesIn } from "./chips.js";
import { direction, el, fill, sourceOf } from "./page.js";

const BLOCK = 40;
const ROW_HEIGHT = 58;

export class Grid {
  /** The numbers of the rows that are shown, in order. */
  order = [];
  current = null;
  #elements = new Map();
  #observer;

  constructor(host, sheet) {
    Object.assign(this, { host, sheet });
    const watch = (entries) => entries.forEach((each) => this.#set(each.target, each.isIntersecting));
    this.#observer = new IntersectionObserver(watch, { root: host, rootMargin: "800px" });
  }

  show(order) {
    this.close();
    this.order = order;
    const blocks = Array.from({ length: Math.ceil(order.length / BLOCK) }, (_, index) => {
      const block = el("div", { role: "rowgroup", numbers: order.slice(index * BLOCK, (index + 1) * BLOCK) });
      block.style.height = `${block.numbers.length * ROW_HEIGHT}px`;
      this.#observer.observe(block);
      return block;
    });
    fill(this.host, blocks.length ? blocks : el("p.empty", {}, "No row matches."));
    this.host.scrollTop = 0;
  }

  close() {
    this.#observer.disconnect();
    this.#elements.clear();
    fill(this.host);
  }

  #set(block, isNear) {
    if (isNear && !block.firstChild) {
      fill(block, block.numbers.map((number) => this.#row(number))).style.height = "";
    } else if (!isNear && block.firstChild && block.offsetHeight && !block.numbers.includes(this.current)) {
      block.style.height = `${block.offsetHeight}px`;
      for (const number of fill(block).numbers) this.#elements.delete(number);
    }
  }

  /** The editable cell of a row, scrolled into view. */
  reveal(number) {
    const at = this.order.indexOf(number);
    if (at < 0) return null;
    this.#set(this.host.children[Math.floor(at / BLOCK)], true);
    this.#elements.get(number).scrollIntoView({ block: "nearest" });
    return this.cell(number);
  }

  cell = (number) => this.#elements.get(number)?.querySelector(".target");

  select(number) {
    this.#elements.get(this.current)?.classList.remove("current");
    this.#elements.get((this.current = number))?.classList.add("current");
  }

  #row(number) {
    const row = this.sheet.rows[number];
    const element = el("div.row", { role: "row", number },
      el("div.place", { role: "rowheader", title: row.key }, el("b", {}, String(number + 1)),
        row.key),
      el("div.source", { role: "cell", lang: sourceOf(row.to) }, nodesOf(row.source)),
      el("div", { role: "cell" },
        el("div.target", {
          contentEditable: "plaintext-only", role: "textbox", lang: row.to, spellcheck: row.to === "en",
          ariaLabel: `Translation of row ${number + 1}`,
        }),
        el("div.notes")),
      el("div.marks", { role: "cell" }));
    element.classList.toggle("current", number === this.current);
    this.#elements.set(number, element);
    this.update(number, { isForced: true });
    return element;
  }

  /** A cell that someone is typing in is left alone, so that the caret and the input method stay. */
  update(number, { isForced = false } = {}) {
    const element = this.#elements.get(number);
    if (!element) return;
    const { sheet } = this;
    const [row, typed, cell] = [sheet.rows[number], sheet.typed.get(number), this.cell(number)];
    const state = (element.dataset.state = sheet.stateOf(row));
    const isTyping = document.activeElement === cell && (typed || row.text === sheet.echoes.get(number));
    const pieces = sheet.piecesOf(row);
    if (isForced || (!isTyping && JSON.stringify(pieces) !== JSON.stringify(piecesIn(cell)))) {
      fill(cell, nodesOf(pieces));
      if (document.activeElement === cell) focusAtEnd(cell);
    }
    cell.dataset.hint = row.confidence === null && state === "machine" ? "Translating…" : "Not translated";
    const isRated = state === "machine" && row.confidence !== null;
    fill(element.querySelector(".marks"),
      el(`span.badge.${state}`, {}, state),
      isRated && el(row.confidence < 0.5 ? "span.warning" : "span.faint", { title: "Confidence" },
        `${Math.round(100 * row.confidence)}%`),
      row.to !== sheet.file.to && el("span.faint", {}, direction(row.to)));
    fill(element.querySelector(".notes"),
      typed?.fault && el("div.fault", {}, `Not saved. ${typed.fault}`),
      !typed && [
        row.is_damaged && el("div.fault", {}, "A download leaves this out, since its chips are wrong."),
        row.findings.map(finding),
        row.notes.map((note) => el("div.warning", {}, note)),
      ]);
  }
}
