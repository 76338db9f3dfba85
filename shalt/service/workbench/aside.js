// What bears on the current row: findings, its chips, terms and near matches.

import { chip, insert, missing, nodesOf } from "./chips.js";
import { el, fill } from "./page.js";

const section = (title, items) => items.length > 0 && [el("h3", {}, title), items];

export const finding = ({ kind, message }) => el("div.finding", {}, el("b", {}, kind), ` ${message}`);

/** Pressing it leaves the caret where it is. */
const inserter = (title, action, ...children) =>
  el("button.insert", { title, onmousedown: (event) => event.preventDefault(), onclick: action }, children);

export function showAside(host, { sheet, row, details, cell, use }) {
  const typed = sheet.typed.get(row.number);
  const lacking = missing(row.source, sheet.piecesOf(row));
  const side = row.to === "ja" ? ["english", "japanese"] : ["japanese", "english"];
  const resolver = (label, keepsOwn) => el("button", { onclick: () => sheet.resolve(row.number, keepsOwn) }, label);
  fill(host,
    typed?.isConflict && el("div.overruled", {},
      el("p", {}, "Someone has changed this row to:"),
      el("p", { lang: row.to }, nodesOf(row.target)),
      el("div.bar", {}, resolver("Keep mine", true), resolver("Take theirs", false))),
    section("Missing from the translation", lacking.map((piece, index) =>
      inserter("Insert it", () => insert(cell(), piece), chip(piece), index < 9 && el("kbd", {}, `Alt+${index + 1}`)))),
    details && [
      el("h3", {}, "Findings"),
      typed ? el("div.faint", {}, "It is checked once it is saved.")
        : row.findings.length ? row.findings.map(finding) : el("div.faint", {}, "None."),
      section("Glossary", details.terms.map((term) =>
        inserter("Insert it", () => insert(cell(), term[side[1]]), term[side[0]], el("span.faint", {}, "→"), term[side[1]]))),
      section("Near matches", details.matches.map((match) =>
        el("button.match", { title: "Start from this translation", onclick: () => use(match.target) },
          el("span.badge", {}, `${match.likeness}%`), el("span.faint", {}, match.source),
          el("span", { lang: row.to }, match.target)))),
    ]);
}
