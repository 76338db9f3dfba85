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

/** `undo` takes back what the notice tells of. */
export function notify(message, { isError = false, undo } = {}) {
  const notice = $("#notice");
  const hide = () => (notice.hidden = true);
  const button = undo && el("button", { onclick: () => hide() && undo() }, "Undo");
  Object.assign(fill(notice, message, button), { hidden: false, className: isError ? "error" : "" });
  ($("#why-dialog[open]") ?? document.body).append(notice); // The dialog would cover it.
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(hide, undo ? 30000 : isError ? 9000 : 2500);
}

/** Runs an action, and shows the cause of its failure in the `.fault` of `scope`. */
export async function beside(scope, action) {
  const fault = scope.querySelector(":scope > .fault") ?? scope.appendChild(el("div.fault", { role: "alert" }));
  fill(fault);
  try {
    return await action();
  } catch (error) {
    fill(fault, error.message);
  }
}

/** What outlives a reload. A browser that refuses to store it only forgets. */
export const kept = {
  get(name, otherwise = null) {
    try {
      return JSON.parse(localStorage.getItem(`shalt ${name}`)) ?? otherwise;
    } catch {
      return otherwise;
    }
  },
  set(name, value) {
    try {
      if (value === null) localStorage.removeItem(`shalt ${name}`);
      else localStorage.setItem(`shalt ${name}`, JSON.stringify(value));
    } catch {}
  },
};

export function keep(...controls) {
  for (const control of controls) {
    const name = `control ${control.id}`;
    control.value = kept.get(name, control.value);
    control.addEventListener("input", () => kept.set(name, control.value));
  }
}

export function whenTyped(input, action) {
  let timer;
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(action, 350);
  });
  input.form?.addEventListener("submit", () => clearTimeout(timer));
}

/** The key that ends an input method's conversion is not meant for us. */
export const isComposing = (event) => event.isComposing || event.keyCode === 229;

export function whenSubmitted(form, action) {
  const button = form.querySelector(".primary");
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !isComposing(event)) form.requestSubmit();
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (button.disabled) return;
    button.disabled = true;
    await beside(form, () => action(Object.fromEntries(new FormData(form))));
    button.disabled = false;
  });
}

/** The second click of a double click would land on the row that has moved up. */
export const quiet = (label, action) =>
  el("button.quiet", { type: "button", onclick: (event) => event.detail < 2 && action(event) }, label);

export function pager(offset, size, total, go) {
  const step = (label, to) => el("button", { disabled: to < 0 || to >= total, onclick: () => go(to) }, label);
  return total > 0 && [
    el("span.faint.grow", {}, `${offset + 1}–${Math.min(total, offset + size)} of ${total.toLocaleString("en")}`),
    total > size && [step("Previous", offset - size), step("Next", offset + size)],
  ];
}

/** As the server's searches compare texts: whatever their case, width or accents. */
export const folded = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").normalize().toLowerCase();

export const sourceOf = (to) => (to === "ja" ? "en" : "ja");
export const direction = (to) => (to === "ja" ? "English → 日本語" : "日本語 → English");
export const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
