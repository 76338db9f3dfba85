// One source with its translation. Linked words carry the source's offsets in `data-at`.

import { el, fill, sourceOf } from "./page.js";

export const offsetsOf = (element) => element?.closest("[data-at]")?.dataset.at.split(" ") ?? [];

export function mark(scope, name, offsets) {
  for (const each of scope.querySelectorAll("[data-at]")) {
    each.classList.toggle(name, offsetsOf(each).some((at) => offsets.includes(at)));
  }
}

/** Offsets count code points, as Python does. */
function linked(text, alignment, side) {
  const characters = Array.from(text, (character) => ({ character, at: new Set() }));
  for (const link of alignment) {
    for (const each of characters.slice(...link[side])) each.at.add(link[0][0]);
  }
  const runs = [];
  for (const each of characters) {
    const at = [...each.at].join(" ");
    if (runs.at(-1)?.at === at) runs.at(-1).text += each.character;
    else runs.push({ at, text: each.character });
  }
  return runs.map(({ at, text }) => {
    const span = el("span", {}, text);
    if (at) span.dataset.at = at;
    return span;
  });
}

function badge({ from_memory, confidence }) {
  if (from_memory) return el("span.badge", { title: "Exactly what you taught" }, "memory");
  const kind = confidence < 0.5 ? "span.badge.doubtful" : "span.badge";
  return el(kind, { title: "Confidence" }, `${Math.round(100 * confidence)}%`);
}

/** `save` takes a corrected translation. `before` is an earlier draft, shown if it has changed. */
export function segment(text, translation, to, { save, buttons = [], before } = {}) {
  const alignment = translation.from_memory ? [] : translation.alignment;
  const words = linked(translation.text, alignment, 1);
  const target = el("div.translation", { lang: to }, words);
  const others = save ? translation.alternatives : [];
  const row = el("div.segment", {},
    el("div.source", { lang: sourceOf(to) }, linked(text, alignment, 0)),
    target,
    el("div.marks", {}, badge(translation), buttons),
    before && before !== translation.text && el("div.note.changed", {},
      el("span.badge", {}, "changed by your answers"), " ", el("del", { lang: to }, before)),
    translation.warnings.map((warning) => el("div.note.warning", {}, warning)),
    others.length && el("details.note", {},
      el("summary", {}, "Other wordings"),
      others.map((other) => el("button.quiet", { lang: to, onclick: () => row.edit(other) }, other))),
  );

  row.edit = (draft = translation.text) => {
    const editor = el("textarea", { value: draft, rows: 2, ariaLabel: "Your translation" });
    editor.onkeydown = (event) => {
      // The Enter or Escape that ends an input method's conversion is not meant for us.
      if (event.isComposing || event.keyCode === 229) return;
      if (event.key === "Enter" && !event.shiftKey) {
        event.preventDefault();
        if (editor.value.trim()) save(editor.value);
      } else if (event.key === "Escape") {
        fill(target, words);
      }
    };
    fill(target, editor, el("div.note.faint", {}, "Enter teaches it · Esc cancels"));
    editor.focus();
    editor.select();
  };
  return row;
}
