// Text that is translated as it is typed, with the drawing of one line.

import { Analysis } from "./analysis.js";
import { post, turns } from "./api.js";
import { overruled } from "./overruled.js";
import { $, beside, fill, keep, kept, notify, sourceOf, whenSubmitted, whenTyped } from "./page.js";
import { mark, offsetsOf, segment } from "./segment.js";

const form = $("#translate-form");
const analysis = new Analysis($("#translate-analysis"), translate);
const turn = turns();
const corrections = new Map(kept.get("corrections", []));
const remarks = new Map();
let active = 0;
let output = "";

const style = () => Object.fromEntries([...new FormData(form)].filter(([, value]) => value));

async function translated(text, to = $("#to").value || undefined) {
  const { translations } = await post("translate", { text, to, style: style() });
  return translations.map((each) => ({ to, ...each }));
}

function setStale(isStale) {
  for (const each of [$("#segments"), $("#translate-analysis")]) each.classList.toggle("stale", isStale);
  $("#copy").disabled = isStale || !output;
}

function setCorrection(text, typed) {
  if (typed === null) corrections.delete(text);
  else corrections.set(text, typed);
  kept.set("corrections", [...corrections]);
}

async function teach(text, shown, typed) {
  // Accepting a draft must not store one that a new term or another tab has outdated.
  if (typed === shown.text && (await translated(text, shown.to))[0].text !== typed) {
    setCorrection(text, null);
    remarks.set(text, ["This line has been translated anew, so nothing was stored. Check it again."]);
    return translate();
  }
  const [english, japanese] = shown.to === "ja" ? [text, typed] : [typed, text];
  const lesson = { pairs: [{ english, japanese }], origin: "review", source: sourceOf(shown.to) };
  const { added, overruled_by: terms = [] } = await post("cases", lesson);
  if (corrections.get(text) === typed) setCorrection(text, null);
  remarks.set(text, terms.map((term) => overruled(term, shown.to, () => remarks.delete(text) && translate())));
  if (!terms.length) notify(added ? "Learned. It is used from now on." : "The memory has this already.");
  await translate();
}

function translate() {
  const isLast = turn();
  const lines = $("#source").value.split("\n");
  return beside(form, async () => {
    try {
      const found = lines.join("").trim() ? await translated(lines) : [];
      if (isLast()) await show(lines, found);
    } catch (error) {
      if (!isLast()) return;
      setStale(true);
      throw error;
    }
  });
}

async function show(lines, found) {
  output = found.map((each) => each.text).join("\n");
  const shown = found.map((each, line) => [lines[line], each]).filter(([text]) => text.trim());
  const rows = shown.map(([text, translation], index) => {
    const row = segment(text, translation, {
      typed: corrections.get(text),
      remarks: remarks.get(text),
      changed: (typed) => setCorrection(text, typed),
      save: (typed) => teach(text, translation, typed),
    });
    row.addEventListener("click", (event) => index !== active && activate(index, offsetsOf(event.target)[0]));
    row.addEventListener("focusin", () => index !== active && activate(index));
    return row;
  });

  function activate(index, at) {
    active = index;
    for (const row of rows) {
      row.classList.toggle("active", row === rows[index]);
      mark(row, "picked", []);
      row.onpointerover = (event) => mark(row, "lit", offsetsOf(event.target));
      row.onpointerleave = () => mark(row, "lit", []);
    }
    const [text, { to }] = shown[index];
    return analysis.show({ text, to, style: style() }, rows[index], at && Number(at));
  }

  const wasTyping = document.activeElement.matches(".segment textarea");
  fill($("#segments"), rows);
  if (wasTyping) rows[active]?.querySelector("textarea")?.focus();
  setStale(false);
  $("#welcome").hidden = rows.length > 0;
  if (rows.length) await activate(Math.min(active, rows.length - 1));
  else analysis.clear();
}

keep($("#source"), ...form.querySelectorAll("select"));
whenSubmitted(form, translate);
whenTyped($("#source"), translate);
$("#source").addEventListener("input", () => {
  remarks.clear();
  $("#copy").disabled = true;
});
for (const select of form.querySelectorAll("select")) select.onchange = translate;
for (const example of $("#welcome").querySelectorAll("button")) {
  example.onclick = () => {
    $("#source").value = example.textContent;
    $("#source").dispatchEvent(new Event("input"));
  };
}
$("#copy").onclick = async () => {
  await navigator.clipboard.writeText(output);
  notify("Copied.");
};
// Browsers offer the clipboard only on loopback and over HTTPS.
$("#copy").hidden = !navigator.clipboard;
document.addEventListener("visibilitychange", () => !document.hidden && !$("#translate-view").hidden && translate());

export function open() {
  $("#source").focus();
  return translate();
}
