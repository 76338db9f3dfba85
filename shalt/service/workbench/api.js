// Calls /v1. A failure is thrown as an error with the server's message and its `status`.

import { $, el, fill } from "./page.js";

const MAX_BYTES = 5e6;
let pending = 0;

async function send(method, path, body) {
  const key = sessionStorage.getItem("key");
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  if (body && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  document.body.classList.toggle("busy", ++pending > 0);
  try {
    const reply = await fetch(`v1/${path}`, { method, headers, body }).catch(() => {
      throw new Error("The server does not answer. Check that shalt serve is running.");
    });
    if (reply.ok) return reply;
    if (reply.status === 401) askForKey(key && "The server does not accept this key.");
    const cause = (await reply.json().catch(() => ({}))).error ?? `The server replied ${reply.status}`;
    const sentence = cause.replace(/^[a-z]+ /, (word) => word[0].toUpperCase() + word.slice(1));
    throw Object.assign(new Error(sentence.replace(/\.?$/, ".")), { status: reply.status });
  } finally {
    document.body.classList.toggle("busy", --pending > 0);
  }
}

export function askForKey(fault) {
  fill($("#key-dialog .fault"), fault);
  if (!$("#key-dialog").open) $("#key-dialog").showModal();
}

export async function api(method, path, body) {
  const reply = await send(method, path, body);
  return reply.status === 204 ? null : reply.json();
}

export const withQuery = (path, query) => `${path}?${new URLSearchParams(query)}`;
export const get = (path, query = {}) => api("GET", withQuery(path, query));
export const post = (path, body) => api("POST", path, body);

/** The file is read first, since `fetch` would blame the server for one that has changed. */
export async function upload(path, file, fields = {}) {
  if (file.size > MAX_BYTES) throw new Error(`${file.name} is past the limit of 5 MB. Use the command line for it.`);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be read; it may have changed on the disk. Choose it again.`);
  });
  const form = new FormData();
  form.set("file", new Blob([bytes]), file.name);
  for (const [name, value] of Object.entries(fields)) if (value) form.set(name, value);
  return post(path, form);
}

/** Emptying the input lets the same file be chosen again. */
export function whenChosen(input, action) {
  input.onchange = async () => {
    if (input.files.length) await action(input.files[0]);
    input.value = "";
  };
}

export async function download(path) {
  const reply = await send("GET", path);
  const name = decodeURIComponent(reply.headers.get("Content-Disposition").split("''")[1]);
  const href = URL.createObjectURL(await reply.blob());
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** Each call returns a test of whether it is still the last, so that a late reply is dropped. */
export function turns() {
  let last = 0;
  return () => {
    const own = ++last;
    return () => own === last;
  };
}
