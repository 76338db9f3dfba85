import { $, counted, el, post, targetOf, whenSubmitted } from "./page.js";

async function translate() {
  const [file] = $("#file").files;
  if (file.size > 5e6) throw new Error("This file is past the limit of 5 MB; use shalt translate -i.");
  // A catalog's source is English, however much Japanese it has already.
  const isCatalog = /\.(pot?|xlf|\w*xliff)$/i.test(file.name);
  const to = targetOf(isCatalog ? "" : (await file.slice(0, 50000).text()).replace(/<[^>]*>/g, ""));
  const form = new FormData();
  form.set("file", file);
  form.set("to", to);
  form.set("min_confidence", $("#min-confidence").value / 100);
  const done = await post("files", form);
  const counts = {
    "from your memory": done.memory_matches,
    "doubtful": done.low_confidence,
    "left untranslated": done.withheld,
    "already translated": done.kept,
  };
  const figures = Object.entries(counts).filter(([, count]) => count).map(([what, count]) => `${count} ${what}`);
  $("#file-results").prepend(el("div.card", {},
    el("h2", {}, el("a", { href: `download_file/${done.url.split("/").at(-1)}`, download: done.name }, `Download ${done.name}`)),
    el("div.faint", {}, [`Into ${to === "ja" ? "Japanese" : "English"}`, counted(done.segments, "segment"), ...figures].join(" · ")),
    done.unknown_words.length && el("div.warning", {}, `Unknown words: ${done.unknown_words.join(", ")}`),
    done.warnings.map((warning) => el("div.warning", {}, warning))));
}

whenSubmitted($("#file-form"), translate);
$("#drop").ondragover = (event) => event.preventDefault();
$("#drop").ondrop = (event) => {
  event.preventDefault();
  $("#file").files = event.dataTransfer.files;
  $("#file-form").requestSubmit();
};

export function open() {
  $("#file").focus();
}
