// Conditions, faults, the clock and the power.

import { get, send } from "./api.js";
import { $, el, on, reconcile } from "./dom.js";
import { CONDITIONS, FAULTS, minute } from "./words.js";

const form = $("#fault");
const TIMED = ["delay", "split_reply", "cable_pulled"];
const AROUND = ["power_cut", "cable_pulled"];
const boxes = {};
const unanswered = new Set(); // switches whose change is on its way
let commands = null;

export function clear() {
  commands = null;
  $("#clock").reset();
}

export async function refresh(printer) {
  for (const [key, box] of Object.entries(boxes)) if (!unanswered.has(key)) box.checked = printer.conditions[key];
  $("#reset").disabled = !printer.resettable;
  $("#reset").title = printer.resettable ? "Become a new printer" : "A printer with a state folder cannot be reset";
  $("#clock").to.value ||= printer.clock.slice(0, 16);
  if (!commands) await listCommands();
  reconcile($("#armed"), printer.faults, (fault) => JSON.stringify(fault), drawFault);
}

export function showClock(time) {
  $("#now").textContent = minute(time);
}

async function listCommands() {
  commands = new Map((await get("/commands")).map(({ opcode, name }) => [opcode || name, `${opcode} ${name}`]));
  const options = [["", "Any"], ...commands].map(([value, name]) => el("option", { value }, name));
  form.opcode.replaceChildren(...options);
}

function drawFault({ id, kind, opcode, command, at, times, seconds, when }) {
  const about = [
    opcode === null ? (command ?? "any command") : (commands?.get(opcode) ?? opcode),
    at && `at no. ${at}`,
    times === null ? "always" : times === 1 ? "once" : `${times} times`,
    TIMED.includes(kind) && `${seconds} s`,
    AROUND.includes(kind) && `${when} it takes effect`,
  ];
  const remove = el("button.plain", { type: "button", ariaLabel: `Remove: ${FAULTS[kind]}` }, "Remove");
  on(remove, "click", () => send("DELETE", `/faults/${id}`).then(() => form.kind.focus()));
  return el("li", el("span", el("strong", FAULTS[kind]), el("br"), about.filter(Boolean).join(", ")), remove);
}

for (const [key, name] of Object.entries(CONDITIONS)) {
  const box = (boxes[key] = el("input", { type: "checkbox", role: "switch", name: key }));
  $("#conditions").append(el("label", box, name));
  on(box, "change", async () => {
    const wanted = box.checked;
    unanswered.add(key);
    try {
      await send("PATCH", "/conditions", { [key]: wanted });
    } catch (error) {
      box.checked = !wanted;
      throw error;
    } finally {
      unanswered.delete(key);
    }
  });
}

function fitFaultForm() {
  form.seconds.disabled = $("#fault-seconds").hidden = !TIMED.includes(form.kind.value);
  form.when.disabled = $("#fault-when").hidden = !AROUND.includes(form.kind.value);
}

form.kind.append(...Object.entries(FAULTS).map(([value, name]) => el("option", { value }, name)));
fitFaultForm();
on(form.kind, "change", fitFaultForm);
on(form, "submit", () => {
  const { kind, opcode, at, times, seconds, when } = Object.fromEntries(new FormData(form));
  const target = opcode.length > 2 ? { command: opcode } : { opcode: opcode || null };
  const fault = { kind, ...target, at: Number(at) || null, times: Number(times) || null, when };
  return send("POST", "/faults", seconds ? { ...fault, seconds: Number(seconds) } : fault);
});

on("#clock", "submit", ({ target }) => send("POST", "/clock", { set: target.to.value }));
for (const button of document.querySelectorAll("[data-advance]")) {
  on(button, "click", () => send("POST", "/clock", { advance_seconds: Number(button.dataset.advance) }));
}

const sendIfSure = (path, question) => () => confirm(question) && send("POST", path);
on("#power-cycle", "click", () => send("POST", "/power-cycle"));
on("#block", "click", sendIfSure("/block", "Block the printer? It stays so until a reset or a technician's service."));
on("#reset", "click", sendIfSure("/reset", "Reset the printer? Its documents and fiscal memory will be erased."));
