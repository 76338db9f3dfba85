import * as files from "./files.js";
import * as knowledge from "./knowledge.js";
import * as memory from "./memory.js";
import { $, notify } from "./page.js";
import * as review from "./review.js";
import * as translate from "./translate.js";

const VIEWS = new Map(Object.entries({ translate, review, files, knowledge, memory }));

function route() {
  const wanted = VIEWS.has(location.hash.slice(1)) ? location.hash.slice(1) : "translate";
  for (const name of VIEWS.keys()) {
    $(`#${name}-view`).hidden = name !== wanted;
    $(`nav a[href="#${name}"]`).ariaCurrent = name === wanted ? "page" : null;
  }
  return VIEWS.get(wanted).open();
}

addEventListener("hashchange", route);
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  notify(event.reason.message, true);
});
$("#to").onchange = route;
$("#key-open").onclick = () => $("#key-dialog").showModal();
$("#key-dialog form").onsubmit = () => {
  sessionStorage.setItem("key", $("#key").value.trim());
  $("#notice").hidden = true;
  route();
};
route();
