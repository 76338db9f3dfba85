// The rows of one file, kept in step with the server. What is typed stays here until it is stored.

import { api, get, post } from "./api.js";
import { kept } from "./page.js";

const PAGE = 1000;
const SAVE_AFTER = 700;

export class Sheet {
  rows = [];
  /** By row: its `pieces`, the target that it `was` typed over, and any `fault` in saving it. */
  typed;
  /** By row: the text that the server made of what was last typed here. */
  echoes = new Map();
  #version = 0;
  #queue = Promise.resolve();
  #timers = new Map();
  #syncing = null;

  /** `changed` takes the rows that have changed. */
  constructor(id, changed) {
    Object.assign(this, { id, changed, path: `editor/files/${encodeURIComponent(id)}` });
    this.typed = new Map(kept.get(`typed ${id}`, []));
  }

  piecesOf = (row) => this.typed.get(row.number)?.pieces ?? row.target;
  stateOf = (row) => (this.typed.has(row.number) ? "edited" : row.state);

  /** Fetches what any tab has changed. */
  sync() {
    return (this.#syncing = Promise.allSettled([this.#syncing]).then(() => this.#fetchChanges()));
  }

  async #fetchChanges() {
    let version;
    const found = [];
    do {
      const query = { since: this.#version, start: (found.at(-1)?.number ?? -1) + 1, limit: PAGE };
      const { file, rows } = await get(`${this.path}/rows`, query);
      version ??= file.version;
      this.file = file;
      found.push(...rows);
      if (rows.length < PAGE) break;
    } while (true);
    this.#version = version;
    this.#take(found);
  }

  /** Has the next few of the rows that wait translated and checked. A read-only key cannot. */
  catchUp(start) {
    return post(`${this.path}/translate?start=${start}`).catch((error) => error.status !== 403 && Promise.reject(error));
  }

  async details(number) {
    const details = await get(`${this.path}/rows/${number}`);
    this.#take([details.row]);
    return details;
  }

  /** A reply may be older than one that overtook it. */
  #take(rows) {
    const news = rows.filter((row) => row.version > (this.rows[row.number]?.version ?? 0));
    for (const row of news) this.rows[row.number] = row;
    this.changed(news);
  }

  type(number, pieces) {
    const was = this.typed.get(number)?.was ?? this.rows[number].text;
    this.#note(number, { pieces, was });
    clearTimeout(this.#timers.get(number));
    this.#timers.set(number, setTimeout(() => this.save(number).catch(() => {}), SAVE_AFTER));
  }

  /** Ends a conflict, in favour of what was typed here or of what the server has. */
  resolve(number, keepsOwn) {
    const { pieces } = this.typed.get(number);
    this.#note(number, keepsOwn ? { pieces, was: this.rows[number].text } : null);
    this.changed([this.rows[number]]);
    return this.save(number);
  }

  /** Saves go one at a time, so that each knows what the last one stored. */
  save(number, approve = false) {
    clearTimeout(this.#timers.get(number));
    const shown = this.typed.has(number) ? null : this.rows[number].text;
    const saving = this.#queue.then(() => this.#store(number, approve, shown));
    this.#queue = saving.catch(() => {});
    return saving;
  }

  saveAll() {
    return Promise.allSettled([...this.typed.keys()].map((number) => this.save(number)));
  }

  async #store(number, approve, shown) {
    const typed = this.typed.get(number);
    if (!typed && !approve) return null;
    const change = { target: typed?.pieces, was: typed?.was ?? shown ?? this.rows[number].text, approve };
    try {
      const reply = await api("PUT", `${this.path}/rows/${number}`, change);
      const since = this.typed.get(number);
      this.#note(number, since && since.pieces !== typed?.pieces ? { pieces: since.pieces, was: reply.row.text } : null);
      this.echoes.set(number, typed && reply.row.text);
      this.#take([reply.row]);
      this.changed([this.rows[number]]);
      return reply;
    } catch (error) {
      // Its chips bar approval, but not saving.
      if (approve && typed && error.status === 400) await this.#store(number, false).catch(() => {});
      else if (this.typed.has(number)) {
        this.#note(number, { ...this.typed.get(number), fault: error.message, isConflict: error.status === 409 });
      }
      if (error.status === 409) await this.sync();
      this.changed([this.rows[number]]);
      throw error;
    }
  }

  /** Another tab may be keeping other rows under the same name. */
  #note(number, typed) {
    const stored = new Map(kept.get(`typed ${this.id}`, []));
    for (const each of [this.typed, stored]) typed ? each.set(number, typed) : each.delete(number);
    kept.set(`typed ${this.id}`, stored.size ? [...stored] : null);
  }
}
