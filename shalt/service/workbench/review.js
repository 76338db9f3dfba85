// A bootstrapping session. The sentences to come are translated again after every answer.

import { Analysis } from "./analysis.js";
import { $, counted, fill, learn, notify, post, targetOf, whenSubmitted } from "./page.js";
import { segment } from "./segment.js";

const UPCOMING = 4;
const analysis = new Analysis($("#review-analysis"), () => show());
let session = null;
let isBusy = false;

async function start() {
  const texts = $("#review-texts").value.split("\n").map((text) => text.trim()).filter(Boolean);
  const to = targetOf(texts.join("\n"));
  const { pending, done } = await post("review", { texts, to });
  if (!pending.length) return notify(`Nothing to review: the memory has ${counted(done, "sentence")} of these.`);
  const { translations } = await post("translate", { text: pending, to });
  const drafts = translations.map((each) => each.text);
  session = { pending, drafts, to, at: 0, accepted: 0, corrected: 0, skipped: 0 };
  document.activeElement.blur();
  await alone(show);
}

const tally = () => `${session.accepted} accepted · ${session.corrected} corrected · ${session.skipped} skipped`;

async function show() {
  const { pending, drafts, to, at } = session;
  if (at === pending.length) return stop();
  const texts = pending.slice(at, at + 1 + UPCOMING);
  const { translations } = await post("translate", { text: texts, to });
  const [row, ...upcoming] = texts.map((text, index) =>
    segment(text, translations[index], to, {
      before: drafts[at + index],
      save: index ? null : (corrected) => alone(() => answer(corrected)),
    }));
  await analysis.show({ text: texts[0], to }, row);
  Object.assign(session, { row, translation: translations[0].text });
  fill($("#current"), row);
  fill($("#upcoming"), upcoming);
  fill($("#position"), `${at + 1} of ${pending.length}`);
  fill($("#tally"), tally());
  Object.assign($("#progress"), { max: pending.length, value: at });
  $("#next").hidden = !upcoming.length;
  $("#review-form").hidden = true;
  $("#session").hidden = false;
}

/** With no translation, the sentence is skipped. */
async function answer(translation) {
  if (translation) await learn(session.pending[session.at], translation, session.to);
  session[!translation ? "skipped" : translation === session.translation ? "accepted" : "corrected"]++;
  session.at++;
  try {
    await show();
  } catch (error) {
    // Otherwise the next answer would be given to a sentence that is not the one shown.
    stop();
    throw error;
  }
}

function stop() {
  notify(`Review ended: ${tally()}.`);
  session = null;
  analysis.clear();
  $("#review-form").hidden = false;
  $("#session").hidden = true;
}

/** A key pressed before the next sentence is shown must not answer for it. */
async function alone(action) {
  if (isBusy || !session) return;
  $("#session").ariaBusy = isBusy = true;
  try {
    await action();
  } finally {
    $("#session").ariaBusy = isBusy = false;
  }
}

const ACTIONS = {
  accept: () => answer(session.translation),
  retype: () => session.row.edit(),
  skip: () => answer(),
  stop,
};
const KEYS = {
  Enter: ACTIONS.accept, a: ACTIONS.accept, e: ACTIONS.retype, t: ACTIONS.retype, s: ACTIONS.skip, q: stop,
  ArrowLeft: () => analysis.step(-1),
  ArrowRight: () => analysis.step(1),
};

for (const [id, action] of Object.entries(ACTIONS)) {
  $(`#${id}`).onclick = (event) => {
    event.target.closest("button").blur();
    return alone(action);
  };
}

document.addEventListener("keydown", (event) => {
  if (!session || $("#review-view").hidden || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.defaultPrevented || event.target.closest("input, textarea, select, dialog")) return;
  if (event.key === "Enter" && event.target.closest("button, summary, a")) return;
  const action = /^[1-9]$/.test(event.key) ? () => analysis.choose(Number(event.key)) : KEYS[event.key];
  if (!action || (event.repeat && !event.key.startsWith("Arrow"))) return;
  event.preventDefault();
  alone(action);
});

whenSubmitted($("#review-form"), start);
$("#review-file").onchange = async ({ target }) => {
  const bytes = await target.files[0]?.arrayBuffer();
  if (!bytes) return;
  const mark = { "255,254": "utf-16le", "254,255": "utf-16be" }[new Uint8Array(bytes.slice(0, 2)).join()];
  try {
    $("#review-texts").value = new TextDecoder(mark ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Error("This file is not UTF-8 or UTF-16. Save it as one of them, or paste its text.");
  }
};

export function open() {
  if (session) document.activeElement.blur();
  else $("#review-texts").focus();
}
