// The glossary and the cases: what was taught, and the ways to change it and take it back.

import { api, download, get, post, turns, upload, whenChosen, withQuery } from "./api.js";
import { $, beside, counted, el, fill, isComposing, notify, pager, quiet, whenSubmitted, whenTyped } from "./page.js";

const PAGE = 50;
const sidesOf = ({ english, japanese }) => ({ english, japanese });
const changeTerms = (remove, add) => api("PATCH", "glossary", { remove, add });

// Each change resolves to the function that undoes it.
const TERMS = {
  card: $("#glossary"), list: "glossary", items: "terms", files: "glossary", noun: "term", removal: "Remove",
  empty: "No terms here.",
  edit: (old, pair) => changeTerms([old], [pair]).then(() => () => changeTerms([pair], [old])),
  remove: (term) => changeTerms([term], []).then(() => () => changeTerms([], [term])),
  undoImport: ({ terms }) => changeTerms(terms, []),
};
const CASES = {
  card: $("#memory"), list: "cases", items: "cases", files: "memory", noun: "pair", removal: "Forget",
  empty: "No cases here.",
  async edit(old, pair) {
    await api("PUT", `cases/${old.id}`, pair);
    const { cases: [made] } = await get("cases", { containing: pair.english, limit: 1 });
    return () => (made ? api("PUT", `cases/${made.id}`, sidesOf(old)) : post("restore", { cases: [old] }));
  },
  remove: (each) => api("DELETE", `cases/${each.id}`).then(() => () => post("restore", { cases: [each] })),
  undoImport: ({ ids }) => post("forget", { ids }),
};

class Listing {
  #turn = turns();
  #offset = 0;
  /** What is being typed, by the item that it would replace. */
  #edits = new Map();

  constructor(kind) {
    this.kind = kind;
    const own = (selector) => kind.card.querySelector(selector);
    Object.assign(this, { search: own("[type=search]"), table: own("table"), pages: own(".pages"), status: own(".status") });
    whenTyped(this.search, () => this.show(0));
    whenChosen(own("[type=file]"), (file) => this.#attempt(() => this.#import(file)));
    own(".export").onclick = () =>
      this.#attempt(() => download(withQuery(`${kind.files}/export`, { format: own("select").value })));
  }

  #attempt = (action) => beside(this.status, action);

  async show(offset = this.#offset) {
    const isLast = this.#turn();
    const page = await get(this.kind.list, { containing: this.search.value.trim(), limit: PAGE, offset });
    if (!isLast()) return;
    const items = page[this.kind.items];
    if (!items.length && offset) return this.show(Math.max(0, offset - PAGE));
    this.#offset = offset;
    fill(this.table, items.length ? items.map((item) => this.#row(item)) : el("tr", {}, el("td.faint", {}, this.kind.empty)));
    fill(this.pages, pager(offset, PAGE, page.total, (to) => this.show(to)));
  }

  async #done(message, undo) {
    notify(message, { undo: undo && (() => this.#attempt(() => undo().then(() => this.show()))) });
    await this.show();
  }

  async #import(file) {
    const found = await upload(`${this.kind.files}/import`, file);
    await this.#done(`Added ${counted(found.added, this.kind.noun)}.`, found.added && (() => this.kind.undoImport(found)));
    const { skipped } = found;
    if (skipped.length) throw new Error([`Skipped ${counted(skipped.length, "row")}:`, ...skipped.slice(0, 10)].join("\n"));
  }

  #row(item) {
    const name = JSON.stringify(item.id ?? item);
    const row = el("tr");
    const view = () => fill(row,
      el("td", { lang: "en" }, item.english || el("i.faint", {}, item.says), item.context && el("div.faint", {}, item.context)),
      el("td", { lang: "ja" }, item.japanese || el("i.faint", {}, item.says)),
      item.origins && el("td.faint.origin", { title: `${item.origins.join(", ")}\n${new Date(item.learned_at).toLocaleString()}` },
        item.origin.split(/[/\\]/).at(-1).slice(0, 24)),
      el("td.actions", {}, !item.choice && quiet("Edit", () => edit().querySelector("textarea").focus()),
        quiet(this.kind.removal, () => this.#attempt(async () =>
          this.#done(`Removed “${(item.english || item.japanese).slice(0, 60)}”.`, await this.kind.remove(item))))));
    const save = () => beside(row.cells[1], async () => {
      const undo = await this.kind.edit(item, this.#edits.get(name));
      this.#edits.delete(name);
      await this.#done("Changed.", undo);
    });
    const cancel = () => this.#edits.delete(name) && view();
    const edit = () => {
      const typed = this.#edits.get(name) ?? sidesOf(item);
      this.#edits.set(name, typed);
      const field = (side, ariaLabel) => el("td", {}, el("textarea", {
        value: typed[side], rows: 1, ariaLabel,
        oninput: ({ target }) => (typed[side] = target.value),
        onkeydown(event) {
          const action = !isComposing(event) && !event.shiftKey && { Enter: save, Escape: cancel }[event.key];
          if (action) event.preventDefault(), action();
        },
      }));
      return fill(row, field("english", "Edit the English"), field("japanese", "Edit the Japanese"),
        el("td.actions", { colSpan: 2 }, quiet("Save", save), quiet("Cancel", cancel)));
    };
    return this.#edits.has(name) ? edit() : view();
  }
}

const [terms, cases] = [TERMS, CASES].map((kind) => new Listing(kind));

whenSubmitted($("#term-form"), async (term) => {
  const { added } = await post("glossary", { terms: [term] });
  const undo = () => changeTerms([term], []).then(() => terms.show());
  notify(added ? `Added “${term.english}”.` : "The glossary has this already.", { undo: added && undo });
  $("#term-form").reset();
  $("#term-form").elements.english.focus();
  await terms.show(0);
});

export const open = () => Promise.all([terms.show(), cases.show()]);
