// The bytes on the line, newest first.

import { get } from "./api.js";
import { $, el, on, reconcile } from "./dom.js";

const SHOWN = 300;
const inHex = $("#in-hex");
let events = [];

export function clear() {
  $("#bytes").replaceChildren();
}

export async function refresh() {
  events = (await get("/wire", { limit: SHOWN, newest: true })).reverse();
  show();
}

function show() {
  reconcile($("#bytes"), events, (event) => `${event.id} ${inHex.checked}`, (event) => drawBytes(event, inHex.checked));
  $("#no-bytes").hidden = events.length > 0;
}

export function drawBytes({ at, direction, hex, text, meaning }, asHex) {
  return el(
    "li.bytes",
    el("span.way", direction === "in" ? "Host" : "Printer"),
    el("div", el("code", asHex ? hex.toUpperCase().replace(/..(?!$)/g, "$& ") : text), " ", el("span.muted", meaning)),
    el("time", { dateTime: at }, at.slice(11, 23)),
  );
}

on(inHex, "change", show);
