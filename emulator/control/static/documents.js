// The list of documents, newest first.

import { keepFilters } from "./address.js";
import { Feed } from "./api.js";
import { $, el, on, reconcile } from "./dom.js";
import { view } from "./viewer.js";
import { KINDS, minute, title } from "./words.js";

const form = $("#document-filters");
const list = $("#document-table tbody");
const feed = new Feed("/documents", 50, () => Object.fromEntries(new FormData(form)));
let printer;

export function clear() {
  feed.clear();
  list.replaceChildren();
}

export async function refresh(now) {
  printer = now;
  await feed.update(now.last_document_id);
  show();
}

function show() {
  reconcile(list, [...feed.rows].reverse(), (printed) => printed.id, draw);
  $("#document-table").hidden = !feed.rows.length;
  $("#more-documents").hidden = !feed.hasOlder;
  $("#no-documents").hidden = feed.rows.length > 0;
  $("#no-documents").textContent = printer.last_document_id ? "No document matches." : "No documents yet.";
}

function draw(printed) {
  const { items, status } = printed;
  const row = el(
    "tr",
    el(
      "td",
      el("button.plain", { type: "button" }, title(printed)),
      status !== "closed" && el(`span.pill.${status}`, status),
      items.length > 0 && el("div.gist", items.slice(0, 8).map((item) => item.description.trim()).join(", ")),
    ),
    el("td.muted", minute(printed.issued_at)),
    el(`td.figure.${status}`, items.length || Number(printed.total) ? printed.total : ""),
  );
  on(row, "click", () => view(printed));
  return row;
}

form.kind.append(...Object.entries(KINDS).map(([value, name]) => el("option", { value }, name)));
keepFilters(form, "paper-", () => feed.update(printer.last_document_id, feed.step).then(show));
on("#more-documents", "click", () => feed.older(printer.last_document_id).then(show));
