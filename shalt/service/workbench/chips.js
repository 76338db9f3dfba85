// A message as text with chips, which stand for its placeholders and tags and cannot be edited.

import { el } from "./page.js";

export const isChip = (piece) => typeof piece !== "string";
export const spelled = (pieces) => pieces.map((piece) => (isChip(piece) ? piece.label : piece)).join("");

export function chip({ raw, label }) {
  const element = el("span.chip", { contentEditable: "false", title: label }, label.trim() ? label : "↵");
  element.dataset.raw = raw;
  return element;
}

export const nodesOf = (pieces) => pieces.map((piece) => (isChip(piece) ? chip(piece) : piece));

export function piecesIn(element) {
  return [...element.childNodes].flatMap((node) => {
    if (node.nodeType === Node.TEXT_NODE) return node.data || [];
    if (node.matches(".chip")) return { raw: node.dataset.raw, label: node.title };
    return node.matches("br") ? "\n" : piecesIn(node);
  });
}

/** The source's chips that a translation lacks. It may have numbered a placeholder. */
export function missing(source, target) {
  const plain = (piece) => piece.raw.replace(/%\d+\$/, "%");
  const there = target.filter(isChip).map(plain);
  return source.filter(isChip).filter((piece) => {
    const at = there.indexOf(plain(piece));
    return at < 0 || !there.splice(at, 1);
  });
}

export function focusAtEnd(cell) {
  cell.focus({ preventScroll: true });
  getSelection().selectAllChildren(cell);
  getSelection().collapseToEnd();
}

/** Puts a piece where the caret is, or else at the end. */
export function insert(cell, piece) {
  if (document.activeElement !== cell) focusAtEnd(cell);
  const range = getSelection().getRangeAt(0);
  const node = isChip(piece) ? chip(piece) : new Text(piece);
  range.deleteContents();
  range.insertNode(node);
  getSelection().collapse(node.parentNode, [...node.parentNode.childNodes].indexOf(node) + 1);
  cell.dispatchEvent(new Event("input", { bubbles: true }));
}
