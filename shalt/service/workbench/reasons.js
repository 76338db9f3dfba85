// The rule or case that chose each thing about a word, and what lost.

import { counted, el } from "./page.js";

const ORIGINS = {
  written: "written rule",
  corpus: "learned from the corpus",
  user: "learned from you",
  glossary: "your glossary",
  dictionary: "general dictionary",
  protected: "kept as written",
  unknown: "unknown word",
};

/** What a reviewer may take instead: other heads, then other senses of the word alone. */
export function choicesOf(word) {
  const senses = word.senses.filter((sense) => sense.covers.length === 1);
  return [...word.attachments, ...senses].filter((each) => !each.chosen);
}

function rules(title, steps) {
  return steps.length && el("details", {},
    el("summary", {}, `${title} (${steps.length})`),
    steps.map(({ rule, place }) => el("div.rule", {}, el("code", {}, rule), el("code.faint", {}, place))));
}

export function reasons(explanation, word, words, choose) {
  if (!word) return el("p.faint", {}, "There is no word here to translate.");
  const choices = choicesOf(word);

  function option(each, name, detail, why) {
    const number = choices.indexOf(each) + 1;
    return el(each.chosen ? "div.option.chosen" : "div.option.lost", {},
      el("div", {}, el("b", {}, name), el("code.faint", {}, detail)),
      el("div.verdict", {}, each.chosen ? "✓ chosen" : "lost ",
        number && el("button", { onclick: () => choose(number), title: "Learn this choice" }, "Use")),
      why.filter(Boolean).map((line) => el("div.why", {}, line)));
  }

  const section = (title, options) => options.length && [el("h3", {}, title), options];
  const cases = (each) => each.cases.slice(0, each.chosen ? 3 : 1);
  const memory = explanation.units.find((unit) => unit.words.includes(word)).memory;
  const whole = words.find((each) => each.at === word.part_of);
  return [
    el("h2", {}, word.text, el("code", {}, `${word.word} ${word.form}`)),
    (explanation.from_memory || memory) && el("p.warning", {},
      `This translation is ${memory?.repaired ? "adapted" : "taken"} from your memory.`,
      " Below is what the rules would choose."),
    whole && el("p.faint", {}, `It is translated together with “${whole.text}”.`),
    section("Attaches to", word.attachments.map((each) =>
      option(each, each.text, `distance ${each.distance}`, [each.case]))),
    section("Sense", word.senses.map((each) =>
      option(each, each.translation, each.concept.split("/")[0], [
        (ORIGINS[each.origin] ?? each.origin) + (each.seen ? ` · ${counted(Math.round(each.seen), "case")}` : ""),
        each.rule && el("code", {}, each.rule),
        ...cases(each),
      ]))),
    section("Said as", word.links.map((each) =>
      option(each, each.link, `${each.slot} · score ${each.score}`, cases(each)))),
    word.forms.length > 1 && section("Form", word.forms.map((each) =>
      option(each, each.form || "plain", `score ${each.score}`, []))),
    section("Context and transfer", explanation.notes.map((note) => el("div.rule", {}, note))),
    rules("Generation rules", word.generation_rules),
    rules("Analysis rules of the segment", explanation.analysis_rules),
  ];
}
