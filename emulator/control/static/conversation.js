// Commands, replies and notices, newest first.

import { keepFilters } from "./address.js";
import { Feed, get, send } from "./api.js";
import { $, el, on, pairs, reconcile, redraw } from "./dom.js";
import { drawExchange, drawNotice } from "./exchange.js";
import { addressesOf } from "./standing.js";

const form = $("#talk-filters");
const filters = () => Object.fromEntries(new FormData(form));
const exchanges = new Feed("/exchanges", 100, () => ({ explain: true, ...filters() }));
const notices = new Feed("/notices", 500);
let printer;
let listed = false;

export function clear() {
  listed = false;
  exchanges.clear();
  notices.clear();
  $("#talk").replaceChildren();
}

export async function refresh(now) {
  printer = now;
  if (!listed) await listCommands();
  listed = true;
  await Promise.all([exchanges.update(now.last_exchange_id), notices.update(now.last_notice_id)]);
  show();
}

function show() {
  const oldest = exchanges.hasOlder ? exchanges.rows[0].id : 0;
  const { search, opcode, problems, document: id } = filters();
  const fits = ({ problem, message }) => (problem || !problems) && message.toLowerCase().includes(search.toLowerCase());
  const told = opcode || id ? [] : notices.rows.filter((notice) => notice.after_exchange >= oldest && fits(notice));
  Object.assign($("#of-document"), { hidden: !id, textContent: `Only document ${id}. Show all` });
  $("#console").command.placeholder = `Send a command, such as ${printer.sample_report}`;
  const isNotice = (entry) => "message" in entry;
  const place = (entry) => (isNotice(entry) ? entry.after_exchange + 0.5 : entry.id);
  reconcile(
    $("#talk"),
    [...exchanges.rows, ...told].sort((one, other) => place(one) - place(other)).reverse(),
    (entry) => `${isNotice(entry)} ${entry.id}`,
    (entry) => (isNotice(entry) ? drawNotice(entry) : drawExchange(entry)),
  );
  $("#more-talk").hidden = !exchanges.hasOlder;
  $("#welcome").hidden = printer.last_exchange_id > 0 || printer.last_problem_id > 0;
  $("#no-match").hidden = !printer.last_exchange_id || exchanges.rows.length + told.length > 0;
  redraw($("#welcome-addresses"), [addressesOf(printer), printer.baud], ([addresses, baud]) =>
    pairs([...addresses.map(([name, address]) => [name, el("code", address)]), ["Line", `${baud} baud, 8N1`]]),
  );
  const { port, tcp } = printer.addresses;
  const address = port ?? (tcp ? `socket://${tcp}` : "PORT");
  redraw($("#welcome-command"), `fiscalemu send --port ${address} '${printer.sample_report}'`, (line) => [line]);
}

async function filter() {
  await exchanges.update(printer.last_exchange_id, exchanges.step);
  show();
}

function onlyOf(id) {
  form.reset();
  form.document.value = id;
  form.dispatchEvent(new Event("input"));
}

async function listCommands() {
  const commands = await get("/commands");
  const options = commands.filter(({ opcode }) => opcode).map(({ opcode, name }) => [opcode, `${opcode} ${name}`]);
  form.opcode.replaceChildren(...[["", "Every command"], ...options].map(([value, name]) => el("option", { value }, name)));
  restoreFilters();
  const hints = commands.map(({ opcode, name }) => el("option", { value: opcode || name }, name));
  $("#known-commands").replaceChildren(...hints);
}

const restoreFilters = keepFilters(form, "talk-", filter);
on("#more-talk", "click", () => exchanges.older(printer.last_exchange_id).then(show));
on("#of-document", "click", () => onlyOf(""));
on(document, "commands-wanted", ({ detail }) => {
  onlyOf(detail);
  $("#tab-conversation").click();
});
on("#console", "submit", async ({ target }) => {
  await send("POST", "/exchanges", { command: target.command.value });
  target.command.select();
});
