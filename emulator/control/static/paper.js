// The paper as it comes out.

import { get } from "./api.js";
import { $, el, inTurn, on, reconcile } from "./dom.js";
import { view } from "./viewer.js";
import { title, visible } from "./words.js";

const KEPT = 6;
const roll = $("#roll");
const strip = roll.appendChild(el("div.window")).appendChild(el("div"));
const nothing = roll.appendChild(el("p.empty", "Nothing has been printed yet."));
const turn = inTurn();
let finished = [];

export function clear() {
  finished = [];
  strip.replaceChildren();
  roll.scrollTop = 0;
}

export function refresh(printer) {
  $("main").classList.toggle("wide-paper", printer.columns > 60);
  document.body.style.setProperty("--columns", printer.columns);
  roll.dataset.mechanism = printer.mechanism;
  return turn(load);
}

async function load() {
  const known = finished;
  const tape = $("#tape :checked").value;
  const fresh = await get("/paper", { tape, after: known.at(-1)?.id ?? 0, limit: KEPT });
  if (known !== finished) return; // cleared meanwhile
  const open = fresh.filter((piece) => piece.status === "open");
  finished = [...known, ...fresh.filter((piece) => piece.status !== "open")].slice(-KEPT);
  const pieces = [...finished, ...open].filter((piece) => piece.rows.length);
  const before = strip.offsetHeight;
  nothing.hidden = pieces.length > 0;
  reconcile(strip, pieces, (piece) => `${piece.id} ${piece.status} ${piece.skipped + piece.rows.length}`, draw);
  if (roll.scrollTop === 0) feed(Math.min(strip.offsetHeight - before, roll.clientHeight));
}

function feed(pixels) {
  if (pixels <= 0 || matchMedia("(prefers-reduced-motion)").matches) return;
  strip.animate({ translate: [`0 ${pixels}px`, "0 0"] }, 120 + pixels / 2);
}

function draw(piece) {
  const name = el("button.plain", { type: "button", title: "See its image, and download it" }, title(piece));
  on(name, "click", () => view(piece));
  const node = el(
    `article.piece.${piece.status}`,
    el(
      "header",
      name,
      piece.station === "slip" && el("span.pill", "slip"),
      piece.status !== "closed" && el(`span.pill.${piece.status}`, piece.status),
    ),
    el("div.sheet", piece.skipped > 0 && el("p.skipped", `${piece.skipped} earlier lines`), piece.rows.map(row)),
  );
  node.style.setProperty("--columns", piece.columns);
  return node;
}

function row({ spans, barcode, cut }) {
  if (cut) return el(`hr.${cut}`, { title: `Cut: ${cut}` });
  if (barcode) return bars(barcode);
  const tall = spans.some((span) => span.styles.includes("double_height"));
  return el(tall ? "div.row.tall" : "div.row", spans.map(run));
}

function run({ text, styles }) {
  if (!styles.length) return visible(text);
  const node = el(["span", ...styles].join("."), visible(text));
  node.style.setProperty("--length", text.length);
  return node;
}

function bars({ symbology, data, caption, modules }) {
  const canvas = el("canvas", { width: modules.length, height: 1, role: "img", ariaLabel: `${symbology} ${data}` });
  const ink = canvas.getContext("2d");
  [...modules].forEach((module, at) => module === "1" && ink.fillRect(at, 0, 1, 1));
  canvas.style.width = `${modules.length * 2}px`;
  return el("div.barcode", canvas, (caption || !modules) && el("div", data));
}

on("#tape", "change", () =>
  turn(() => {
    clear();
    return load();
  }),
);
