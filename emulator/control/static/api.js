// Calls to the HTTP API, about the chosen printer.

import { inTurn } from "./dom.js";

const PRINTERS = "/api/printers";
let base = PRINTERS;
let calls = new AbortController();

export function useToken(token) {
  sessionStorage.setItem("token", token);
}

export const hasToken = () => Boolean(sessionStorage.getItem("token"));

export function usePrinter(name) {
  base = `${PRINTERS}/${encodeURIComponent(name)}`;
}

/** Give up every call that is under way. Returns the signal that the next such stop will abort. */
export function stopCalls() {
  calls.abort();
  calls = new AbortController();
  return calls.signal;
}

async function call(url, options = {}) {
  const headers = hasToken() ? { Authorization: `Bearer ${sessionStorage.getItem("token")}` } : {};
  const response = await fetch(url, { headers, signal: calls.signal, cache: "no-store", ...options }).catch(
    (error) => {
      throw error.name === "AbortError" ? error : new Error("The server does not answer.");
    },
  );
  if (response.ok) return response;
  const { detail } = await response.json().catch(() => ({ detail: response.statusText }));
  throw Object.assign(new Error(detail), { status: response.status });
}

export const listPrinters = async () => (await call(PRINTERS)).json();

export function read(path, query = {}, options = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== "");
  return call(`${base}${path}?${new URLSearchParams(given)}`, options);
}

export const get = async (...request) => (await read(...request)).json();

export async function send(method, path, body) {
  return (await call(base + path, { method, body: JSON.stringify(body) })).json();
}

/** The newest rows of a list. It asks only for what is new. */
export class Feed {
  #turn = inTurn();

  constructor(path, step, filters = () => ({})) {
    Object.assign(this, { path, step, filters });
    this.clear();
  }

  clear(limit = this.step) {
    Object.assign(this, { limit, rows: [], hasOlder: false, readUpTo: 0 });
  }

  /** Catch up to `lastId`. With a `limit`, read again from the start, as after a change of filters. */
  update(lastId, limit) {
    return this.#turn(async () => {
      if (limit) this.clear(limit);
      if (lastId <= this.readUpTo) return;
      const known = this.rows;
      const page = { after: this.readUpTo, before: lastId + 1, limit: this.limit + 1, newest: true };
      const rows = known.concat(await get(this.path, { ...this.filters(), ...page }));
      if (known !== this.rows) return; // cleared meanwhile
      this.hasOlder ||= rows.length > this.limit;
      this.rows = rows.slice(-this.limit);
      this.readUpTo = lastId;
    });
  }

  older(lastId) {
    return this.update(lastId, this.limit + this.step);
  }
}
