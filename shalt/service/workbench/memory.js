// The glossary and the cases: what was taught, and the way to take it back.

import { $, api, el, fill, get, post, turns, whenSubmitted, whenTyped } from "./page.js";

const SHOWN = 200;
const turn = turns();

function rows(items, empty, row) {
  const note = (text) => el("tr", {}, el("td.faint", { colSpan: 4 }, text));
  if (!items.length) return note(empty);
  return [items.slice(0, SHOWN).map(row), items.length > SHOWN && note(`These are the newest ${SHOWN}.`)];
}

const sides = ({ english, japanese, choice }) => [
  el("td", {}, english || el("code.faint", {}, choice)),
  el("td", { lang: "ja" }, japanese || el("code.faint", {}, choice)),
];

const remover = (label, path) =>
  el("td", {}, el("button.quiet", { onclick: () => api("DELETE", path).then(open) }, label));

export async function open() {
  const isLast = turn();
  const query = { containing: $("#case-search").value.trim(), limit: SHOWN + 1 };
  const [{ terms }, { cases }] = await Promise.all([get("glossary"), get("cases", query)]);
  if (!isLast()) return;
  fill($("#terms"), rows(terms.reverse(), "No terms yet.", (term) => el("tr", {},
    sides(term), remover("Remove", `glossary?${new URLSearchParams({ word: term.english })}`))));
  fill($("#cases"), rows(cases, "No cases here.", (each) => el("tr", {},
    sides(each),
    el("td.faint", { title: new Date(each.learned_at).toLocaleString() }, each.origin.slice(0, 24)),
    remover("Forget", `cases/${each.id}`))));
}

whenTyped($("#case-search"), open);
whenSubmitted($("#term-form"), async (term) => {
  await post("glossary", { terms: [term] });
  $("#term-form").reset();
  $("#term-form").elements.english.focus();
  await open();
});
