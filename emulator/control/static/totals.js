// The day's totals, the counters and fiscal memory.

import { Feed, get } from "./api.js";
import { $, el, inTurn, on, redraw } from "./dom.js";
import { minute } from "./words.js";

const records = new Feed("/fiscal-memory", 30);
const turn = inTurn();
const RATES = { E: "Exempt", N: "Untaxed" };
let printer;

export function clear() {
  records.clear();
}

export function refresh(now) {
  printer = now;
  return turn(async () => {
    redraw($("#figures"), await get("/totals"), drawFigures);
    await records.update(now.last_record_id).then(showRecords, showDamage);
  });
}

/** The first `words` columns are text, and the rest figures. */
function table(heading, heads, rows, words = 1) {
  const cells = (tag, values) => el("tr", values.map((value, at) => el(at < words ? tag : `${tag}.figure`, value)));
  const body = el("tbody", rows.map((row) => cells("td", row)));
  return [el("h3", heading), el("table", el("thead", cells("th", heads)), body)];
}

const sum = (counts) => Object.values(counts).reduce((total, count) => total + count, 0);
const keysOf = (...objects) => Object.keys(Object.assign({}, ...objects)).sort();

function drawFigures({ day, shift, numbers, z_records, z_capacity }) {
  const tiles = {
    "Sales today": day.sales.total,
    "VAT today": day.sales.vat,
    "Documents today": sum(day.issued),
    "Z records used": `${z_records} / ${z_capacity}`,
  };
  const tallies = [day.sales, day.credits, shift.sales];
  const line = (name, pick) => [name, ...tallies.map((tally) => pick(tally) ?? "0.00")];
  const used = ([, ...amounts]) => amounts.some(Number);
  const amounts = [
    line("Net", (tally) => tally.net),
    ...keysOf(...tallies.map((tally) => tally.by_rate)).map((rate) =>
      rate in RATES
        ? line(`${RATES[rate]}, within net`, (tally) => tally.by_rate[rate]?.net)
        : line(`VAT ${rate} %`, (tally) => tally.by_rate[rate]?.vat),
    ),
    ...[
      line("Internal taxes", (tally) => tally.internal_tax),
      line("VAT surcharge", (tally) => tally.vat_surcharge),
      line("Perceptions", (tally) => tally.perceived),
    ].filter(used),
    line("Total", (tally) => tally.total).map((text) => el("strong", text)),
  ];
  const counters = keysOf(numbers, day.issued, day.cancelled).map((series) => [
    el("code", series),
    ...[numbers, day.issued, day.cancelled].map((counts) => counts[series] ?? "-"),
  ]);
  return [
    el("dl.tiles", Object.entries(tiles).map(([name, value]) => el("div", el("dt", name), el("dd", value)))),
    ...table("Since the last Z", ["Amount", "Day's sales", "Day's credits", "Shift's sales"], amounts),
    ...(counters.length ? table("Counters", ["Series", "Last number", "Issued", "Cancelled"], counters) : []),
  ];
}

function showRecords() {
  const row = ({ kind, number, at, detail, period }) => [
    kind === "z" ? el("strong", `Z ${number}`) : [kind, detail].filter(Boolean).join(": "),
    minute(at),
    period?.sales.total ?? "",
    period?.sales.vat ?? "",
  ];
  redraw($("#memory"), records.rows, (rows) =>
    rows.length ? table("Fiscal memory", ["Record", "Written", "Sales", "VAT"], rows.map(row).reverse(), 2) : [],
  );
  $("#more-records").hidden = !records.hasOlder;
}

function showDamage(error) {
  if (error.status !== 500) throw error;
  redraw($("#memory"), error.message, (message) => [el("h3", "Fiscal memory"), el("p.reason", message)]);
}

on("#more-records", "click", () => records.older(printer.last_record_id).then(showRecords));
