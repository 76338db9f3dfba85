// The class hierarchy, read one level at a time, and what the user has added to it.

import { api, get, post, turns, withQuery } from "./api.js";
import { $, beside, el, fill, notify, pager, quiet, whenSubmitted, whenTyped } from "./page.js";

const PAGE = 50;
const form = $("#entry-form");
const expanded = new Set();
const [searchTurn, showTurn] = [turns(), turns()];
let selected = null;
let edited = null;

function nameButton(concept, onclick) {
  const button = el("button.name", { onclick }, concept.name,
    el("span.faint", { lang: "ja" }, concept.words.ja.slice(0, 2).map((word) => word.text).join("、")),
    concept.subclasses && el("span.badge", {}, String(concept.subclasses)));
  button.dataset.name = concept.name;
  return button;
}

async function branches(under) {
  const { classes } = await get("knowledge/classes", { under });
  return Promise.all(classes.map(async (each) => {
    const below = el("ul");
    const expand = async (wanted) => {
      expanded[wanted ? "add" : "delete"](each.name);
      twist.ariaExpanded = wanted;
      fill(below, wanted && (await branches(each.name)));
    };
    const twist = each.subclasses
      ? el("button.twist", { ariaLabel: `Subclasses of ${each.name}`, onclick: () => expand(!expanded.has(each.name)) })
      : el("span.twist");
    if (each.subclasses) await expand(expanded.has(each.name) || !under);
    const pick = () => Promise.all([show(each.name), each.subclasses && !expanded.has(each.name) && expand(true)]);
    return el("li", {}, el("div", {}, twist, nameButton(each, pick)), below);
  }));
}

function markSelected() {
  for (const each of document.querySelectorAll(".tree .name")) {
    each.ariaCurrent = each.dataset.name === selected ? "true" : null;
  }
}

function describe(concept) {
  const link = (name) => el("button.link", { onclick: () => reveal(name) }, name);
  const row = (name, ...content) => el("tr", {}, el("td.faint", {}, name), el("td", {}, content));
  const words = (language) => concept.words[language].map((word) => `${word.text} (${word.category})`).join(", ");
  const line = [...concept.is_a.slice(0, 1), ...concept.ancestors].reverse();
  fill($("#concept"),
    el("div.faint", {}, line.map((name) => [link(name), " › "])),
    el("h2", {}, concept.name),
    el("table", {},
      row("English", words("en") || "none"),
      row("Japanese", el("span", { lang: "ja" }, words("ja") || "none")),
      concept.is_a.length && row("Is a", concept.is_a.map(link)),
      row("Defined in", el("code", {}, concept.place))),
    concept.slots.length && [
      el("h3", {}, "Slots"),
      el("table", {}, concept.slots.map((slot) => row(slot.name,
        slot.sem.map(link), slot.value.map((value) => ` = ${value}`),
        !slot.sem.length && !slot.value.length && "any",
        slot.source !== concept.name && el("span.faint", {}, ` from ${slot.source}`)))),
    ]);
  selected = concept.name;
  if (!edited) form.elements.parent.value = selected;
  markSelected();
}

async function show(name) {
  const isLast = showTurn();
  const concept = await get("knowledge/concept", { name });
  if (isLast()) describe(concept);
  return concept;
}

/** Shows a concept, and opens the hierarchy down to it. */
async function reveal(name) {
  const concept = await show(name);
  for (const each of [...concept.is_a, ...concept.ancestors]) expanded.add(each);
  $("#concept-search").value = "";
  await open();
  $("#hierarchy [aria-current]")?.scrollIntoView({ block: "nearest" });
}

async function search(offset = 0) {
  const isLast = searchTurn();
  const q = $("#concept-search").value.trim();
  const { concepts: found = [], total = 0 } = q ? await get("knowledge", { q, limit: PAGE, offset }) : {};
  if (!isLast()) return;
  const items = found.map((each) => el("li", {}, el("div", {}, nameButton(each, () => describe(each)))));
  fill($("#found"), items.length ? items : el("li.faint", {}, "Nothing has this in its name or words."));
  fill($("#found-pages"), pager(offset, PAGE, total, search));
  $("#found").hidden = !q;
  $("#hierarchy").hidden = Boolean(q);
}

function edit(addition) {
  edited = addition;
  form.reset();
  if (addition) {
    const { is_a: parents, ...fields } = addition.entry;
    for (const [name, value] of Object.entries({ ...fields, parent: parents.join(" ") })) form.elements[name].value = value;
    form.elements.english.focus();
  }
  fill(form.querySelector("h2"), addition ? `Change ${addition.name}` : "Add a term to the hierarchy");
  fill(form.querySelector(".primary"), addition ? "Save the change" : "Add the term");
  $("#entry-cancel").hidden = !addition;
}

async function remove({ name, entry, concepts }) {
  if (!entry && !confirm(`Remove ${name}? This cannot be undone here.`)) return;
  await api("DELETE", withQuery("knowledge/additions", { name }));
  notify(`Removed ${name}.`, { undo: entry && (() => post("knowledge", entry).then(open)) });
  if (concepts.includes(selected)) {
    fill($("#concept"));
    form.elements.parent.value = selected = "";
  }
  await open();
}

async function listAdditions() {
  const { additions } = await get("knowledge/additions");
  $("#additions").hidden = !additions.length;
  fill($("#additions table"), additions.map((each) => el("tr", {},
    el("td", {}, each.entry ? `${each.entry.english} = ${each.entry.japanese}` : each.name),
    el("td", {}, each.concepts.slice(0, 3).map((name) => el("button.link", { onclick: () => reveal(name) }, name))),
    el("td.actions", {}, each.entry && quiet("Edit", () => edit(each)),
      quiet("Remove", () => beside($("#additions"), () => remove(each)))))));
}

whenTyped($("#concept-search"), search);
$("#entry-cancel").onclick = () => edit(null);
whenSubmitted(form, async ({ parent, ...fields }) => {
  const entry = { ...fields, is_a: parent.split(/\s+(?=\*)/).map((each) => each.trim()).filter(Boolean) };
  const { concepts } = await (edited
    ? api("PUT", withQuery("knowledge/additions", { name: edited.name }), entry)
    : post("knowledge", entry));
  notify(`${edited ? "Changed to" : "Added"} ${entry.english} = ${entry.japanese}.`);
  edit(null);
  await reveal(concepts[0]);
  form.elements.parent.value = parent;
});

export async function open() {
  const [tree] = await Promise.all([branches(""), search(), listAdditions()]);
  fill($("#hierarchy"), tree);
  markSelected();
}
