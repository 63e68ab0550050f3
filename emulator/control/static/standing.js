// How the printer stands: its model, status, display and drawer.

import { $, el, pairs, redraw } from "./dom.js";
import { ADDRESSES, CONDITIONS } from "./words.js";

const STOPPING = ["paper_out", "journal_out", "cover_open", "offline"];

export function addressesOf({ addresses }) {
  return Object.entries(ADDRESSES).flatMap(([key, name]) => (addresses[key] ? [[name, addresses[key]]] : []));
}

export function statusPairs(words, { printer_status, fiscal_status }) {
  const spelled = (word, bits) => [el("code", word), ` ${bits.join(" · ") || "no bit is set"}`];
  return pairs([
    ["Printer", spelled(words[0], printer_status)],
    ["Fiscal", spelled(words[1], fiscal_status)],
  ]);
}

export function refresh(printer) {
  const { display, drawer, blocked, life } = printer;
  document.title = `${printer.name === "default" ? printer.model : printer.name} - fiscalemu`;
  redraw($("#model"), [printer.title, printer.model], ([name, id]) => [el("strong", name), " ", el("code", id)]);

  const stopping = STOPPING.filter((key) => printer.conditions[key]).map((key) => CONDITIONS[key].toLowerCase());
  const troubles = [...(blocked ? [`blocked: ${blocked}`] : []), ...stopping];
  const remarks = [life !== "in service" && life, printer.strict && "strict"].filter(Boolean);
  redraw($("#standing"), [troubles, remarks], () => [
    ...troubles.map((text) => el("span.pill.rejected", text)),
    ...remarks.map((text) => el("span.pill.warned", text)),
  ]);
  $("#lamp").className = troubles.length ? "bad" : "good";

  $("#display").hidden = display.rows === null;
  redraw($("#display"), display.rows ?? [], (rows) => [rows.join("\n")]);

  const addresses = addressesOf(printer);
  redraw($("#facts"), [printer.state, printer.status, drawer, addresses], () => [
    ...pairs([["State", printer.state]]),
    ...statusPairs(printer.status, printer),
    ...pairs([["Drawer", aboutDrawer(drawer)], ...addresses.map(([name, address]) => [name, el("code", address)])]),
  ]);
}

function aboutDrawer({ open, pulses }) {
  const sent = Object.entries(pulses).map(
    ([drawer, count]) => `${count} ${count === 1 ? "pulse" : "pulses"}${drawer === "1" ? "" : ` to drawer ${drawer}`}`,
  );
  return [open ? "open" : "closed", ...sent].join(", ");
}
