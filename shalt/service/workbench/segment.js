// One source with its translation. Linked words carry the source's offsets in `data-at`.

import { beside, direction, el, fill, isComposing, sourceOf } from "./page.js";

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

/** `typed` is a correction that is not yet taught. `changed` hears of it, or null when it is given up. */
export function segment(text, translation, { typed, remarks = [], changed, save }) {
  const { to } = translation;
  const alignment = translation.from_memory ? [] : translation.alignment;
  const words = linked(translation.text, alignment, 1);
  const target = el("div.translation", { lang: to }, words);
  let editor = null;
  const teach = () => editor.value.trim() && beside(target, () => save(editor.value));
  const cancel = () => {
    changed((editor = null));
    fill(target, words);
  };

  function openEditor(draft) {
    editor = el("textarea", { value: draft, rows: 1, ariaLabel: "Your translation", oninput: () => changed(editor.value) });
    editor.onkeydown = (event) => {
      const action = !isComposing(event) && !event.shiftKey && { Enter: teach, Escape: cancel }[event.key];
      if (action) event.preventDefault(), action();
    };
    fill(target, editor, el("div.bar.note", {},
      el("button.primary", { onclick: teach }, "Teach ", el("kbd", {}, "Enter")),
      el("button.quiet", { onclick: cancel }, "Cancel")));
  }

  function edit(wording) {
    const isNew = !editor;
    if (isNew) openEditor(translation.text);
    editor.focus();
    if (isNew || wording) editor.select();
    if (wording) document.execCommand("insertText", false, wording); // Ctrl+Z brings back what it replaces.
  }

  if (typed !== undefined) openEditor(typed);
  return el("div.segment", {},
    el("div.source", { lang: sourceOf(to) }, linked(text, alignment, 0)),
    target,
    el("div.marks", {}, el("span.faint.direction", { title: direction(to) }, `${sourceOf(to)} → ${to}`),
      badge(translation), el("button.quiet", { onclick: () => edit() }, "Correct")),
    [...remarks, ...translation.warnings].map((warning) => el("div.note.warning", {}, warning)),
    translation.alternatives.length && el("details.note", {},
      el("summary", {}, "Other wordings"),
      translation.alternatives.map((other) => el("button.quiet", { lang: to, onclick: () => edit(other) }, other))));
}
