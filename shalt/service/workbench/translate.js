import { Analysis } from "./analysis.js";
import { $, el, fill, learn, notify, post, targetOf, turns, whenSubmitted, whenTyped } from "./page.js";
import { mark, offsetsOf, segment } from "./segment.js";

const form = $("#translate-form");
const analysis = new Analysis($("#translate-analysis"), translate);
const turn = turns();
let active = 0;
let output = "";

async function translate() {
  const isLast = turn();
  const given = $("#source").value;
  const lines = given.split("\n");
  const to = targetOf(given);
  const style = Object.fromEntries([...new FormData(form)].filter(([, value]) => value));
  const found = given.trim() ? (await post("translate", { text: lines, to, style })).translations : [];
  if (!isLast()) return;
  output = found.map((each) => each.text).join("\n");
  const shown = found.map((each, line) => [lines[line], each]).filter(([text]) => text.trim());
  const rows = shown.map(([text, translation], index) => {
    const save = async (corrected) => {
      await learn(text, corrected, to);
      notify("Learned. It is used from now on.");
      await translate();
    };
    const correct = el("button.quiet", { onclick: () => row.edit() }, "Correct");
    const row = segment(text, translation, to, { save, buttons: [correct] });
    row.addEventListener("click", (event) => index !== active && activate(index, offsetsOf(event.target)[0]));
    row.addEventListener("keyup", (event) => event.key === "Tab" && index !== active && activate(index));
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
    return analysis.show({ text: shown[index][0], to, style }, rows[index], at && Number(at));
  }

  fill($("#segments"), rows);
  $("#welcome").hidden = rows.length > 0;
  if (rows.length) await activate(Math.min(active, rows.length - 1));
  else analysis.clear();
}

whenSubmitted(form, translate);
whenTyped($("#source"), translate);
for (const select of form.querySelectorAll("select")) select.onchange = translate;
for (const example of $("#welcome").querySelectorAll("button")) {
  example.onclick = () => {
    $("#source").value = example.textContent;
    return translate();
  };
}
$("#copy").onclick = async () => {
  await navigator.clipboard.writeText(output);
  notify("Copied.");
};
// Browsers offer the clipboard only on loopback and over HTTPS.
$("#copy").hidden = !navigator.clipboard;

export function open() {
  $("#source").focus();
  return translate();
}
