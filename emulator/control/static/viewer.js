// One document in a dialog: its image, text or JSON, and their downloads.

import { recall, remember } from "./address.js";
import { get, read } from "./api.js";
import { $, el, inTurn, on } from "./dom.js";
import { title } from "./words.js";

const dialog = $("#viewer");
const page = $("#pager input");
const turn = inTurn();
let shown;

/** At first, it opens the document that the address names. */
export function clear() {
  if (!shown && recall("document")) viewById(recall("document")).catch(() => remember({ document: "" }));
  dialog.close();
}

export async function viewById(id) {
  const open = async (error) => {
    const printed = await get("/documents/open").catch(() => null);
    if (printed?.id !== Number(id)) throw error;
    return printed;
  };
  return view(await get(`/documents/${Number(id)}`).catch(open));
}

export function view(printed) {
  shown = printed;
  remember({ document: printed.id });
  page.value = page.max = 1;
  $("#viewer-title").textContent = title(printed);
  $("#viewed").replaceChildren();
  dialog.showModal();
  return show();
}

/** Fetched, not linked, because a link cannot carry the token. */
async function fetchAs(format) {
  const query = format === "png" ? { page: page.value } : {};
  const asked = (id) => read(`/documents/${id}.${format}`, query);
  if (shown.status !== "open") return asked(shown.id);
  return asked(shown.id).catch(() => asked("open")); // it may have closed since it was chosen
}

async function content(format) {
  const response = await fetchAs(format);
  if (format === "txt") return el("pre", await response.text());
  if (format === "json") return el("pre", JSON.stringify(await response.json(), null, 2));
  page.max = response.headers.get("X-Pages");
  const image = el("img", { src: URL.createObjectURL(await response.blob()), alt: title(shown) });
  await image.decode();
  URL.revokeObjectURL(image.src);
  return image;
}

function show() {
  return turn(async () => {
    const format = $("#view :checked").value;
    $("#viewed").replaceChildren(await content(format).catch(failure));
    $("#pager").hidden = format !== "png" || page.max === "1";
    $("#pager span").textContent = `of ${page.max}`;
  });
}

const failure = (error) => el("p.reason", { role: "alert" }, error.message);

async function download(format) {
  const href = URL.createObjectURL(await (await fetchAs(format)).blob());
  const part = format === "png" && page.max !== "1" ? `-page-${page.value}` : "";
  el("a", { href, download: `${String(shown.id).padStart(6, "0")}-${shown.kind}${part}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

dialog.addEventListener("close", () => dialog.open || remember({ document: "" }));
on("#its-commands", "click", () => {
  dialog.close();
  document.dispatchEvent(new CustomEvent("commands-wanted", { detail: shown.id }));
});
on("#view", "change", show);
on(page, "change", () => page.reportValidity() && show());
on(dialog, "mousedown", ({ target }) => target === dialog && dialog.close());
for (const button of dialog.querySelectorAll("[data-download]")) {
  on(button, "click", () => download(button.dataset.download).catch((error) => $("#viewed").prepend(failure(error))));
}
