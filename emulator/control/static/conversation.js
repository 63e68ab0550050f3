// Commands, replies and notices, newest first.

import { Feed } from "./api.js";
import { $, el, on, pairs, reconcile, redraw } from "./dom.js";
import { addressesOf, statusPairs } from "./standing.js";
import { visible } from "./words.js";

const onlyProblems = $("#only-problems");
const exchanges = new Feed("/exchanges", 100, () => ({ explain: true, problems: onlyProblems.checked }));
const notices = new Feed("/notices", 500);
let printer;

export function clear() {
  exchanges.clear();
  notices.clear();
  $("#talk").replaceChildren();
}

export async function refresh(now) {
  printer = now;
  await Promise.all([exchanges.update(now.last_exchange_id), notices.update(now.last_notice_id)]);
  show();
}

function show() {
  const oldest = exchanges.hasOlder ? exchanges.rows[0].id : 0;
  const told = onlyProblems.checked ? [] : notices.rows.filter((notice) => notice.after_exchange >= oldest);
  const isNotice = (entry) => "message" in entry;
  const place = (entry) => (isNotice(entry) ? entry.after_exchange + 0.5 : entry.id);
  reconcile(
    $("#talk"),
    [...exchanges.rows, ...told].sort((one, other) => place(one) - place(other)).reverse(),
    (entry) => `${isNotice(entry)} ${entry.id}`,
    (entry) => (isNotice(entry) ? drawNotice(entry) : drawExchange(entry)),
  );
  $("#more-talk").hidden = !exchanges.hasOlder;
  $("#welcome").hidden = printer.last_exchange_id > 0;
  $("#no-problems").hidden = !printer.last_exchange_id || exchanges.rows.length > 0;
  redraw($("#welcome-addresses"), [addressesOf(printer), printer.baud], ([addresses, baud]) =>
    pairs([...addresses.map(([name, address]) => [name, el("code", address)]), ["Line", `${baud} baud, 8N1`]]),
  );
  const { port, tcp } = printer.addresses;
  const address = port ?? (tcp ? `socket://${tcp}` : "PORT");
  redraw($("#welcome-command"), `fiscalemu send --port ${address} '${printer.sample_report}'`, (line) => [line]);
}

const time = ({ at }) => el("time", { dateTime: at, title: at.replace("T", " ") }, at.slice(11, 19));
const value = (text) => (text ? el("code", visible(text)) : el("code.blank", { title: "empty" }));

function drawNotice(notice) {
  return el("li.notice", el("span", visible(notice.message)), time(notice));
}

function drawExchange(exchange) {
  const { accepted, warnings, reply } = exchange;
  const verdict = !accepted ? "rejected" : warnings.length ? "warned" : "accepted";
  const said = exchange.emulator_fault ? "emulator fault" : verdict;
  const field = (text, at) => el("span.field", el("span", exchange.field_names[at] ?? `field ${at + 1}`), value(text));
  return el(
    `li.exchange.${verdict}`,
    el(
      "header",
      el("code.opcode", exchange.escape ? `ESC ${exchange.opcode}` : exchange.opcode),
      el("strong", exchange.command),
      verdict !== "accepted" && el(`span.pill.${verdict}`, said),
      time(exchange),
    ),
    exchange.reason !== null && el("p.reason", visible(exchange.reason)),
    warnings.map((warning) => el("p.warning", `Warning: ${visible(warning)}`)),
    exchange.fields.length > 0 && el("div.sent", el("span.way", "Sent"), el("div", exchange.fields.map(field))),
    el(
      "details",
      { open: !accepted },
      el("summary", { title: "Spell out the status bits" }, el("span.way", "Reply"), el("div", reply.map(value))),
      el("dl.pairs", statusPairs(reply, exchange)),
    ),
  );
}

on(onlyProblems, "change", () => exchanges.update(printer.last_exchange_id, exchanges.step).then(show));
on("#more-talk", "click", () => exchanges.older(printer.last_exchange_id).then(show));
