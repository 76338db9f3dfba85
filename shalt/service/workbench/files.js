// The files that are in the editor, and the ways to open another.

import { api, get, upload, whenChosen } from "./api.js";
import { $, beside, counted, direction, el, fill, keep, kept, quiet, whenSubmitted } from "./page.js";

async function open(file, fields) {
  const style = $("#file-register").value && `register=${$("#file-register").value}`;
  const { id } = await upload("editor/files", file, { to: $("#to").value, style, ...fields });
  location.hash = `editor/${id}`;
}

function remove({ id, name }) {
  if (!confirm(`Remove ${name} and your edits to it? What you approved stays in the memory.`)) return;
  kept.set(`typed ${id}`, null);
  return beside($("#file-list"), () => api("DELETE", `editor/files/${id}`).then(listFiles));
}

export async function listFiles() {
  const { files } = await get("editor/files");
  $("#file-list").hidden = !files.length;
  fill($("#files"), files.map((file) => el("tr", {},
    el("td", {}, el("a", { href: `#editor/${file.id}` }, file.name)),
    el("td.faint", {}, direction(file.to)),
    el("td.faint", {}, `${file.states.approved ?? 0} of ${counted(file.total, "row")} approved`),
    el("td", {}, quiet("Remove", () => remove(file))))));
}

const openFile = (file) => beside($("#file-form"), () => open(file));

keep($("#pasted"), $("#file-register"));
whenChosen($("#file"), openFile);
$("#drop").ondragover = (event) => event.preventDefault();
$("#drop").ondrop = (event) => {
  event.preventDefault();
  if (event.dataTransfer.files.length) openFile(event.dataTransfer.files[0]);
};
whenSubmitted($("#paste-form"), async () => {
  if (!$("#pasted").value.trim()) throw new Error("Paste some sentences first.");
  await open(new File([$("#pasted").value], "sentences.txt"), { lines: true });
  kept.set("control pasted", ($("#pasted").value = ""));
});
