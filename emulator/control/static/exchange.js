// One entry of the conversation: a command with its reply, or a notice.

import { get } from "./api.js";
import { el, on } from "./dom.js";
import { statusPairs } from "./standing.js";
import { viewById } from "./viewer.js";
import { drawBytes } from "./wire.js";
import { visible } from "./words.js";

const time = ({ at }) => el("time", { dateTime: at, title: at.replace("T", " ") }, at.slice(11, 19));
const value = (text) => (text ? el("code", visible(text)) : el("code.blank", { title: "empty" }));

function field(name, text, meaning, spanish) {
  return el("span.field", { title: spanish }, el("span", name), value(text), Boolean(meaning) && el("em", meaning));
}

export function drawNotice(notice) {
  const bytes = Boolean(notice.text) && el("div", el("code", notice.text));
  return el(notice.problem ? "li.notice.problem" : "li.notice", el("span", visible(notice.message), bytes), time(notice));
}

export function drawExchange(exchange) {
  const { accepted, warnings, reply, excuse } = exchange;
  const verdict = !accepted ? "rejected" : warnings.length ? "warned" : "accepted";
  const said = exchange.emulator_fault ? "emulator fault" : verdict;
  const sent = exchange.fields.map((text, at) =>
    field(exchange.field_names[at] ?? `field ${at + 1}`, text, exchange.field_meanings[at], exchange.field_spanish[at]),
  );
  const answered = reply.map((text, at) =>
    at < 2 ? value(text) : field(exchange.reply_names[at], text, exchange.reply_meanings[at], exchange.reply_spanish[at]),
  );
  return el(
    `li.exchange.${verdict}`,
    el(
      "header",
      el("code.opcode", exchange.escape ? `ESC ${exchange.opcode}` : exchange.opcode),
      el("strong", exchange.command),
      verdict !== "accepted" && el(`span.pill.${verdict}`, said),
      exchange.documents.map(linkTo),
      time(exchange),
    ),
    exchange.reason !== null && el("p.reason", visible(exchange.reason), Boolean(excuse) && ` (no mistake: ${excuse})`),
    warnings.map((warning) => el("p.warning", `Warning: ${visible(warning)}`)),
    sent.length > 0 && el("div.sent", el("span.way", "Sent"), el("div", sent)),
    details(exchange, el("summary", { title: "Status bits and raw bytes" }, el("span.way", "Reply"), el("div", answered))),
  );
}

function linkTo(id) {
  const link = el("button.plain.document", { type: "button" }, `document ${id}`);
  on(link, "click", () => viewById(id));
  return link;
}

function details(exchange, summary) {
  const bytes = el("ol.raw", { ariaLabel: "Raw bytes" });
  const node = el("details", { open: !exchange.accepted }, summary, el("dl.pairs", statusPairs(exchange.reply, exchange)), bytes);
  node.addEventListener("toggle", async () => {
    if (!node.open || bytes.hasChildNodes()) return;
    const events = await get("/wire", { exchange: exchange.id }).catch(() => []);
    const none = el("li.muted", "No bytes are kept: it came by no line, or long ago.");
    bytes.replaceChildren(...(events.length ? events.map((event) => drawBytes(event, false)) : [none]));
  });
  return node;
}
