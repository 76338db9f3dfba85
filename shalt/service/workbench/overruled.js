// What to say when a correction was stored, but a term of the glossary wins over it.

import { api } from "./api.js";
import { beside, el, isComposing, notify } from "./page.js";

/** `changed` is called once the person has changed or removed the term. */
export function overruled(term, to, changed) {
  const [from, side] = to === "ja" ? ["english", "japanese"] : ["japanese", "english"];
  const input = el("input", { value: term[side], lang: to, ariaLabel: `The term for ${term[from]}` });
  const change = (add) => beside(box, async () => {
    await api("PATCH", "glossary", { remove: [term], add });
    notify(add.length ? "The term is changed." : "The term is removed.");
    box.remove();
    await changed();
  });
  const save = () => change([{ ...term, [side]: input.value }]);
  input.onkeydown = (event) => event.key === "Enter" && !isComposing(event) ? save() : undefined;
  const box = el("div.overruled", {},
    el("p", {}, `Your translation is stored, but the glossary says “${term[from]}” is “${term[side]}”, `,
      "so Shalt will go on writing that."),
    el("div.bar", {}, input,
      el("button", { onclick: save }, "Change the term"),
      el("button.quiet", { onclick: () => change([]) }, "Remove the term")));
  return box;
}
