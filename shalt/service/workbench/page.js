// What every view uses. Users' text enters the page only through `el`, as text nodes.

export const $ = (selector) => document.querySelector(selector);

export function el(spec, properties = {}, ...children) {
  const [tag, ...classes] = spec.split(".");
  const element = Object.assign(document.createElement(tag), properties);
  element.classList.add(...classes);
  return fill(element, ...children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(3).filter(Boolean));
  return element;
}

let noticeTimer;

export function notify(message, isError = false) {
  Object.assign($("#notice"), { textContent: message, hidden: false, className: isError ? "error" : "" });
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => ($("#notice").hidden = true), isError ? 9000 : 2500);
}

let pending = 0;

/** Calls /v1. A failure is thrown, and main.js shows it. */
export async function api(method, path, body) {
  const key = sessionStorage.getItem("key");
  const headers = key ? { Authorization: `Bearer ${key}` } : {};
  if (body && !(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = JSON.stringify(body);
  }
  document.body.classList.toggle("busy", ++pending > 0);
  try {
    const reply = await fetch(`v1/${path}`, { method, headers, body }).catch(() => {
      throw new Error("The server does not answer.");
    });
    if (reply.status === 401 && !$("#key-dialog").open) $("#key-dialog").showModal();
    if (!reply.ok) throw new Error((await reply.json().catch(() => ({}))).error ?? reply.statusText);
    return reply.status === 204 ? null : await reply.json();
  } finally {
    document.body.classList.toggle("busy", --pending > 0);
  }
}

export const get = (path, query = {}) => api("GET", `${path}?${new URLSearchParams(query)}`);
export const post = (path, body) => api("POST", path, body);

/** Each call returns a test of whether it is still the last, so that a late reply is dropped. */
export function turns() {
  let last = 0;
  return () => {
    const own = ++last;
    return () => own === last;
  };
}

export function whenTyped(input, action) {
  let timer;
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(action, 350);
  });
  input.form?.addEventListener("submit", () => clearTimeout(timer));
}

export function whenSubmitted(form, action) {
  const button = form.querySelector(".primary");
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (button.disabled) return;
    button.disabled = true;
    try {
      await action(Object.fromEntries(new FormData(form)));
    } finally {
      button.disabled = false;
    }
  });
}

export function targetOf(text) {
  const count = (letters) => text.match(letters)?.length ?? 0;
  const japanese = count(/[\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Han}]/gu);
  return $("#to").value || (6 * japanese > count(/[A-Za-z]/g) ? "en" : "ja");
}

export const sourceOf = (to) => (to === "ja" ? "en" : "ja");

export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

export function learn(text, translation, to) {
  const [english, japanese] = to === "ja" ? [text, translation] : [translation, text];
  return post("cases", { pairs: [{ english, japanese }], origin: "review" });
}
