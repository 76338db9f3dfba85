// Post-editing one file: the toolbar, the keys, and what follows an approval.

import { Analysis } from "./analysis.js";
import { download, turns } from "./api.js";
import { showAside } from "./aside.js";
import { focusAtEnd, insert, missing, piecesIn, spelled } from "./chips.js";
import { listFiles } from "./files.js";
import { Grid } from "./grid.js";
import { overruled } from "./overruled.js";
import { $, beside, counted, direction, el, fill, folded, isComposing, keep, kept, whenTyped } from "./page.js";
import { Sheet } from "./sheet.js";

const POLL = 2000;
const analysis = new Analysis($("#row-analysis"), () => loadDetails());
const detailsTurn = turns();
let sheet, grid, details, wake;

const isShown = () => !$("#editor-view").hidden && !document.hidden;
const cell = () => grid.reveal(grid.current);

export async function open(id) {
  $("nav a[href^='#editor']").href = id ? `#editor/${id}` : "#editor";
  $("#shelf").hidden = Boolean(id);
  if (id && id === sheet?.id && sheet.file) return loadDetails();
  sheet?.saveAll();
  grid?.close();
  sheet = grid = details = null;
  $("#sheet").hidden = true;
  if (!id) return listFiles();
  const own = (sheet = new Sheet(id, (rows) => own === sheet && grid && changed(rows)));
  try {
    await own.sync();
  } catch (error) {
    $("#shelf").hidden = false;
    await beside($("#file-form"), () => Promise.reject(error));
    return listFiles();
  }
  if (own !== sheet) return;
  $("#sheet").hidden = false;
  for (const each of [$("#row-remarks"), ...$("#sheet").querySelectorAll(".fault")]) fill(each);
  grid = new Grid($("#grid"), sheet);
  arrange();
  const last = kept.get(`row ${id}`);
  goTo(grid.order.includes(last) ? last : grid.order[0]);
  keepInStep(own);
}

/** Has waiting rows translated and checked, hears of other tabs' work, and retries what could not be saved. */
async function keepInStep(own) {
  while (own === sheet) {
    let isBusy = false;
    try {
      const unsaved = [...own.typed].filter(([number, typed]) => !typed.isConflict && (typed.fault || number !== grid.current));
      if (isShown()) {
        await Promise.allSettled(unsaved.map(([number]) => own.save(number)));
        isBusy = own.file.waiting + own.file.unchecked > 0 && (await own.catchUp(grid?.current ?? 0));
        await own.sync();
        fill($("#connection"));
      }
    } catch (error) {
      fill($("#connection"), `${error.message} The rows may be out of date; what you type is kept in this browser.`);
    }
    $("#grid").classList.toggle("stale", Boolean($("#connection").firstChild));
    if (!isBusy) await new Promise((resolve) => setTimeout((wake = resolve), POLL));
  }
}

function changed(rows) {
  for (const { number } of rows) grid.update(number);
  showCounts();
  if (rows.some(({ number }) => number === grid.current)) {
    if (details?.row.version !== sheet.rows[grid.current].version) loadDetails();
    else showCurrent();
  }
}

function showCounts() {
  const { file, rows } = sheet;
  const approved = rows.filter((row) => row.state === "approved").length;
  const doubted = rows.filter((row) => row.findings.length).length;
  const isMixed = rows.some((row) => row.to !== file.to);
  fill($("#file-name"), file.name);
  fill($("#file-direction"), isMixed ? "Both directions" : direction(file.to));
  Object.assign($("#progress"), { max: rows.length, value: approved });
  fill($("#tally"), `${approved.toLocaleString("en")} of ${counted(rows.length, "row")} approved`,
    file.waiting > 0 ? ` · translating ${file.waiting.toLocaleString("en")}`
      : file.unchecked > 0 ? ` · checking ${file.unchecked.toLocaleString("en")}`
      : doubted > 0 && ` · ${doubted.toLocaleString("en")} with findings`);
}

/** Rows keep their places until the next call, so none jumps away while it is edited. */
function arrange() {
  const [state, wanted] = [$("#state-filter").value, folded($("#row-search").value.trim())];
  const hasState = {
    "": () => true,
    open: (row) => sheet.stateOf(row) !== "approved",
    findings: (row) => row.findings.length > 0,
  }[state] ?? ((row) => sheet.stateOf(row) === state);
  const hasText = (row) => !wanted || folded(`${row.key}\n${spelled(row.source)}\n${spelled(sheet.piecesOf(row))}`).includes(wanted);
  const rows = sheet.rows.filter((row) => hasState(row) && hasText(row));
  if ($("#row-order").value) rows.sort((a, b) => (a.confidence ?? 2) - (b.confidence ?? 2));
  grid.show(rows.map((row) => row.number));
  $("#row-aside").hidden = !rows.length;
  showCounts();
}

function goTo(number) {
  if (number === undefined) return;
  const target = grid.reveal(number);
  if (target) focusAtEnd(target);
  select(number);
}

function select(number) {
  if (number === grid.current) return;
  grid.select(number);
  kept.set(`row ${sheet.id}`, number);
  details = null;
  fill($("#row-actions > .fault"));
  showCurrent();
  loadDetails();
}

async function loadDetails() {
  const [isLast, own, number] = [detailsTurn(), sheet, grid?.current ?? null];
  const found = number === null ? null : await own.details(number).catch(() => null);
  if (!found || !isLast() || own !== sheet) return;
  details = found;
  showCurrent();
}

function showCurrent() {
  const row = sheet.rows[grid.current];
  const use = (text) => {
    cell().focus();
    getSelection().selectAllChildren(cell());
    document.execCommand("insertText", false, text); // So that Ctrl+Z brings back what it replaces.
  };
  fill($("#row-title"), `Row ${row.number + 1}`);
  showAside($("#row-details"), { sheet, row, details, cell, use });
}

/** It moves on at once, so that what is typed next goes into the next row. */
async function approve() {
  const [own, number] = [sheet, grid.current];
  const saving = own.save(number, true);
  const later = grid.order.slice(grid.order.indexOf(number) + 1);
  goTo(later.find((each) => own.rows[each].state !== "approved") ?? later[0]);
  const reply = await saving.catch((error) => error);
  if (own !== sheet) return;
  if (reply instanceof Error) {
    if (!own.typed.has(grid.current)) goTo(number);
    return fill($("#row-actions > .fault"), `Row ${number + 1} is not approved. ${reply.message}`);
  }
  fill($("#row-remarks"),
    reply.not_learned && el("div.overruled", {}, `Row ${number + 1} is approved, but not learned: ${reply.not_learned}.`),
    reply.overruled_by.map((term) => overruled(term, reply.row.to, () => own.sync().then(loadDetails))));
  await own.sync();
  wake?.();
}

function step(by) {
  goTo(grid.order[grid.order.indexOf(grid.current) + by]);
}

function insertMissing(index) {
  const row = sheet.rows[grid.current];
  const piece = missing(row.source, sheet.piecesOf(row))[index];
  if (piece) insert(cell(), piece);
}

async function explain() {
  const { row, sentence } = details ?? (await sheet.details(grid.current));
  fill($("#why-title"), spelled(row.source));
  analysis.clear();
  $("#why-dialog").showModal();
  await analysis.show({ text: sentence, to: row.to, style: sheet.file.style });
}

/** Keys are known by their places, which Caps Lock and input methods do not change. */
function actionOf(event) {
  const digit = /^Digit([1-9])$/.exec(event.code)?.[1];
  if (event.ctrlKey || event.metaKey) return /Enter$/.test(event.code) && approve;
  if (!event.altKey) return false;
  if (digit) return () => insertMissing(digit - 1);
  return { ArrowDown: () => step(1), ArrowUp: () => step(-1), KeyW: () => $("#why").click() }[event.code];
}

document.addEventListener("keydown", (event) => {
  if (!grid || grid.current === null || !isShown() || event.isComposing || $("dialog[open]")) return;
  const action = actionOf(event);
  const isPlainEnter = event.key === "Enter" && !event.shiftKey && !isComposing(event) && event.target.matches(".target");
  if (action || isPlainEnter) event.preventDefault();
  if (action && !(event.repeat && action === approve)) action();
});

const numberOf = (event) => event.target.closest(".row")?.number;

$("#grid").addEventListener("focusin", (event) => numberOf(event) >= 0 && select(numberOf(event)));
$("#grid").addEventListener("click", (event) => {
  const isBeside = !event.target.closest(".target") && getSelection().isCollapsed;
  if (isBeside && numberOf(event) >= 0) goTo(numberOf(event));
});
$("#grid").addEventListener("input", (event) => {
  sheet.type(numberOf(event), piecesIn(event.target));
  grid.update(numberOf(event));
  fill($("#row-actions > .fault"));
  showCurrent();
});
$("#grid").addEventListener("focusout", (event) => {
  const [own, number] = [sheet, numberOf(event)];
  if (own?.typed.has(number) && !own.typed.get(number).isConflict) own.save(number).catch(() => {});
});

keep($("#state-filter"), $("#row-order"), $("#row-search"));
const rearrange = () => {
  arrange();
  if (grid.order.length && !grid.order.includes(grid.current)) select(grid.order[0]);
};
$("#state-filter").onchange = $("#row-order").onchange = rearrange;
whenTyped($("#row-search"), () => grid && rearrange());
$("#approve").onclick = (event) => event.detail < 2 && approve();
$("#why").onclick = () => beside($("#row-actions"), explain);
$("#download").onclick = () => beside($("#sheet-bar"), async () => {
  await sheet.saveAll();
  if (sheet.typed.size) throw new Error(`Row ${[...sheet.typed.keys()][0] + 1} is not saved, so the file would lack it.`);
  await download(`${sheet.path}/download`);
  const damaged = sheet.rows.filter((row) => row.is_damaged).map((row) => row.number + 1);
  if (damaged.length) throw new Error(`The download leaves out these rows, whose chips are wrong: ${damaged.join(", ")}.`);
});
