import { askForKey } from "./api.js";
import * as editor from "./editor.js";
import * as knowledge from "./knowledge.js";
import * as memory from "./memory.js";
import { $, fill, keep, notify } from "./page.js";
import * as translate from "./translate.js";

const VIEWS = new Map(Object.entries({ translate, editor, knowledge, memory }));

function route() {
  const [name, argument] = location.hash.slice(1).split("/");
  const wanted = VIEWS.has(name) ? name : "translate";
  for (const each of VIEWS.keys()) {
    $(`#${each}-view`).hidden = each !== wanted;
    $(`nav a[href^="#${each}"]`).ariaCurrent = each === wanted ? "page" : null;
  }
  return VIEWS.get(wanted).open(argument);
}

addEventListener("hashchange", route);
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  if (event.reason.status !== 401) notify(event.reason.message, { isError: true });
});
keep($("#to"));
$("#to").onchange = route;
$("#key-open").onclick = () => askForKey();
$("#key-dialog form").onsubmit = (event) => {
  // An input method may have typed it in full-width letters.
  const key = $("#key").value.normalize("NFKC").trim();
  if (/[^!-~]/.test(key)) {
    event.preventDefault();
    return fill($("#key-dialog .fault"), "A key has only ASCII letters, digits and signs, and no spaces.");
  }
  sessionStorage.setItem("key", key);
  route();
};
route();
